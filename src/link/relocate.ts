// Relaxation and relocation. Every instruction that may grow starts short; those whose value does not fit are grown,
// and the tile is laid out again, until all fit. Nothing shrinks, so this ends. Then the bytes are written.

import { decodeAt } from '../isa/decode';
import { encode, NOP } from '../isa/encode';
import { forms } from '../isa/forms';
import { R11 } from '../isa/registers';
import { store } from '../object/bytes';
import { SHF_EXECINSTR } from '../object/elf';
import { fitsImmediate, patch } from '../object/relocations';
import { ramBase } from '../platform/resources';
import { type Chunk, type Fixup, TRAMPOLINE_SIZE } from './chunks';
import type { Layout, OutputSection } from './layout';
import { isLoaded } from './reach';
import type { Value, Values } from './values';

export type Fault =
  | { readonly kind: 'unknown'; readonly value: Value }
  | { readonly kind: 'misaligned' }
  | { readonly kind: 'unloaded'; readonly section: string }
  | { readonly kind: 'range'; readonly field: number };

export class Relocator {
  constructor(
    private readonly layout: Layout,
    private readonly values: Values,
    private readonly onFault: (chunk: Chunk, fixup: Fixup, fault: Fault) => void,
  ) {}

  /** What goes in the field of an instruction that ends at `next`. A fraction means that the address is misaligned. */
  private field({ relocation: { type, symbol, addend } }: Fixup, next: number): number {
    const { number, moves } = this.values.of(symbol);
    const value = (number + addend) | 0;
    if (type.base === 'pc') return (value - next) / 2;
    // A small number is an offset in words, as it would be if the assembler had known it.
    if (type.base === 'zero' || (value < ramBase && !moves)) return value;
    return (value - (type.base === 'dp' ? this.layout.data : this.layout.pool).address) / 4;
  }

  /** Grows what does not fit at the present addresses, and tells whether there was any. */
  grow(): boolean {
    const changed = [];
    for (const { chunks } of this.layout.loaded) {
      for (const chunk of chunks) {
        let grew = false;
        for (const fixup of chunk.fixups) {
          const { type } = fixup.relocation;
          if (
            type.growth &&
            !fixup.grown &&
            !fitsImmediate(type, 2, this.field(fixup, chunk.addressOfFixup(fixup) + 2))
          )
            grew = fixup.grown = true;
        }
        if (grew) changed.push(chunk);
      }
    }
    for (const chunk of changed) chunk.measure();
    return changed.length > 0;
  }

  /** Copies a chunk, leaving room for prefixes and trampolines. */
  private copy(chunk: Chunk, bytes: Uint8Array): void {
    const { section, start, end } = chunk.piece;
    let from = start;
    let shift = 0;
    for (const fixup of chunk.fixups) {
      if (fixup.shiftAfter === shift) continue;
      const { offset, type } = fixup.relocation;
      const to = type.growth === 'prefix' ? offset : offset + type.size;
      bytes.set(section.bytes.subarray(from, to), from - start + shift);
      [from, shift] = [to, fixup.shiftAfter];
    }
    bytes.set(section.bytes.subarray(from, end), from - start + shift);
  }

  /** No offset from dp or cp gives a null pointer, so taking the address of an absent weak symbol becomes `ldc`. */
  private loadNull(bytes: Uint8Array, offset: number): void {
    const { form, operands } = decodeAt(bytes, offset) ?? {};
    if (form?.name !== 'LDAWDP' && form?.name !== 'LDAWCP') return;
    const register = form.name === 'LDAWDP' ? operands![0] : R11;
    store(bytes, offset, form.size, encode(form.size === 2 ? forms.LDC : forms.LDC.long!, [register, 0]));
  }

  private apply(chunk: Chunk, fixup: Fixup, bytes: Uint8Array, address: number, size: number): void {
    const { type, symbol } = fixup.relocation;
    const value = this.values.of(symbol);
    const field = this.field(fixup, address + size);
    const isRun = isLoaded(chunk.piece.section);
    const home = isRun && value.number < ramBase ? this.values.resolve(symbol)?.piece?.section : undefined;
    if (value.unknown && isRun) this.onFault(chunk, fixup, { kind: 'unknown', value });
    else if (home) this.onFault(chunk, fixup, { kind: 'unloaded', section: home.name });
    else if (!Number.isInteger(field)) this.onFault(chunk, fixup, { kind: 'misaligned' });
    else if (!patch(bytes, address - chunk.address, type, size, field))
      this.onFault(chunk, fixup, { kind: 'range', field });
    else if (symbol.binding === 'weak' && !this.values.resolve(symbol)) this.loadNull(bytes, address - chunk.address);
  }

  private write(chunk: Chunk, bytes: Uint8Array): void {
    if (chunk.replacement) return bytes.set(chunk.replacement);
    this.copy(chunk, bytes);
    let diverted: Fixup[] = [];
    chunk.fixups.forEach((fixup, index) => {
      const { type } = fixup.relocation;
      const address = chunk.addressOfFixup(fixup);
      if (fixup.grown && type.growth === 'trampoline') diverted.push(fixup);
      else this.apply(chunk, fixup, bytes, address, fixup.grown ? 4 : type.size);
      if (!diverted.length || !chunk.endsTable(index)) return;
      diverted.forEach((entry, number) => {
        const [from, trampoline] = [chunk.addressOfFixup(entry), address + 2 + TRAMPOLINE_SIZE * number];
        const field = (trampoline - from - 2) / 2;
        if (!patch(bytes, from - chunk.address, type, 2, field)) this.onFault(chunk, entry, { kind: 'range', field });
        store(bytes, trampoline - chunk.address, TRAMPOLINE_SIZE, encode(forms.BRFU.long!, [0]));
        this.apply(chunk, entry, bytes, trampoline, TRAMPOLINE_SIZE);
      });
      diverted = [];
    });
  }

  /** Gaps in code hold no-ops, since control may run through them. */
  contents(section: OutputSection): Uint8Array {
    const bytes = new Uint8Array(section.size);
    let end = 0;
    for (const chunk of section.chunks) {
      const start = chunk.address - section.address;
      if (section.flags & SHF_EXECINSTR) for (end += end & 1; end < start; end += 2) store(bytes, end, 2, NOP);
      end = start + chunk.size;
      if (end > start) this.write(chunk, bytes.subarray(start, end));
    }
    return bytes;
  }
}
