// What is said about the options that watch and drive pins, and about what they find.

import type { Time } from '../machine/time';
import type { Platform } from '../platform/platform';
import { error, warning, type Diagnostic } from '../source/diagnostic';
import { nearestNames } from '../source/nearest';
import type { Place, Span } from '../source/span';
import { formatTime } from './times';

interface Signal {
  readonly name: string;
  readonly width: number;
  readonly at: Span;
}

const PORT_FORMS =
  'a port is XS1_PORT_1A, PORT_1A, an id, or its name in the program or the XN file; tile[1]: may come first';

function pins(count: number): string {
  return count === 1 ? '1 pin' : `${count} pins`;
}

export function unknownTile(name: string, { name: target, tiles }: Platform): Diagnostic {
  const known = tiles.length === 1 ? 'only tile[0]' : `tile[0] to tile[${tiles.length - 1}]`;
  return error('probe-option', undefined, `there is no tile '${name}': ${target} has ${known}`);
}

export function unknownPort(text: string, name: string, known: readonly string[]): Diagnostic {
  const [nearest] = nearestNames(name, known);
  const suggestion = nearest && nearest !== name ? `; did you mean '${nearest}'?` : '';
  return error('probe-option', undefined, `there is no port '${text}'${suggestion}`, { help: PORT_FORMS });
}

export function noPins(name: string): Diagnostic {
  return error('probe-option', undefined, `port '${name}' has no pins`);
}

export function missingWord(option: string, expected: string): Diagnostic {
  return error('probe-option', undefined, `${option} needs ${expected}`);
}

export function wrongWord(option: string, word: string, expected: string): Diagnostic {
  return error('probe-option', undefined, `${option}: found '${word}', but expected ${expected}`);
}

export function unequalWidths(a: string, aPins: number, b: string, bPins: number): Diagnostic {
  return error('probe-option', undefined, `cannot wire '${a}' (${pins(aPins)}) to '${b}' (${pins(bPins)})`, {
    help: 'name one pin of a wider port by its bit, as in XS1_PORT_4A[0]',
  });
}

export function tooFewPins(name: string, width: number, count: number, offset: number): Diagnostic {
  return error(
    'probe-option',
    undefined,
    `cannot take ${pins(count)} from offset ${offset} of '${name}', which has ${width}`,
  );
}

export function needsOnePin(option: string, name: string, width: number): Diagnostic {
  return error('probe-option', undefined, `${option} needs one pin, but '${name}' has ${width}`, {
    help: `name one of them, as in ${name}[0]`,
  });
}

export function unknownPlugin(name: string): Diagnostic {
  return error('probe-option', undefined, `the plugin '${name}' is not supported`, {
    help: 'LoopbackPort.dll is built in; write any other as a JavaScript bench, and name its .mjs file',
  });
}

export function badFrame(name: string, start: Time, problem: string): Diagnostic {
  return warning('uart', undefined, `the byte that began on ${name} at ${formatTime(start)} ${problem}`);
}

export function waveformCut(time: Time): Diagnostic {
  return warning('waveform', undefined, `the waveform ends at ${formatTime(time)}, because the pins change too often`, {
    help: 'choose a shorter time with --waveform-range, or use --vcd-tracing',
  });
}

export function badVcd(at: Span, expected: string): Diagnostic {
  return error('stimulus', at, `this is not a valid VCD file: expected ${expected}`);
}

export function stimulusWidth({ name, width, at }: Signal, count: number): Diagnostic {
  return error('stimulus', at, `signal '${name}' has width ${width}, but that port has ${pins(count)}`);
}

export function stimulusShared({ name, at }: Signal): Diagnostic {
  return error('stimulus', at, `signal '${name}' has the same code as one that drives other pins`);
}

export function noStimulus(path: string, first: Signal | undefined): Diagnostic {
  return error('stimulus', first?.at, `no signal in '${path}' is named like a port`, { help: PORT_FORMS });
}

export function unusedStimulus({ name, at }: Signal, others: number): Diagnostic {
  const more = others ? `; nor are ${others} more` : '';
  return warning('stimulus', at, `signal '${name}' is not used, because no port has that name${more}`);
}

export function noBench(path: string): Diagnostic {
  return error('bench', undefined, `'${path}' is not a bench: its default export must be a function`);
}

/** The first frame of a stack trace that lies in the bench. */
function placeIn(path: string, stack: string): Place {
  const name = path.replace(/^.*[\\/]/, '');
  const frame = stack.split('\n').find((line) => line.includes(`${name}:`) || line.includes(`${encodeURI(name)}:`));
  const [, line, column] = /:(\d+)(?::(\d+))?\)?$/.exec(frame ?? '') ?? [];
  return line ? { path, line: Number(line), column: column ? Number(column) : undefined } : { path };
}

export function benchFailed(path: string, thrown: unknown): Diagnostic {
  if (!(thrown instanceof Error)) return error('bench', { path }, String(thrown));
  return error('bench', placeIn(path, thrown.stack ?? ''), thrown.message);
}

export const benchMisuse = {
  asynchronous: 'a bench cannot be async, since it runs on simulated time; write function* and yield instead of await',
  yielded: 'a process must yield something to wait for, such as bench.delay(10) or port.rise()',
  pull: "pull() takes 'up' or 'down'",
  drive: (value: unknown): string => `drive() takes a whole number, not ${String(value)}`,
  delay: (value: unknown): string => `delay() takes a number of nanoseconds above 0, not ${String(value)}`,
};

export function pathTaken(path: string): Diagnostic {
  return error(
    'probe-option',
    undefined,
    `cannot write a trace to '${path}', which is part of a program, or which this run already uses`,
  );
}
