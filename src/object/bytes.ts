// Reading and writing little-endian binary data. A read past the end refuses the file, so parsers need no checks of
// their own for truncation. Strings in these files are "byte strings", with one byte to a character.

import { byteString } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { corruptFile } from './messages';

export function alignUp(value: number, alignment: number): number {
  return Math.ceil(value / alignment) * alignment;
}

export function isPowerOfTwo(value: number): boolean {
  return value > 0 && (value & (value - 1)) === 0;
}

/** Stores the low `size` bytes of a value. */
export function store(bytes: Uint8Array, offset: number, size: number, value: number): void {
  for (let index = 0; index < size; index++) bytes[offset + index] = value >> (8 * index);
}

export class Writer {
  private buffer = new Uint8Array(64);
  length = 0;

  private reserve(count: number): number {
    const start = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return start;
  }

  u8(value: number): this {
    const at = this.reserve(1);
    this.buffer[at] = value;
    return this;
  }

  u16(value: number): this {
    const at = this.reserve(2);
    this.buffer[at] = value;
    this.buffer[at + 1] = value >> 8;
    return this;
  }

  u32(value: number): this {
    const at = this.reserve(4);
    const { buffer } = this;
    buffer[at] = value;
    buffer[at + 1] = value >> 8;
    buffer[at + 2] = value >> 16;
    buffer[at + 3] = value >> 24;
    return this;
  }

  uleb(value: number): this {
    for (value >>>= 0; value > 0x7f; value >>>= 7) this.u8(value | 0x80);
    return this.u8(value);
  }

  sleb(value: number): this {
    for (value |= 0; value < -0x40 || value >= 0x40; value >>= 7) this.u8(value | 0x80);
    return this.u8(value & 0x7f);
  }

  append(bytes: Uint8Array): this {
    const at = this.reserve(bytes.length);
    this.buffer.set(bytes, at);
    return this;
  }

  text(text: string): this {
    const at = this.reserve(text.length);
    for (let index = 0; index < text.length; index++) this.buffer[at + index] = text.charCodeAt(index);
    return this;
  }

  /** A string and its terminating zero. */
  string(text: string): this {
    return this.text(text).u8(0);
  }

  fill(count: number, value = 0): this {
    const at = this.reserve(count);
    if (value) this.buffer.fill(value, at, this.length);
    return this;
  }

  align(alignment: number): this {
    return this.fill(alignUp(this.length, alignment) - this.length);
  }

  /** A view of what has been written so far. */
  bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }
}

export class Reader {
  at = 0;

  constructor(
    readonly bytes: Uint8Array,
    readonly path: string,
  ) {}

  get done(): boolean {
    return this.at >= this.bytes.length;
  }

  fail(why: string): never {
    throw new Refusal(corruptFile(this.path, why));
  }

  skip(count: number): number {
    const start = this.at;
    this.at += count;
    if (this.at > this.bytes.length || count < 0) this.fail('it ends too soon');
    return start;
  }

  u8(): number {
    return this.bytes[this.skip(1)];
  }

  u16(): number {
    const at = this.skip(2);
    return this.bytes[at] | (this.bytes[at + 1] << 8);
  }

  u32(): number {
    const at = this.skip(4);
    const { bytes } = this;
    return (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> 0;
  }

  private leb(signed: boolean): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.u8();
      if (shift < 32) value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return signed && shift < 25 && byte & 0x40 ? value | (-1 << (shift + 7)) : value;
    }
  }

  uleb(): number {
    return this.bytes[this.at] < 0x80 ? this.bytes[this.at++] : this.leb(false) >>> 0;
  }

  sleb(): number {
    return this.leb(true);
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.at);
  }

  /** A reader of the next `count` bytes. */
  part(count: number): Reader {
    return new Reader(this.take(count), this.path);
  }

  string(): string {
    const text = byteString(this.take(this.bytes.indexOf(0, this.at) - this.at));
    this.at++;
    return text;
  }

  /** Looks up an index that was read from the file. */
  pick<T>(items: readonly (T | undefined)[], index: number, what: string): T {
    return items[index] ?? this.fail(`it refers to a ${what} that it does not have`);
  }
}

/** Builds a table of zero-terminated strings, each stored once. */
export class StringTable {
  readonly writer = new Writer().u8(0);
  private readonly offsets = new Map([['', 0]]);

  add(text: string): number {
    let offset = this.offsets.get(text);
    if (offset === undefined) {
      this.offsets.set(text, (offset = this.writer.length));
      this.writer.string(text);
    }
    return offset;
  }
}

export type Strings = (offset: number) => string;

export function readStrings(bytes: Uint8Array, path: string): Strings {
  const text = byteString(bytes);
  return (offset) => {
    const end = text.indexOf('\0', offset);
    if (end < 0) throw new Refusal(corruptFile(path, 'a name lies outside its string table'));
    return text.slice(offset, end);
  };
}
