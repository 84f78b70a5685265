// The kinds of relocation, and how each stores its value. Numbers below 64 are the ABI's; the rest are our own.

import { decodeAt } from '../isa/decode';
import { encode } from '../isa/encode';
import { immediateFits } from '../isa/forms';
import { store } from './bytes';

/** What the value is measured from: `pc` is the end of the instruction. */
export type Base = 'zero' | 'dp' | 'cp' | 'pc';

export interface RelocationType {
  readonly number: number;
  readonly base: Base;
  /** `u6` and `u10` name the short form's immediate; `small` is that of a 2rus or rus instruction. */
  readonly field: 'u6' | 'u10' | 'small' | 'data' | 'uleb' | 'sleb';
  /** In bytes. */
  readonly size: number;
  /** What the linker does when the value does not fit: add a prefix, or branch by way of the end of a jump table. */
  readonly growth: 'prefix' | 'trampoline' | undefined;
}

const type = (
  number: number,
  base: Base,
  field: RelocationType['field'],
  size: number,
  growth?: RelocationType['growth'],
): RelocationType => ({ number, base, field, size, growth });

const immediate = (base: Base, field: 'u6' | 'u10', growing: number, long: number, fixed: number): RelocationType[] => [
  type(growing, base, field, 2, 'prefix'),
  type(long, base, field, 4),
  type(fixed, base, field, 2),
];

/** A LEB128 number whose value is not yet known is padded to the length that holds any. */
const LEB_SIZE = 5;

export const WORD = type(1, 'zero', 'data', 4);
export const TABLE_ENTRY = type(77, 'pc', 'u6', 2, 'trampoline');
export const ULEB = type(78, 'zero', 'uleb', LEB_SIZE);
export const SLEB = type(79, 'zero', 'sleb', LEB_SIZE);

const types = [
  WORD,
  ...immediate('dp', 'u6', 2, 3, 66),
  ...immediate('cp', 'u6', 4, 5, 68),
  ...immediate('cp', 'u10', 6, 7, 70),
  ...immediate('pc', 'u6', 8, 9, 72),
  ...immediate('pc', 'u10', 10, 11, 74),
  ...immediate('zero', 'u6', 75, 12, 76),
  TABLE_ENTRY,
  ULEB,
  SLEB,
  type(80, 'zero', 'data', 1),
  type(81, 'zero', 'data', 2),
  type(82, 'zero', 'small', 2),
  type(83, 'zero', 'small', 4),
];

export const relocationTypesByNumber: readonly (RelocationType | undefined)[] = types.reduce<RelocationType[]>(
  (table, entry) => ((table[entry.number] = entry), table),
  [],
);

export function relocationType(
  base: Base,
  field: RelocationType['field'],
  size: number,
  growth?: 'prefix',
): RelocationType {
  return types.find(
    (each) => each.base === base && each.field === field && each.size === size && each.growth === growth,
  )!;
}

/** The greatest magnitude that a `u6` or `u10` field holds, in an instruction of this size. */
export function reach({ field }: RelocationType, size: number): number {
  return (1 << ((field === 'u6' ? 6 : 10) + (size === 4 ? 10 : 0))) - 1;
}

export function fitsImmediate(type: RelocationType, size: number, value: number): boolean {
  return Math.abs(value) <= reach(type, size) && (value >= 0 || type.base === 'pc');
}

const BACKWARD = 0x400;

function patchImmediate(bytes: Uint8Array, offset: number, type: RelocationType, size: number, value: number): void {
  const bits = type.field === 'u6' ? 6 : 10;
  const last = offset + size - 2;
  const magnitude = Math.abs(value);
  const mask = (1 << bits) - 1;
  let halfword = ((bytes[last] | (bytes[last + 1] << 8)) & ~mask) | (magnitude & mask);
  if (type.base === 'pc') halfword = value < 0 ? halfword | BACKWARD : halfword & ~BACKWARD;
  store(bytes, last, 2, halfword);
  if (size === 4) store(bytes, offset, 2, 0xf000 | (magnitude >> bits));
}

/** Stores a value, already scaled, in the `size` bytes at `offset`. Tells whether it fits. */
export function patch(bytes: Uint8Array, offset: number, type: RelocationType, size: number, value: number): boolean {
  switch (type.field) {
    case 'u6':
    case 'u10':
      if (!fitsImmediate(type, size, value)) return false;
      patchImmediate(bytes, offset, type, size, value);
      return true;
    case 'small': {
      const instruction = decodeAt(bytes, offset);
      if (!instruction?.form.hasImmediate || !immediateFits(instruction.form, value)) return false;
      store(bytes, offset, size, encode(instruction.form, instruction.operands.with(-1, value)));
      return true;
    }
    case 'data':
      store(bytes, offset, size, value);
      return size === 4 || (value >= -(1 << (8 * size - 1)) && value < 1 << (8 * size));
    case 'uleb':
    case 'sleb':
      for (let index = 0; index < size; index++) {
        const bits = type.field === 'uleb' ? value >>> (7 * index) : value >> (7 * index);
        bytes[offset + index] = (bits & 0x7f) | (index < size - 1 ? 0x80 : 0);
      }
      return true;
  }
}
