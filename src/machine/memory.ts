// A tile's RAM. The executors use its views directly; the checked accessors raise the hardware's exception.

import { ramBase, ramSize } from '../platform/resources';
import { hex, Trap } from './trap';

/** The bits that say why the simulator guards a word. */
export const GUARD = { code: 1, polled: 2 } as const;

export class Memory {
  size = ramSize;
  bytes = new Uint8Array(ramSize);
  halfwords = new Int16Array(this.bytes.buffer);
  words = new Int32Array(this.bytes.buffer);
  /** For each word, whether `guardedWrite` must hear of a write to it. */
  guards = new Uint8Array(ramSize >> 2);
  guardedWrite: (address: number) => void = () => {};

  /** Makes memory reach up to `end`, with new views and no guards. Only the interpreter needs more than a chip has. */
  extend(end: number): void {
    this.size = Math.max(this.size, end - ramBase);
    if (this.size <= this.bytes.length) return;
    const bytes = new Uint8Array(2 * this.size);
    bytes.set(this.bytes);
    this.bytes = bytes;
    this.halfwords = new Int16Array(bytes.buffer);
    this.words = new Int32Array(bytes.buffer);
    this.guards = new Uint8Array(bytes.length >> 2);
  }

  holds(address: number, length: number): boolean {
    return address >= ramBase && length >= 0 && address - ramBase + length <= this.size;
  }

  loadWord(address: number): number {
    return this.words[this.offset(address, 4, 'load from') >> 2];
  }

  /** Sign-extended, as the hardware does it. */
  loadHalfword(address: number): number {
    return this.halfwords[this.offset(address, 2, 'load from') >> 1];
  }

  loadByte(address: number): number {
    return this.bytes[this.offset(address, 1, 'load from')];
  }

  storeWord(address: number, value: number): void {
    this.words[this.writable(address, 4) >> 2] = value;
  }

  storeHalfword(address: number, value: number): void {
    this.halfwords[this.writable(address, 2) >> 1] = value;
  }

  storeByte(address: number, value: number): void {
    this.bytes[this.writable(address, 1)] = value;
  }

  /** A view, not a copy; undefined if the range is not all in memory. */
  read(address: number, length: number): Uint8Array | undefined {
    return this.holds(address, length) ? this.bytes.subarray(address - ramBase, address - ramBase + length) : undefined;
  }

  /** Returns whether the bytes fitted. */
  write(address: number, bytes: Uint8Array): boolean {
    if (!this.holds(address, bytes.length)) return false;
    const start = address - ramBase;
    for (let word = start >> 2; word << 2 < start + bytes.length; word++) {
      if (this.guards[word]) this.guardedWrite(ramBase + (word << 2));
    }
    this.bytes.set(bytes, start);
    return true;
  }

  /** The UTF-8 string that ends at the first zero byte. */
  readString(address: number): string | undefined {
    const end = this.holds(address, 1) ? this.bytes.indexOf(0, address - ramBase) : -1;
    return end < 0 ? undefined : new TextDecoder().decode(this.bytes.subarray(address - ramBase, end));
  }

  private offset(address: number, width: number, access: string): number {
    const offset = (address - ramBase) | 0;
    if (offset >= 0 && offset < this.size && (address & (width - 1)) === 0) return offset;
    throw accessFault(address, width, access, offset >= 0 && offset < this.size);
  }

  private writable(address: number, width: number): number {
    const offset = this.offset(address, width, 'store to');
    if (this.guards[offset >> 2]) this.guardedWrite(address & ~3);
    return offset;
  }
}

function accessFault(address: number, width: number, access: string, inMemory: boolean): Trap {
  const problem = inMemory ? `which is not aligned to ${width} bytes` : 'which is outside memory';
  const hint = address >>> 0 < 0x100 ? ' (a null pointer?)' : '';
  return new Trap('LOAD_STORE', address, `${access} address ${hex(address)}, ${problem}${hint}`);
}
