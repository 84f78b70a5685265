// What is said on standard error when a run ends other than by the program's choice.

import type { Place } from '../source/span';
import type { Ending, Machine } from './machine';
import type { Frame, Thread } from './thread';
import type { Time } from './time';
import { hex } from './trap';

/** How the paths of the library's own sources begin. */
const LIBRARY = '<library>/';

/** A longer call stack loses its middle. */
const FRAMES_AT_EACH_END = 10;

export function describeTime(time: Time): string {
  const [unit, scale] = time >= 1e9 ? ['s', 1e9] : time >= 1e6 ? ['ms', 1e6] : time >= 1e3 ? ['us', 1e3] : ['ns', 1];
  return `${Number((time / scale).toFixed(3))} ${unit}`;
}

function describePlace({ path, line }: Place): string {
  return line ? `${path}:${line}` : path;
}

function describeFrame({ functionName, place }: Frame): string {
  return place ? `${functionName} at ${describePlace(place)}` : functionName;
}

/** The innermost frame in the user's own source, or failing that the innermost. */
function blamedFrame(frames: readonly Frame[]): Frame | undefined {
  return frames.find(({ place }) => place && !place.path.startsWith(LIBRARY)) ?? frames.at(0);
}

function describeThread({ name, tile }: Thread): string {
  return `${name} of ${tile.name}`;
}

/** A message with the thread's `file:line` before it. */
export function locatedLine(thread: Thread | undefined, message: string): string {
  const place = thread && blamedFrame(thread.runner.callStack())?.place;
  return `${place ? `${describePlace(place)}: ` : ''}${message}\n`;
}

function callStack(thread: Thread): string {
  const lines = thread.runner
    .callStack()
    .map((frame, depth) => `    ${depth ? 'called from' : 'in'} ${describeFrame(frame)}\n`);
  const hidden = lines.length - 2 * FRAMES_AT_EACH_END;
  if (hidden > 1) lines.splice(FRAMES_AT_EACH_END, hidden, `    ... ${hidden} more calls\n`);
  return lines.join('');
}

function activity(thread: Thread): string {
  if (thread.running) return 'is running';
  if (thread.awaited) return `waits ${thread.awaited.describeWait(thread)}`;
  const names = thread.sources.map(({ name }) => name);
  return names.length ? `waits in a select for ${names.join(' or ')}` : 'waits for an event, with none enabled';
}

function whereEachThreadIs({ tiles }: Machine): string {
  const threads = tiles.flatMap((tile) =>
    tile.threads.filter((thread) => thread.inUse && (tile.busy || thread.awaited)),
  );
  const lines = threads.map((thread) => {
    const frames = thread.runner.callStack();
    const blamed = blamedFrame(frames);
    const inside = blamed !== frames[0] ? `, inside ${frames[frames.indexOf(blamed as Frame) - 1].functionName}` : '';
    const within = blamed ? `, in ${blamed.functionName}${inside},` : '';
    return `  ${locatedLine(thread, `${describeThread(thread)}${within} ${activity(thread)}`)}`;
  });
  return lines.join('');
}

export function describeEnding(machine: Machine, ending: Ending): string {
  const when = `after ${describeTime(machine.now)} of simulated time`;
  switch (ending.kind) {
    case 'exit':
      return '';
    case 'trap': {
      const { thread, trap } = ending;
      const details = `  exception ET_${trap.exception}, data ${hex(trap.data)}, on ${describeThread(thread)} ${when}\n`;
      return locatedLine(thread, `trap: ${trap.cause}`) + details + callStack(thread);
    }
    case 'refused':
      return locatedLine(ending.thread, `error: ${ending.reason}`) + callStack(ending.thread);
    case 'deadlock':
      return `deadlock: every thread is waiting, and nothing can wake one\n${whereEachThreadIs(machine)}`;
    case 'cycle-limit':
      return `stopped at the limit set by --max-cycles, ${when}\n${whereEachThreadIs(machine)}`;
    case 'end-of-time':
      return `stopped ${when}, which is as long as a run can last\n${whereEachThreadIs(machine)}`;
    case 'interrupted':
      return `interrupted ${when}\n${whereEachThreadIs(machine)}`;
  }
}

/** For `--stats`. */
export function describeStatistics({ tiles, network, now }: Machine): string {
  const count = (value: number): string => `${value}`.padStart(14);
  const threads = tiles.flatMap((tile) => tile.threads.filter(({ instructions }) => instructions > 0));
  return [
    'Instructions:',
    ...threads.map((thread) => `${count(thread.instructions)}  ${describeThread(thread)}`),
    `${count(threads.reduce((sum, { instructions }) => sum + instructions, 0))}  in total`,
    'Tokens sent through the switches:',
    `${count(network.dataTokens)}  data`,
    `${count(network.controlTokens)}  control`,
    `Simulated time: ${describeTime(now)}, ${Math.round(now / tiles[0].corePeriod)} cycles\n`,
  ].join('\n');
}
