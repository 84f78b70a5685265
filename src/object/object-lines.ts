// The line table of an object that is not yet linked, with each sequence tied to the section that it describes.

import { displayText } from '../source/decode';
import type { Place } from '../source/span';
import { LINE_SECTION, type LineUnit, readLineUnits, type Sequence } from './line-table';
import type { ObjectFile, Section } from './model';
import { lastAtOrBefore } from './search';

interface ObjectLines {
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

/** The source of the code at an offset. */
export function lineAt(section: Section, offset: number): Place | undefined {
  const lines = linesOf(section.file);
  const rows = lines?.sequences.get(section)?.rows ?? [];
  const row = rows[lastAtOrBefore(rows, offset, ({ address }) => address)];
  const path = row?.line ? lines!.unit.files[row.file] : undefined;
  return path ? { path: displayText(path), line: row.line, ...(row.column && { column: row.column }) } : undefined;
}
