// What the timing analyser says. A mistake in a command is thrown as a `Mistake`, and whoever runs the command reports
// it at the command's line.

import { type Diagnostic, error, type Note, warning } from '../source/diagnostic';
import { suggestion } from '../source/nearest';
import type { Place } from '../source/span';
import type { UnknownKind } from './paths';

export class Mistake extends Error {
  constructor(
    message: string,
    readonly help?: string,
  ) {
    super(message);
  }
}

export const badCommand = ({ message, help }: Mistake, at: Place | undefined): Diagnostic =>
  warning('timing-syntax', at, message, { help });

export const nothingToTime = (path: string): Diagnostic =>
  error('timing-syntax', undefined, `'${path}' holds no program`);

export const stripped = (path: string): Diagnostic =>
  error('timing-syntax', undefined, `'${path}' has no symbols to analyse by`, { help: 'build it without -s' });

export const unknownCommand = (words: string, known: readonly string[]): Mistake =>
  new Mistake(`there is no timing command '${words}'`, suggestion(words, known) ?? "'help' in xta lists the commands");
export const missingSubcommand = (word: string, known: readonly string[]): Mistake =>
  new Mistake(`'${word}' needs one of: ${known.join(', ')}`);
export const notSupported = (what: string): Mistake =>
  new Mistake(`${what} not supported`, 'write the commands in an .xta file, one to a line');
export const wrongArguments = (name: string, usage: string): Mistake =>
  new Mistake(`wrong number of arguments for '${name}'`, `write: ${name} ${usage}`.trimEnd());
export const unclosedQuote = (): Mistake => new Mistake('a quotation mark is not closed');
export const badChoice = (word: string, choices: readonly string[]): Mistake =>
  new Mistake(`'${word}' is not one of: ${choices.join(', ')}`);
export const badUnit = (word: string): Mistake =>
  new Mistake(`'${word}' is not a unit of time`, 'the units are ns, us, ms, s, MHz, KHz, Hz and cycles');

export function badNumber(word: string, whole: boolean, least: number, most: number): Mistake {
  const lower = least > 0 && least < 1 ? 'above 0' : `from ${least}`;
  const range = most < Number.MAX_SAFE_INTEGER ? `${lower} to ${most}` : least % 1 ? lower : `${lower} up`;
  return new Mistake(`'${word}' is not a ${whole ? 'whole ' : ''}number ${range}`);
}

export const notLoaded = (): Mistake => new Mistake('no program is loaded', "use 'load a.xe'");
export const loadInBuild = (): Mistake => new Mistake("'load' cannot be used here: the program is already loaded");
export const cannotOpen = (path: string): Mistake => new Mistake(`there is no file '${path}'`);
export const sourcesItself = (path: string): Mistake => new Mistake(`the script '${path}' runs itself`);

export const badReference = (text: string, wanted: string): Mistake =>
  new Mistake(`'${text}' is not a reference of class ${wanted}`, `see 'help ${wanted}' in xta`);

export function notFound(text: string, wanted: string, known: Iterable<string>): Mistake {
  const noun = wanted === 'FUNCTION' ? 'function' : wanted === 'ENDPOINT' ? 'endpoint' : 'code';
  const advice =
    wanted === 'FUNCTION'
      ? "a function that is unused, or inlined everywhere, is not in the program; one that is named in '#pragma xta command', or in an .xta file given to the compiler, is not inlined"
      : "name a place with '#pragma xta endpoint' or '#pragma xta label', and build without -fno-xta-info";
  return new Mistake(`the program has no ${noun} called '${text}'`, suggestion(text, known) ?? advice);
}

export const differentTiles = (from: string, to: string): Mistake =>
  new Mistake(`'${from}' and '${to}' are not on the same tile`);
export const noPath = (title: string): Mistake =>
  new Mistake(`${title} has no path that ends`, 'check the order of its points, the exclusions and the loop counts');
export const notInLoop = (text: string): Mistake => new Mistake(`'${text}' is not in a loop`);
export const notOnRoute = (text: string, id: number): Mistake => new Mistake(`'${text}' is not on route ${id}`);
export const notAlwaysMet = (from: string, to: string): Mistake =>
  new Mistake(`not every path from '${from}' reaches '${to}' within its function, so they cannot share one time`);
export const pathWithoutCount = (text: string): Mistake =>
  new Mistake(`the loop round '${text}' has no count`, "give it one with 'set loop' first");
export const pathBeyondCount = (text: string, count: number): Mistake =>
  new Mistake(`'${text}' cannot run more often than its loop, which runs ${count} times`);
export const trailNotTaken = (kind: string): Mistake => new Mistake(`a ${kind} cannot have a back trail`);
export const noSuchRoute = (word: string): Mistake =>
  word === '-'
    ? new Mistake("'-' is the last route analysed, and there is none", "use 'analyze' first")
    : new Mistake(`there is no route ${word}`, "'print summary' lists the routes");
export const noSuchNode = (word: string, id: number): Mistake =>
  new Mistake(`route ${id} has no node ${word}`, `'print structure ${id}' lists its nodes`);
export const noSuchPart = (kind: 'tile' | 'node', word: string, known: readonly unknown[]): Mistake =>
  new Mistake(`the program has no ${kind} '${word}'`, `it runs on: ${known.join(', ')}`);

const UNKNOWNS: Readonly<Record<UnknownKind, readonly [what: string, remedy: string]>> = {
  loop: ['the count of this loop is unknown', "give the loop a count with '#pragma xta loop' or 'set loop'"],
  call: ['what this call calls is unknown', "list its targets with 'add branch'"],
  branch: ['where this branch goes is unknown', "list its targets with 'add branch' or '.xtabranch'"],
  recursion: ['the depth of this recursion is unknown', "give the function a time with 'set functiontime'"],
  host: [
    'the time of this call to the host is unknown',
    "leave it out with 'set exclusion', or use 'set functiontime'",
  ],
  threads: ['the wait here for other threads is unknown', "give it a time with 'set instructiontime'"],
  pause: ['this input or output may pause for an unknown time', "give it a time with 'set instructiontime'"],
};

export const unknownText = (kind: UnknownKind): string => UNKNOWNS[kind][0];

export const violation = (at: Place | undefined, title: string, times: readonly string[], notes: Note[]): Diagnostic =>
  warning('timing', at, `timing violation: ${title} needs ${times[0]}, but ${times[1]} is allowed`, { notes });

export const onWorstPath = (time: string, line: string): string => `the worst path spends ${time} ${line}`;
export const moreLines = (count: number, time: string): string =>
  `and ${time} on ${count} other line${count === 1 ? '' : 's'}; 'print src' in xta shows them all`;

export function notProved(at: Place | undefined, title: string, first: UnknownKind, notes: Note[]): Diagnostic {
  const message = `the timing requirement of ${title} is not proved: its worst case is unknown`;
  return warning('timing-unknown', at, message, { notes, help: UNKNOWNS[first][1] });
}
