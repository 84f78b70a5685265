// Source positions for the linker's messages. They come from the objects' line tables, read only when there is a message.

import { fromUtf8 } from '../object/bytes';
import { LINE_SECTION, type LineUnit, readLineUnits, type Sequence } from '../object/line-table';
import type { ObjectFile, ObjectSymbol, Section } from '../object/model';
import { lastAtOrBefore } from '../object/search';
import type { Place } from '../source/span';

export interface ObjectLines {
  readonly unit: LineUnit;
  /** Addresses are offsets into the section. */
  readonly sequences: ReadonlyMap<Section, Sequence>;
}

const linesOfObjects = new WeakMap<ObjectFile, ObjectLines>();

export function linesOf(file: ObjectFile): ObjectLines | undefined {
  const known = linesOfObjects.get(file);
  if (known) return known;
  const table = file.sections.find(({ name }) => name === LINE_SECTION);
  const unit = table && readLineUnits(table.bytes, file.path)[0];
  if (!unit) return undefined;
  const sections = new Map(table.pieces[0].relocations.map(({ offset, symbol }) => [offset, symbol.piece?.section]));
  const sequences = new Map<Section, Sequence>();
  for (const sequence of unit.sequences) {
    const section = sections.get(sequence.addressField);
    if (section) sequences.set(section, sequence);
  }
  linesOfObjects.set(file, { unit, sequences });
  return { unit, sequences };
}

/** The source line of the code at an offset, or failing that just the file. */
export function placeAt(section: Section, offset: number): Place {
  const lines = linesOf(section.file);
  const rows = lines?.sequences.get(section)?.rows ?? [];
  const row = rows[lastAtOrBefore(rows, offset, ({ address }) => address)];
  const path = row?.line ? lines!.unit.files[row.file] : undefined;
  if (!path) return placeOfFile(section.file);
  return row.column
    ? { path: fromUtf8(path), line: row.line, column: row.column }
    : { path: fromUtf8(path), line: row.line };
}

function placeOfFile({ sourceName, path }: ObjectFile): Place {
  return { path: sourceName ? fromUtf8(sourceName) : path };
}

export function placeOf({ piece, value, file }: ObjectSymbol): Place {
  return piece ? placeAt(piece.section, value) : placeOfFile(file);
}

/** Reads `path:line:column`, as the compiler writes it in a fact. The numbers are optional. */
export function parsePlace(text: string): Place {
  const [, path, line, column] = /^(.*?)(?::(\d+))?(?::(\d+))?$/s.exec(fromUtf8(text))!;
  return { path, ...(line && { line: Number(line) }), ...(column && { column: Number(column) }) };
}
