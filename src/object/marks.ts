// Facts about single instructions, which follow them through linking: why one traps, and what the timing analyser is
// told about it. A linked image keeps the first kind in `.trap_info`, which other simulators read too, and the second
// in `.xc.xta`.

import { displayText } from '../source/decode';
import type { Place } from '../source/span';
import { Reader, type Strings, type StringTable, Writer } from './bytes';
import { openVersionedTable, versionedTable } from './versions';

/** All but `trap` are the `.xta` directives. Stored by position, so add only at the end. */
const markKinds = [
  'trap',
  'branch',
  'endpoint',
  'call',
  'label',
  'threadstart',
  'threadstop',
  'loop',
  'command',
] as const;
export type MarkKind = (typeof markKinds)[number];

/** What a mark says, apart from where it stands. Its strings are byte strings. */
export interface MarkContent {
  readonly kind: MarkKind;
  readonly text: string;
  readonly count: number;
  readonly directory: string;
  readonly path: string;
  readonly line: number;
}

export function writeMarkContent(table: Writer, strings: StringTable, mark: MarkContent): void {
  table.u8(markKinds.indexOf(mark.kind)).uleb(strings.add(mark.text)).uleb(mark.count);
  table.uleb(strings.add(mark.directory)).uleb(strings.add(mark.path)).uleb(mark.line);
}

export function readMarkContent(table: Reader, strings: Strings): MarkContent {
  return {
    kind: table.pick(markKinds, table.u8(), 'kind of mark'),
    text: strings(table.uleb()),
    count: table.uleb(),
    directory: strings(table.uleb()),
    path: strings(table.uleb()),
    line: table.uleb(),
  };
}

export const XTA_SECTION = '.xc.xta';

/** One `.xta` directive of a linked program. A command or a name outside the tile's code has address 0. */
export interface XtaMark {
  readonly kind: Exclude<MarkKind, 'trap'>;
  /** Of the instruction that follows the directive. */
  readonly address: number;
  /** The label of an `endpoint`, `call` or `label`, or the text of a `command`. */
  readonly text: string;
  /** How many times a `loop` runs. */
  readonly count: number;
  /** Where a `branch` may go. */
  readonly targets: readonly number[];
  readonly at: Place | undefined;
}

export interface LinkedMark {
  readonly content: MarkContent;
  readonly address: number;
  readonly targets: readonly number[];
}

export function writeXtaMarks(marks: readonly LinkedMark[], strings: StringTable): Uint8Array {
  const table = versionedTable();
  for (const { content, address, targets } of marks) {
    writeMarkContent(table, strings, content);
    table.uleb(address).uleb(targets.length);
    for (const target of targets) table.uleb(target);
  }
  return table.bytes();
}

export function readXtaMarks(bytes: Uint8Array, strings: Strings, path: string): XtaMark[] {
  const table = openVersionedTable(bytes, path);
  const marks: XtaMark[] = [];
  while (!table.done) {
    const { kind, text, count, path, line } = readMarkContent(table, strings);
    const address = table.uleb();
    const targets: number[] = [];
    for (let left = table.uleb(); left > 0; left--) targets.push(table.uleb());
    const at = path ? { path: displayText(path), line } : undefined;
    if (kind !== 'trap') marks.push({ kind, address, text: displayText(text), count, targets, at });
  }
  return marks;
}

const TRAP_BLOCK_VERSION = 1;

/** A block of `.trap_info`, for strings that will lie `stringsOffset` bytes into `.trap_info_str`. */
export function writeTrapBlock(traps: readonly LinkedMark[], strings: StringTable, stringsOffset: number): Uint8Array {
  const block = new Writer().u32(8 + 8 * traps.length).u32(TRAP_BLOCK_VERSION);
  for (const { address, content } of traps) block.u32(address).u32(stringsOffset + strings.add(content.text));
  return block.bytes();
}

export function readTraps(bytes: Uint8Array, strings: Strings, path: string): Map<number, string> {
  const traps = new Map<number, string>();
  for (const section = new Reader(bytes, path); !section.done;) {
    const block = section.part(section.u32() - 4);
    if (block.u32() === TRAP_BLOCK_VERSION)
      while (!block.done) traps.set(block.u32(), displayText(strings(block.u32())));
  }
  return traps;
}
