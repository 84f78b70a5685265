// Warnings about what the two ends of a channel do.

import { warning, type Diagnostic, type Location, type Note } from '../../source/diagnostic';
import type { Operation } from '../protocol/operations';
import type { Step } from '../protocol/trace';
import { through } from './wording';

const bytes = (size: number): string => (size === 1 ? '1 byte' : `${size} bytes`);

function deed({ kind, size }: Operation): string {
  if (kind === 'input' || kind === 'output') return `${kind}s ${size ? bytes(size) : 'a value'}`;
  return kind === 'end' ? 'ends its transaction' : `starts a ${kind} transaction`;
}

function via({ chain }: Operation): string {
  const names: string[] = [];
  for (let link = chain; link; link = link.outer) names.push(link.name);
  return through(names.reverse());
}

const noteOn = (who: string, operation: Operation): Note => ({
  at: operation.at,
  message: `${who} ${deed(operation)} here${via(operation)}`,
});
const ownNote = (operation: Operation): Note[] =>
  operation.chain?.outer ? [{ message: `this end is reached${via(operation).slice(1)}` }] : [];

const wordings: Readonly<Record<string, readonly [complaint: (name: string) => string, help: string]>> = {
  'output output': [
    (name) => `both ends of channel '${name}' output, so neither is received`,
    "one end must input, with ':>'",
  ],
  'input input': [
    (name) => `both ends of channel '${name}' input, so nothing is sent`,
    "one end must output, with '<:'",
  ],
  'master master': [(name) => `both ends of channel '${name}' are master of a transaction`, "make one of them 'slave'"],
  'slave slave': [(name) => `both ends of channel '${name}' are slave in a transaction`, "make one of them 'master'"],
};

export function disagreement(name: string, first: Operation, second: Operation): Diagnostic {
  const kinds = [first.kind, second.kind];
  const notes = [...ownNote(first), noteOn('the other end', second)];
  const known = wordings[kinds.join(' ')];
  const say = (message: string, help: string): Diagnostic =>
    warning('channel-protocol', first.at, message, { notes, help });
  if (known) return say(known[0](name), known[1]);
  if (kinds.includes('master') || kinds.includes('slave'))
    return say(
      `a transaction meets a plain ${kinds.includes('input') ? 'input' : 'output'} on channel '${name}'`,
      "use a transaction at both ends, 'master' at one and 'slave' at the other, or at neither",
    );
  const help = kinds.includes('end')
    ? 'a transaction must input as many bytes in all as its partner outputs'
    : 'cast the value that is output to the type that is input';
  return say(
    `the sizes at the ends of channel '${name}' differ: one ${deed(first)} where the other ${deed(second)}`,
    help,
  );
}

export function neverUsed(name: string, operation: Operation, peer: Location | undefined): Diagnostic {
  const note = peer
    ? { at: peer, message: 'this thread has the other end' }
    : { message: `no other thread is given '${name}'` };
  return warning(
    'channel-protocol',
    operation.at,
    `the other end of channel '${name}' is never used, so this would wait for ever`,
    {
      notes: [...ownNote(operation), note],
      help: `use '${name}' in two threads of one par`,
    },
  );
}

export function abandoned(name: string, operation: Operation, last: Operation): Diagnostic {
  return warning(
    'channel-protocol',
    operation.at,
    `this waits for ever: the other end of channel '${name}' has stopped using it`,
    {
      notes: [...ownNote(operation), noteOn('for the last time, the other end', last)],
      help: 'make the two ends agree on how much is sent',
    },
  );
}

export function deadlock(steps: readonly Step[]): Diagnostic {
  const notes = steps.map((step, i) => ({
    at: step.at,
    message: `${i ? `the thread with the other end of '${steps[i - 1].channel.name}'` : 'one thread'} waits on '${step.channel.name}' here${via(step)}`,
  }));
  const help =
    'change the order of the inputs and outputs in one of them, or let it wait on several channels with select';
  return warning('channel-deadlock', steps[0].at, `deadlock: ${steps.length} threads wait on each other in a cycle`, {
    notes,
    help,
  });
}
