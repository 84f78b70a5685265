// The ELF32 container, as objects and executable images both use it: sections, segments and the symbol table.

import { Refusal } from '../source/diagnostic';
import { Reader, readStrings, store, type Strings, StringTable, Writer } from './bytes';
import { wrongKindOfFile } from './messages';

export const ET_REL = 1;
export const ET_EXEC = 2;

export const SHT_PROGBITS = 1;
const SHT_SYMTAB = 2;
const SHT_STRTAB = 3;
export const SHT_RELA = 4;
export const SHT_NOTE = 7;
export const SHT_NOBITS = 8;

export const SHF_WRITE = 0x1;
export const SHF_ALLOC = 0x2;
export const SHF_EXECINSTR = 0x4;
export const SHF_MERGE = 0x10;
export const SHF_STRINGS = 0x20;
export const SHF_DP = 0x10000000;
export const SHF_CP = 0x20000000;

export const SHN_UNDEF = 0;
export const SHN_ABS = 0xfff1;

const MAGIC = 0x464c457f;
const EM_XCORE = 203;
const EM_XCORE_OLD = 0xb49e;
const PT_LOAD = 1;
const HEADER_SIZE = 52;
const SEGMENT_HEADER_SIZE = 32;
const SECTION_HEADER_SIZE = 40;
const SYMBOL_SIZE = 16;

export interface ElfSection {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  /** Empty for SHT_NOBITS. */
  readonly bytes: Uint8Array;
  readonly size: number;
  readonly link: number;
  readonly info: number;
  readonly alignment: number;
  readonly entrySize: number;
}

export interface Segment {
  readonly address: number;
  readonly bytes: Uint8Array;
  /** At least the length of `bytes`; start-up code zeroes the rest. */
  readonly size: number;
}

export interface Elf {
  readonly path: string;
  readonly type: number;
  readonly entry: number;
  /** By section number, so the first is the null section. */
  readonly sections: readonly ElfSection[];
  readonly segments: readonly Segment[];
}

const bindings = ['local', 'global', 'weak'] as const;
const symbolTypes = ['none', 'object', 'function', 'section', 'file'] as const;
export type Binding = (typeof bindings)[number];
export type SymbolType = (typeof symbolTypes)[number];

export interface ElfSymbol {
  readonly name: string;
  readonly value: number;
  readonly size: number;
  readonly binding: Binding;
  readonly type: SymbolType;
  /** A section number, SHN_UNDEF or SHN_ABS. */
  readonly section: number;
}

export function elfSection(name: string, type: number, bytes: Uint8Array, more: Partial<ElfSection> = {}): ElfSection {
  return {
    name,
    type,
    flags: 0,
    address: 0,
    bytes,
    size: bytes.length,
    link: 0,
    info: 0,
    alignment: 1,
    entrySize: 0,
    ...more,
  };
}

export function isElf(bytes: Uint8Array): boolean {
  return bytes.length >= 4 && new Reader(bytes, '').u32() === MAGIC;
}

function readSection(headers: Reader, file: Uint8Array): Omit<ElfSection, 'name'> & { nameOffset: number } {
  const nameOffset = headers.u32();
  const type = headers.u32();
  const flags = headers.u32();
  const address = headers.u32();
  const offset = headers.u32();
  const size = headers.u32();
  const stored = type === SHT_NOBITS ? 0 : size;
  const bytes = file.subarray(offset, offset + stored);
  if (bytes.length < stored) headers.fail('it ends too soon');
  return {
    nameOffset,
    type,
    flags,
    address,
    size,
    bytes,
    link: headers.u32(),
    info: headers.u32(),
    alignment: headers.u32(),
    entrySize: headers.u32(),
  };
}

export function readElf(bytes: Uint8Array, path: string): Elf {
  if (!isElf(bytes)) throw new Refusal(wrongKindOfFile(path, 'an object file'));
  const at = (offset: number): Reader => {
    const reader = new Reader(bytes, path);
    reader.skip(offset);
    return reader;
  };
  const header = at(16);
  const [type, machine, , entry] = [header.u16(), header.u16(), header.u32(), header.u32()];
  if (bytes[4] !== 1 || bytes[5] !== 1 || (machine !== EM_XCORE && machine !== EM_XCORE_OLD))
    throw new Refusal(wrongKindOfFile(path, 'for an XS1 processor'));
  const [segmentHeaders, sectionHeaders] = [at(header.u32()), at(header.u32())];
  header.skip(8);
  const [segmentCount, , sectionCount, namesIndex] = [header.u16(), header.u16(), header.u16(), header.u16()];

  const segments: Segment[] = [];
  for (let index = 0; index < segmentCount; index++) {
    const fields = segmentHeaders.part(SEGMENT_HEADER_SIZE);
    const [kind, offset, , address] = [fields.u32(), fields.u32(), fields.u32(), fields.u32()];
    if (kind === PT_LOAD) segments.push({ address, bytes: at(offset).take(fields.u32()), size: fields.u32() });
  }

  const unnamed = Array.from({ length: sectionCount }, () => readSection(sectionHeaders, bytes));
  const names = namesIndex ? readStrings(header.pick(unnamed, namesIndex, 'section').bytes, path) : () => '';
  const sections = unnamed.map((section) => Object.assign(section, { name: names(section.nameOffset) }));
  return { path, type, entry, sections, segments };
}

/** The symbols by number, so that the first is the null symbol, and the string table that names them. */
export function readSymbols({ sections, path }: Elf): { symbols: ElfSymbol[]; strings: Strings } {
  const table = sections.find(({ type }) => type === SHT_SYMTAB);
  const reader = new Reader(table?.bytes ?? new Uint8Array(), path);
  const strings = readStrings(table ? reader.pick(sections, table.link, 'section').bytes : reader.bytes, path);
  const symbols: ElfSymbol[] = [];
  while (!reader.done) {
    const name = strings(reader.u32());
    const value = reader.u32();
    const size = reader.u32();
    const info = reader.u16() & 0xff;
    const section = reader.u16();
    symbols.push({
      name,
      value,
      size,
      binding: bindings[info >> 4] ?? 'global',
      type: symbolTypes[info & 15] ?? 'none',
      section,
    });
  }
  return { symbols, strings };
}

/** `.symtab` and `.strtab`, to be numbered from `index`. Local symbols come first, and `strings` is otherwise complete. */
export function symbolSections(symbols: readonly ElfSymbol[], strings: StringTable, index: number): ElfSection[] {
  const table = new Writer().fill(SYMBOL_SIZE);
  let locals = 1;
  for (const { name, value, size, binding, type, section } of symbols) {
    table.u32(strings.add(name)).u32(value).u32(size);
    table.u16((bindings.indexOf(binding) << 4) | symbolTypes.indexOf(type)).u16(section);
    if (binding === 'local') locals++;
  }
  return [
    elfSection('.symtab', SHT_SYMTAB, table.bytes(), {
      link: index + 1,
      info: locals,
      alignment: 4,
      entrySize: SYMBOL_SIZE,
    }),
    elfSection('.strtab', SHT_STRTAB, strings.writer.bytes()),
  ];
}

/** Sections are numbered from 1. In an executable, each allocated section that is not empty becomes a segment. */
export function writeElf(type: number, entry: number, content: readonly ElfSection[]): Uint8Array {
  const names = new StringTable();
  for (const { name } of content) names.add(name);
  names.add('.shstrtab');
  const sections = [...content, elfSection('.shstrtab', SHT_STRTAB, names.writer.bytes())];
  const isLoaded = ({ flags, size }: ElfSection): boolean => type === ET_EXEC && (flags & SHF_ALLOC) !== 0 && size > 0;
  const segmentCount = sections.filter(isLoaded).length;

  const file = new Writer().u32(MAGIC).u8(1).u8(1).u8(1).fill(9).u16(type).u16(EM_XCORE).u32(1).u32(entry);
  file.u32(segmentCount ? HEADER_SIZE : 0);
  const sectionHeadersField = file.length;
  file
    .u32(0)
    .u32(0)
    .u16(HEADER_SIZE)
    .u16(segmentCount ? SEGMENT_HEADER_SIZE : 0)
    .u16(segmentCount);
  file
    .u16(SECTION_HEADER_SIZE)
    .u16(sections.length + 1)
    .u16(sections.length);
  file.fill(segmentCount * SEGMENT_HEADER_SIZE);

  const segmentHeaders = new Writer();
  const sectionHeaders = new Writer().fill(SECTION_HEADER_SIZE);
  for (const section of sections) {
    const { address, bytes, size, flags } = section;
    const offset = file.align(4).length;
    file.append(bytes);
    sectionHeaders.u32(names.add(section.name)).u32(section.type).u32(flags).u32(address).u32(offset).u32(size);
    sectionHeaders.u32(section.link).u32(section.info).u32(section.alignment).u32(section.entrySize);
    if (!isLoaded(section)) continue;
    const permissions = 4 | (flags & SHF_WRITE ? 2 : 0) | (flags & SHF_EXECINSTR ? 1 : 0);
    segmentHeaders
      .u32(PT_LOAD)
      .u32(offset)
      .u32(address)
      .u32(address)
      .u32(bytes.length)
      .u32(size)
      .u32(permissions)
      .u32(4);
  }
  const sectionHeadersOffset = file.align(4).length;
  const bytes = file.append(sectionHeaders.bytes()).bytes();
  store(bytes, sectionHeadersField, 4, sectionHeadersOffset);
  bytes.set(segmentHeaders.bytes(), HEADER_SIZE);
  return bytes;
}
