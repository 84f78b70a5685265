// One tile's ELF image: its loaded sections, and the symbols, line tables and marks that describe them.

import { StringTable, Writer } from '../object/bytes';
import {
  type ElfSection,
  elfSection,
  type ElfSymbol,
  ET_EXEC,
  SHN_ABS,
  SHT_NOBITS,
  SHT_PROGBITS,
  symbolSections,
  writeElf,
} from '../object/elf';
import { LINE_SECTION, type LineRow, type Sequence, writeLineUnit } from '../object/line-table';
import { type LinkedMark, writeTrapBlock, writeXtaMarks, XTA_SECTION } from '../object/marks';
import { type ObjectFile, type ObjectSymbol, resourceOf, type Section } from '../object/model';
import { linesOf } from '../object/object-lines';
import { RESOURCES_SECTION, writeResourceNames } from '../object/resource-names';
import { lastAtOrBefore } from '../object/search';
import { type Layout, placeSection, ZEROED_SECTION } from './layout';
import { isLoaded } from './reach';
import type { Relocator } from './relocate';
import { symbolIn } from './symbol-table';
import type { Tile } from './tile';

/** A simulator finds these by name, so stripping leaves them. */
const hostSymbols = new Set(['_start', '_DoSyscall', '_DoException']);

/** Rows of eliminated code fall on the address of what follows, where the last row counts. */
function movedSequence(section: Section, { rows, end }: Sequence, layout: Layout): Sequence {
  const { pieces } = section;
  const moved: LineRow[] = [];
  let index = 0;
  for (const { address: offset, file, line, column, flags } of rows) {
    while (index < pieces.length - 1 && pieces[index].end <= offset) index++;
    const address = layout.addressOf(pieces[index], offset);
    if (moved[moved.length - 1]?.address === address) moved.pop();
    moved.push({ address, file, line, column, flags });
  }
  const last = layout.addressOf(pieces[pieces.length - 1], end);
  if (moved[moved.length - 1].address >= last) moved.pop();
  return { rows: moved, end: last };
}

function relinkLines(file: ObjectFile, layout: Layout): Uint8Array {
  const lines = linesOf(file);
  if (!lines) return new Uint8Array();
  const sequences = [...lines.sequences].map(([section, sequence]) => movedSequence(section, sequence, layout));
  return writeLineUnit(
    lines.unit.header,
    sequences.filter(({ rows }) => rows.length),
  ).bytes;
}

/** A timing command belongs to the whole program, so it stays if the code round it goes. So do the names it may use. */
function linkMarks({ table, layout, values }: Tile): LinkedMark[] {
  const marks: LinkedMark[] = [];
  for (const file of table.files) {
    for (const { content, piece, offset, targets } of file.marks) {
      const chunk = layout.chunks.get(piece);
      if (!chunk && (content.kind === 'trap' || !content.text)) continue;
      marks.push({
        content,
        address: chunk?.addressOf(offset) ?? 0,
        targets: targets.map((target) => values.of(target).number),
      });
    }
  }
  return marks;
}

/** A resource belongs to the tile that it is placed on, or else to each tile that keeps its variable. */
function resourceNames({ index, name: tileName, table, reach, values }: Tile): Map<number, string> {
  const names = new Map<number, string>();
  for (const file of table.files) {
    for (const { kind, operands } of file.facts) {
      if (kind !== 'globalresource') continue;
      const [id, name, place] = operands;
      if (typeof id === 'string' || typeof name !== 'string') continue;
      const variable = symbolIn(file, name.split(/[.[]/)[0]);
      const isHere =
        place === undefined
          ? reach.files.has(file) && (!variable?.piece || reach.has(variable))
          : [tileName, `tile[${index}]`, `stdcore[${index}]`].includes(`${place}`);
      if (isHere) names.set(typeof id === 'number' ? id : values.of(id).number, name);
    }
  }
  return names;
}

function describingSections(tile: Tile, relocator: Relocator, strings: StringTable): ElfSection[] {
  const { layout } = tile;
  for (const section of layout.unloaded) {
    if (section.name === LINE_SECTION)
      for (const chunk of section.chunks) chunk.replacement = relinkLines(chunk.piece.section.file, layout);
    placeSection(section, 0);
  }
  tile.values.addressesChanged();
  const contents = new Map(layout.unloaded.map((section) => [section.name, relocator.contents(section)]));
  const append = (name: string, bytes: Uint8Array): void =>
    void contents.set(
      name,
      new Writer()
        .append(contents.get(name) ?? new Uint8Array())
        .append(bytes)
        .bytes(),
    );

  const marks = linkMarks(tile);
  const traps = marks.filter(({ content }) => content.kind === 'trap');
  if (traps.length) {
    const texts = new StringTable();
    append('.trap_info', writeTrapBlock(traps, texts, contents.get('.trap_info_str')?.length ?? 0));
    append('.trap_info_str', texts.writer.bytes());
  }
  if (traps.length < marks.length)
    contents.set(
      XTA_SECTION,
      writeXtaMarks(
        marks.filter(({ content }) => content.kind !== 'trap'),
        strings,
      ),
    );
  const names = resourceNames(tile);
  if (names.size) contents.set(RESOURCES_SECTION, writeResourceNames(names, strings));
  return [...contents]
    .filter(([, bytes]) => bytes.length)
    .map(([name, bytes]) => elfSection(name, SHT_PROGBITS, bytes));
}

/** A label's size grows with the code that it covers. */
export function linkedSize({ piece, value, size }: ObjectSymbol, layout: Layout): number {
  const { pieces } = piece!.section;
  const last = pieces[lastAtOrBefore(pieces, value + size - 1, ({ start }) => start)];
  if (!size || !last || value + size > last.end) return size;
  return Math.max(0, layout.addressOf(last, value + size) - layout.addressOf(piece!, value));
}

/** Of constants, an image names those that other files could see, and every function's stack need. */
const isPublished = ({ name, binding }: ObjectSymbol): boolean =>
  resourceOf(name) ? name.endsWith('.nstackwords') : binding !== 'local';

function imageSymbols({ table, layout, values }: Tile): ElfSymbol[] {
  const symbols: ElfSymbol[] = [];
  const absolute = ({ name, binding }: ObjectSymbol, value: number): void =>
    void symbols.push({ name, binding, value, size: 0, type: 'none', section: SHN_ABS });
  for (const file of layout.files) {
    for (const symbol of file.symbols) {
      const { name, piece, binding, type } = symbol;
      const chunk = piece && isLoaded(piece.section) ? layout.chunks.get(piece) : undefined;
      if ((piece && !chunk) || !name || name.startsWith('.L') || table.find(symbol) !== symbol) continue;
      const section = (chunk?.twin ?? chunk)?.output;
      if (section)
        symbols.push({
          name,
          binding,
          type,
          section,
          value: chunk!.addressOf(symbol.value),
          size: linkedSize(symbol, layout),
        });
      else if (piece || symbol.formula) continue;
      else if (isPublished(symbol)) absolute(symbol, symbol.value);
    }
  }
  for (const [symbol, { number, unknown }] of values.settled)
    if (!unknown && symbol.name && isPublished(symbol)) absolute(symbol, number);
  return symbols;
}

export function writeImage(tile: Tile, relocator: Relocator, strip: boolean): Uint8Array {
  const sections: ElfSection[] = [];
  for (const output of tile.layout.loaded) {
    if (!output.chunks.length) continue;
    const { name, flags, address, size } = output;
    for (const chunk of output.chunks) chunk.output = sections.length + 1;
    const [type, bytes] =
      name === ZEROED_SECTION ? [SHT_NOBITS, new Uint8Array()] : [SHT_PROGBITS, relocator.contents(output)];
    sections.push(elfSection(name, type, bytes, { flags, address, size, alignment: 4 }));
  }
  const strings = new StringTable();
  const described = strip ? sections : sections.concat(describingSections(tile, relocator, strings));
  const { entry, usage } = tile;
  const totals = (['maxthreads', 'maxtimers', 'maxchanends'] as const).map((resource): ElfSymbol => ({
    name: `${entry.name}.${resource}`,
    binding: 'global',
    value: usage[resource].number,
    size: 0,
    type: 'none',
    section: SHN_ABS,
  }));
  const symbols = imageSymbols(tile)
    .concat(totals)
    .filter(({ name }) => !strip || hostSymbols.has(name));
  const ordered = symbols
    .filter(({ binding }) => binding === 'local')
    .concat(symbols.filter(({ binding }) => binding !== 'local'));
  return writeElf(
    ET_EXEC,
    tile.values.of(tile.start).number,
    described.concat(symbolSections(ordered, strings, described.length + 1)),
  );
}
