// Prints diagnostics: for people, with the source line, a caret, and the macros and includes that led there; or as
// JSON. A column counts characters from 1, and a tab is one character.

import { displayText } from './decode';
import type { Diagnostic, Location, Note } from './diagnostic';
import { lineText, locate } from './lines';
import type { Place, Span } from './span';

const STYLES = ['bold', 'red', 'magenta', 'cyan', 'green'] as const;

export type Styler = (style: (typeof STYLES)[number], text: string) => string;

export interface RenderOptions {
  /** What to print in place of a position, for a diagnostic that has none. */
  readonly program: string;
  /** Absent for plain text. */
  readonly style?: Styler | undefined;
  /** Finds the source text of a file that a `Place` names, so that its line can be quoted. */
  readonly textOf?: (path: string) => string | undefined;
}

type Paint = (text: string) => string;

const TAB_WIDTH = 8;
const WIDEST_LINE = 160;
const LONGEST_TRACE = 6;

/** A source line, cut at the start and the end of what is pointed at. */
interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

function cut(line: string, start: number, length: number): Excerpt {
  const part = (from: number, to?: number): string => displayText(line.slice(from, to));
  return { before: part(0, start), marked: part(start, start + length), after: part(start + length) };
}

function excerptAt(at: Location, textOf?: RenderOptions['textOf']): Excerpt | undefined {
  if ('file' in at) return cut(lineText(at), locate(at).column - 1, at.end - at.start);
  const line = at.line ? textOf?.(at.path)?.split('\n', at.line)[at.line - 1] : undefined;
  return line === undefined ? undefined : cut(line, at.column ? at.column - 1 : line.length, 0);
}

function placeOf(at: Location, excerpt = excerptAt(at)): Place {
  const place = 'file' in at ? locate(at) : at;
  return excerpt && place.column ? { ...place, column: [...excerpt.before].length + 1 } : place;
}

/** The text as a terminal shows it from a given column: tabs become spaces, and control characters are defused. */
function printable(text: string, column: number): { text: string; column: number } {
  let shown = '';
  for (const character of text) {
    const spaces = character === '\t' ? TAB_WIDTH - (column % TAB_WIDTH) : /\p{Cc}/u.test(character) ? 1 : 0;
    shown += spaces ? ' '.repeat(spaces) : character;
    column += spaces || widthOf(character);
  }
  return { text: shown, column };
}

function widthOf(character: string): number {
  if (character < '\u0300') return 1;
  if (/[\p{Mn}\p{Cf}]/u.test(character)) return 0;
  return /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\p{Emoji_Presentation}]/u.test(character) ? 2 : 1;
}

function quote({ before, marked, after }: Excerpt, { line, column }: Place, paint: Paint): string[] {
  if (before.length + marked.length + after.length > WIDEST_LINE) {
    const room = WIDEST_LINE / 2;
    if (before.length > room) before = `...${before.slice(-room)}`;
    if (marked.length > room) [marked, after] = [marked.slice(0, room), '...'];
    else if (after.length > room - marked.length) after = `${after.slice(0, room - marked.length)}...`;
  }
  const head = printable(before, 0);
  const middle = printable(marked, head.column);
  const number = String(line).padStart(5);
  const source = `${number} | ${head.text}${middle.text}${printable(after, middle.column).text}`.trimEnd();
  if (!column) return [source];
  const caret = '^'.padEnd(middle.column - head.column, '~');
  return [source, `${' '.repeat(number.length)} | ${' '.repeat(head.column)}${paint(caret)}`];
}

const spanOf = (at: Location | undefined): Span | undefined => (at && 'file' in at ? at : undefined);

function macroTrace(at: Location | undefined): Note[] {
  const notes: Note[] = [];
  for (let step = spanOf(at)?.expansion; step; step = step.outer)
    notes.unshift({ message: `in the expansion of macro '${step.macro}'`, at: step.spelling });
  if (notes.length > LONGEST_TRACE) notes.splice(LONGEST_TRACE / 2, notes.length - LONGEST_TRACE);
  return notes;
}

/** The `#include`s that led to a position, outermost first. */
function includeTrace(at: Location | undefined): Span[] {
  const spans: Span[] = [];
  for (let from = spanOf(at)?.file.includedFrom; from; from = from.file.includedFrom) spans.unshift(from);
  if (spans.length > LONGEST_TRACE) spans.splice(LONGEST_TRACE / 2, spans.length - LONGEST_TRACE);
  return spans;
}

function allNotes({ at, notes = [] }: Diagnostic): Note[] {
  return [...macroTrace(at), ...notes];
}

/** The diagnostic's lines, each with its line end. */
export function renderDiagnostic(diagnostic: Diagnostic, options: RenderOptions): string {
  const [bold, red, magenta, cyan, green] = STYLES.map(
    (name): Paint =>
      (text) =>
        options.style?.(name, text) ?? text,
  );
  const entry = (at: Location | undefined, label: string, message: string): string[] => {
    const excerpt = at && excerptAt(at, options.textOf);
    const place = at && placeOf(at, excerpt);
    const position = place ? [place.path, place.line, place.column].filter(Boolean).join(':') : options.program;
    const heading = `${bold(`${position}:`)} ${bold(label)} ${message.replace(/[^\P{Cc}\n]/gu, ' ')}`;
    return place && excerpt ? [heading, ...quote(excerpt, place, green)] : [heading];
  };
  const { severity, at, message, code, help } = diagnostic;
  const lines = [
    ...includeTrace(at).map((from) => `In file included from ${locate(from).path}:${locate(from).line}:`),
    ...entry(at, severity === 'error' ? red('error:') : magenta('warning:'), `${message} [${code}]`),
    ...allNotes(diagnostic).flatMap((note) =>
      note.at ? entry(note.at, cyan('note:'), note.message) : `${bold(cyan('note:'))} ${note.message}`,
    ),
    ...(help ? [`${bold(green('help:'))} ${help}`] : []),
  ];
  return `${lines.join('\n')}\n`;
}

/** A position in plain data. What is marked ends just before `endColumn`, on the same line. */
export interface PlainPosition {
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly endColumn?: number;
}

export interface PlainDiagnostic extends PlainPosition {
  readonly severity: 'error' | 'warning';
  readonly code: string;
  readonly message: string;
  readonly notes: readonly (PlainPosition & { readonly message: string })[];
  readonly includedFrom: readonly PlainPosition[];
  readonly help?: string;
}

function plainPosition(at: Location | undefined): PlainPosition {
  if (!at) return {};
  const excerpt = excerptAt(at);
  const { path, line, column } = placeOf(at, excerpt);
  return { file: path, line, column, endColumn: excerpt && column && column + [...excerpt.marked].length };
}

/** The diagnostic as plain data, which is what `-fdiagnostics-format=json` prints. */
export function plainDiagnostic(diagnostic: Diagnostic): PlainDiagnostic {
  const { severity, code, message, at, help } = diagnostic;
  const notes = allNotes(diagnostic).map((note) => ({ message: note.message, ...plainPosition(note.at) }));
  const includedFrom = includeTrace(at).map(plainPosition);
  return { severity, code, message, ...plainPosition(at), notes, includedFrom, help };
}
