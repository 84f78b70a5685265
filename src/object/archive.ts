// Archives in the common `ar` format, with the System V symbol index and table of long names. Dates and owners are zero,
// so the same members give the same bytes. Opening an archive reads only its index.

import { byteString, displayText, toSourceText } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { Reader, Writer } from './bytes';
import { isElf, readElf, readSymbols, SHN_UNDEF } from './elf';
import { wrongKindOfFile } from './messages';
import { resourceOf } from './model';

export interface Member {
  readonly name: string;
  readonly bytes: Uint8Array;
}

const MAGIC = '!<arch>\n';
const HEADER_SIZE = 60;
const INDEX = '/';
const LONG_NAMES = '//';

export function isArchive(bytes: Uint8Array): boolean {
  return byteString(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** The linker finds a function's resource symbols beside the function, so the index leaves them out. */
function exportedNames({ bytes }: Member, path: string): string[] {
  if (!isElf(bytes)) return [];
  return readSymbols(readElf(bytes, path))
    .symbols.filter(({ name, binding, section }) => binding !== 'local' && section !== SHN_UNDEF && !resourceOf(name))
    .map(({ name }) => name);
}

function writeEntry(file: Writer, name: string, bytes: Uint8Array): void {
  const fields = name.padEnd(16) + '0'.padEnd(12) + '0'.padEnd(6) + '0'.padEnd(6) + '644'.padEnd(8);
  file.text(`${fields}${`${bytes.length}`.padEnd(10)}\`\n`).append(bytes);
  if (bytes.length & 1) file.text('\n');
}

const entrySize = (length: number): number => HEADER_SIZE + length + (length & 1);

export function writeArchive(members: readonly Member[]): Uint8Array {
  const [body, longNames, symbolNames] = [new Writer(), new Writer(), new Writer()];
  const offsets: number[] = [];
  for (const member of members) {
    for (const symbol of exportedNames(member, member.name)) {
      offsets.push(body.length);
      symbolNames.string(symbol);
    }
    const name = toSourceText(member.name);
    const isShort = name.length < 16 && !/[/ ]/.test(name);
    writeEntry(body, isShort ? `${name}/` : `/${longNames.length}`, member.bytes);
    if (!isShort) longNames.text(`${name}/\n`);
  }
  const bodyStart =
    MAGIC.length +
    entrySize(4 + 4 * offsets.length + symbolNames.length) +
    (longNames.length && entrySize(longNames.length));
  const index = new Writer();
  for (const word of [offsets.length].concat(offsets.map((offset) => bodyStart + offset)))
    index
      .u8(word >> 24)
      .u8(word >> 16)
      .u8(word >> 8)
      .u8(word);
  const file = new Writer().text(MAGIC);
  writeEntry(file, INDEX, index.append(symbolNames.bytes()).bytes());
  if (longNames.length) writeEntry(file, LONG_NAMES, longNames.bytes());
  return file.append(body.bytes()).bytes();
}

/** Its methods throw a `Refusal` if the file is damaged. */
export class Archive {
  readonly kind = 'archive';
  private readonly file: Reader;
  private readonly firstMember: number;
  private longNames = '';
  /** For each symbol, where the first member that defines it starts. */
  private index: Map<string, number> | undefined;

  constructor(
    bytes: Uint8Array,
    readonly path: string,
  ) {
    if (!isArchive(bytes)) throw new Refusal(wrongKindOfFile(path, 'an archive'));
    this.file = new Reader(bytes, path);
    let offset = MAGIC.length;
    for (; offset < bytes.length; offset = this.file.at) {
      const entry = this.entry(offset);
      if (entry.name === INDEX) this.index = this.readIndex(new Reader(entry.bytes, path));
      else if (entry.name === LONG_NAMES) this.longNames = byteString(entry.bytes);
      else break;
    }
    this.firstMember = offset;
  }

  /** Leaves `file` at the next entry. */
  private entry(offset: number): Member {
    const { file } = this;
    file.at = offset;
    const header = byteString(file.take(HEADER_SIZE));
    if (!/^\d+ *`\n$/.test(header.slice(48))) file.fail('a member has a malformed header');
    const bytes = file.take(parseInt(header.slice(48)));
    file.at += bytes.length & 1;
    return { name: header.slice(0, 16).trimEnd(), bytes };
  }

  private readIndex(table: Reader): Map<string, number> {
    const view = new DataView(table.bytes.buffer, table.bytes.byteOffset, table.bytes.length);
    const count = view.getUint32(table.skip(4));
    table.skip(4 * count);
    const names = byteString(table.bytes.subarray(table.at)).split('\0');
    const index = new Map<string, number>();
    for (let entry = count - 1; entry >= 0; entry--) index.set(names[entry], view.getUint32(4 + 4 * entry));
    return index;
  }

  member(offset: number): Member {
    const { name, bytes } = this.entry(offset);
    if (name.startsWith('#1/')) {
      const length = Number(name.slice(3));
      return { name: displayText(byteString(bytes.subarray(0, length)).split('\0')[0]), bytes: bytes.subarray(length) };
    }
    const start = Number(name.slice(1));
    const full = name.startsWith('/') ? this.longNames.slice(start, this.longNames.indexOf('\n', start)) : name;
    return { name: displayText(full.replace(/\/$/, '')), bytes };
  }

  /** By offset. */
  members(): Map<number, Member> {
    const members = new Map<number, Member>();
    for (let at = this.firstMember; at < this.file.bytes.length; at = this.file.at) members.set(at, this.member(at));
    return members;
  }

  /** Symbol names, each with the offset of the member that defines it. */
  symbols(): ReadonlyMap<string, number> {
    if (this.index?.size) return this.index;
    // Other archivers leave the index out, or empty, when they do not know XCore objects.
    this.index = new Map();
    for (const [offset, member] of [...this.members()].reverse())
      for (const name of exportedNames(member, `${this.path}(${member.name})`)) this.index.set(name, offset);
    return this.index;
  }
}
