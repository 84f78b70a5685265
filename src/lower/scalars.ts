// How scalar values are held in words.
//
// Narrow integers are kept extended as their type says. `long long` and `double` are two words, low first. A safe
// pointer is three: its address, then the base and the size of the object that it may reach.

import type { Value } from '../ir/ir';
import { sizeOf, type Type } from '../sema/types';
import type { Builder } from './builder';

export type Words = Value[];

export const isAggregate = (type: Type): boolean => type.kind === 'array' || type.kind === 'record';
export const isSigned = (type: Type): boolean => type.kind === 'integer' && type.signed;
export const wordCount = (type: Type): number => Math.ceil(sizeOf(type) / 4);

export function integerWords(value: bigint, type: Type): number[] {
  const low = Number(BigInt.asIntN(32, value));
  return sizeOf(type) > 4 ? [low, Number(BigInt.asIntN(32, value >> 32n))] : [low];
}

export function floatingWords(value: number, type: Type): number[] {
  const bytes = new DataView(new ArrayBuffer(8));
  if (sizeOf(type) === 4) bytes.setFloat32(0, value, true);
  else bytes.setFloat64(0, value, true);
  return [bytes.getInt32(0, true), bytes.getInt32(4, true)].slice(0, wordCount(type));
}

/** Brings a word into the range of a narrow integer type. */
export function extend(builder: Builder, word: Value, type: Type): Value {
  const bits = 8 * sizeOf(type);
  return bits < 32 ? builder.binary(isSigned(type) ? 'sext' : 'zext', word, bits) : word;
}

/** A word that is zero exactly if the value is. */
export function nonZero(builder: Builder, words: Words, type: Type): Value {
  if (type.kind === 'pointer') return words[0];
  const top = words[words.length - 1];
  const magnitude = type.kind === 'floating' ? builder.binary('shl', top, 1) : top;
  return words.length > 1 ? builder.binary('or', words[0], magnitude) : magnitude;
}
