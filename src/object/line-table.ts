// DWARF line tables (`.debug_line`). The assembler writes a unit for each object; the linker reads its rows and writes
// them again at their final addresses, under the same header; the simulator reads them to name source lines.

import { inFolder } from '../source/files';
import { Reader, type Strings, Writer } from './bytes';

export const LINE_SECTION = '.debug_line';

export const IS_STATEMENT = 1;
export const BASIC_BLOCK = 2;
export const PROLOGUE_END = 4;
export const EPILOGUE_BEGIN = 8;

export interface LineRow {
  readonly address: number;
  readonly file: number;
  readonly line: number;
  readonly column: number;
  readonly flags: number;
}

/** Rows for one run of code, in order of address. */
export interface Sequence {
  readonly rows: readonly LineRow[];
  readonly end: number;
}

export interface LineUnit {
  /** From the version to the end of the file names. */
  readonly header: Uint8Array;
  /** Byte strings, by file number. */
  readonly files: readonly (string | undefined)[];
  /** `addressField` is where in the section the sequence's first address is stored. */
  readonly sequences: readonly (Sequence & { readonly addressField: number })[];
}

const LINE_BASE = -5;
const LINE_RANGE = 14;
const OPCODE_BASE = 13;
const operandCounts = [0, 1, 1, 1, 1, 0, 0, 0, 1, 0, 0, 1];

// prettier-ignore
const op = {
  extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, setColumn: 5, negateStatement: 6, basicBlock: 7,
  constAddPc: 8, fixedAdvancePc: 9, prologueEnd: 10, epilogueBegin: 11,
} as const;
const END_SEQUENCE = 1;
const SET_ADDRESS = 2;

const CONTENT_PATH = 1;
const CONTENT_DIRECTORY = 2;
const FORM_STRING = 0x08;
const FORM_UDATA = 0x0f;
const FORM_LINE_STRP = 0x1f;
const fixedFormSizes: Partial<Record<number, number>> = { 0x0b: 1, 0x05: 2, 0x06: 4, 0x07: 8, 0x1e: 16 };

/** Only DWARF 5 has a file 0, so its presence picks the version. `directory` is where the compiler ran, if known. */
export function lineHeader(files: readonly (string | undefined)[], directory: string): Uint8Array {
  const rest = new Writer().u8(1);
  const modern = files[0] !== undefined;
  if (modern) rest.u8(1);
  rest.u8(1).u8(LINE_BASE).u8(LINE_RANGE).u8(OPCODE_BASE);
  for (const count of operandCounts) rest.u8(count);
  const names = Array.from(files, (name, number) => name || `<file ${number}>`);
  if (modern) {
    rest.u8(1).u8(CONTENT_PATH).u8(FORM_STRING).u8(1).string(directory);
    rest.u8(2).u8(CONTENT_PATH).u8(FORM_STRING).u8(CONTENT_DIRECTORY).u8(FORM_UDATA).uleb(names.length);
    for (const name of names) rest.string(name).u8(0);
  } else {
    rest.u8(0);
    for (const name of names.slice(1)) rest.string(name).fill(3);
    rest.u8(0);
  }
  const header = modern ? new Writer().u16(5).u8(4).u8(0) : new Writer().u16(3);
  return header.u32(rest.length).append(rest.bytes()).bytes();
}

function writeSequence(program: Writer, { rows, end }: Sequence): void {
  let previous: LineRow = { address: rows[0].address, file: 1, line: 1, column: 0, flags: IS_STATEMENT };
  for (const row of rows) {
    if (row.file !== previous.file) program.u8(op.setFile).uleb(row.file);
    if (row.column !== previous.column) program.u8(op.setColumn).uleb(row.column);
    if ((row.flags ^ previous.flags) & IS_STATEMENT) program.u8(op.negateStatement);
    if (row.flags & BASIC_BLOCK) program.u8(op.basicBlock);
    if (row.flags & PROLOGUE_END) program.u8(op.prologueEnd);
    if (row.flags & EPILOGUE_BEGIN) program.u8(op.epilogueBegin);
    let lines = row.line - previous.line;
    if (lines < LINE_BASE || lines >= LINE_BASE + LINE_RANGE) {
      program.u8(op.advanceLine).sleb(lines);
      lines = 0;
    }
    const bytes = row.address - previous.address;
    const special = lines - LINE_BASE + OPCODE_BASE;
    if (special + LINE_RANGE * bytes <= 255) program.u8(special + LINE_RANGE * bytes);
    else program.u8(op.advancePc).uleb(bytes).u8(special);
    previous = row;
  }
  program
    .u8(op.advancePc)
    .uleb(end - previous.address)
    .u8(op.extended)
    .u8(1)
    .u8(END_SEQUENCE);
}

/** `header` must come from `lineHeader`, and each sequence must have a row. */
export function writeLineUnit(
  header: Uint8Array,
  sequences: readonly Sequence[],
): { bytes: Uint8Array; addressFields: number[] } {
  const unit = new Writer().append(header);
  const addressFields = sequences.map((sequence) => {
    const field = 4 + unit.u8(op.extended).u8(5).u8(SET_ADDRESS).length;
    writeSequence(unit.u32(sequence.rows[0].address), sequence);
    return field;
  });
  return { bytes: new Writer().u32(unit.length).append(unit.bytes()).bytes(), addressFields };
}

const within = (directory: string | undefined, name: string): string => inFolder(directory ?? '', name);

function readOldFiles(header: Reader): (string | undefined)[] {
  const directories = [''];
  for (let name; (name = header.string());) directories.push(name);
  const files: (string | undefined)[] = [undefined];
  for (let name; (name = header.string()); header.uleb(), header.uleb())
    files.push(within(directories[header.uleb()], name));
  return files;
}

function readEntries(header: Reader, lineStrings: Strings | undefined): { name: string; directory: number }[] {
  const columns = Array.from({ length: header.u8() }, () => [header.uleb(), header.uleb()]);
  const entries = [];
  for (let count = header.uleb(); count > 0 && columns.length; count--) {
    const entry = { name: '', directory: 0 };
    for (const [content, form] of columns) {
      const size = fixedFormSizes[form];
      let value: string | number;
      if (form === FORM_STRING) value = header.string();
      else if (form === FORM_LINE_STRP && lineStrings) value = lineStrings(header.u32());
      else if (form === FORM_UDATA) value = header.uleb();
      else value = size ? header.take(size)[0] : header.fail('its line table has an unknown form');
      if (content === CONTENT_PATH) entry.name = `${value}`;
      if (content === CONTENT_DIRECTORY) entry.directory = Number(value);
    }
    entries.push(entry);
  }
  return entries;
}

/** Names in directory 0, where the compiler ran, stay relative, as the user wrote them. */
function readModernFiles(header: Reader, lineStrings: Strings | undefined): string[] {
  const directories = readEntries(header, lineStrings);
  return readEntries(header, lineStrings).map(({ name, directory }) =>
    within(directory ? directories[directory]?.name : '', name),
  );
}

function readUnit(unit: Reader, start: number, lineStrings: Strings | undefined): LineUnit {
  const version = unit.u16();
  if (version >= 5) unit.skip(2);
  const header = unit.part(unit.u32());
  const programStart = unit.at;
  const step = header.u8();
  if (version >= 4) header.skip(1);
  const initialFlags = header.u8() ? IS_STATEMENT : 0;
  const [lineBase, lineRange, opcodeBase] = [(header.u8() << 24) >> 24, header.u8() || 1, header.u8()];
  const counts = header.take(opcodeBase - 1);
  const files = version >= 5 ? readModernFiles(header, lineStrings) : readOldFiles(header);

  const sequences: LineUnit['sequences'][number][] = [];
  while (!unit.done) {
    const rows: LineRow[] = [];
    let [address, addressField, file, line, column, flags] = [0, 0, 1, 1, 0, initialFlags];
    for (let ended = false; !ended;) {
      const code = unit.u8();
      if (code >= opcodeBase || code === op.copy) {
        if (code !== op.copy) {
          address += step * Math.floor((code - opcodeBase) / lineRange);
          line += lineBase + ((code - opcodeBase) % lineRange);
        }
        rows.push({ address, file, line, column, flags });
        flags &= IS_STATEMENT;
      } else if (code === op.setColumn) column = unit.uleb();
      else if (code === op.advanceLine) line += unit.sleb();
      else if (code === op.advancePc) address += step * unit.uleb();
      else if (code === op.setFile) file = unit.uleb();
      else if (code === op.negateStatement) flags ^= IS_STATEMENT;
      else if (code === op.basicBlock) flags |= BASIC_BLOCK;
      else if (code === op.prologueEnd) flags |= PROLOGUE_END;
      else if (code === op.epilogueBegin) flags |= EPILOGUE_BEGIN;
      else if (code === op.constAddPc) address += step * Math.floor((255 - opcodeBase) / lineRange);
      else if (code === op.fixedAdvancePc) address += unit.u16();
      else if (code !== op.extended) for (let count = counts[code - 1]; count > 0; count--) unit.uleb();
      else {
        const operation = unit.part(unit.uleb());
        const kind = operation.u8();
        if (kind === SET_ADDRESS) [address, addressField] = [operation.u32(), start + unit.at - 4];
        ended = kind === END_SEQUENCE;
      }
    }
    if (rows.length) sequences.push({ rows, end: address, addressField });
  }
  return { header: unit.bytes.subarray(0, programStart), files, sequences };
}

/** `lineStrings` reads `.debug_line_str`, which only other tools use. */
export function readLineUnits(bytes: Uint8Array, path: string, lineStrings?: Strings): LineUnit[] {
  const section = new Reader(bytes, path);
  const units: LineUnit[] = [];
  while (!section.done) {
    const length = section.u32();
    const start = section.at;
    units.push(readUnit(section.part(length), start, lineStrings));
  }
  return units;
}
