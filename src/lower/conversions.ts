// Conversions between scalar types.

import { isSafePointer } from '../sema/type-relations';
import { intType, sizeOf, unsignedType, type Type } from '../sema/types';
import { helperMode } from './arithmetic';
import type { Context } from './context';
import { extend, isSigned, nonZero, wordCount, type Words } from './scalars';

export function convert(cx: Context, words: Words, from: Type, to: Type): Words {
  if (to.kind === 'void') return [];
  if (to.kind === 'integer' && to.rank === 'bool') return [cx.binary('ne', nonZero(cx, words, from), 0)];
  if (from.kind === 'floating' || to.kind === 'floating') return convertFloating(cx, words, from, to);
  if (isSafePointer(to)) return isSafePointer(from) ? words : unboundedPointer(cx, words);
  if (sizeOf(to) <= 4) return [fits(from, to) ? words[0] : extend(cx, words[0], to)];
  if (from.kind === 'integer' && words.length === 2) return words;
  return [words[0], isSigned(from) ? cx.binary('ashr', words[0], 31) : cx.value(0)];
}

function fits(from: Type, to: Type): boolean {
  return isSigned(from) === isSigned(to) ? sizeOf(from) <= sizeOf(to) : isSigned(to) && sizeOf(from) < sizeOf(to);
}

/** A safe pointer made from a bare address may reach anything, unless it is null. */
function unboundedPointer(cx: Context, [address]: Words): Words {
  return [address, cx.value(0), cx.unary('neg', cx.binary('ne', address, 0))];
}

function convertFloating(cx: Context, words: Words, from: Type, to: Type): Words {
  const modes = helperMode(from) + helperMode(to);
  if (from.kind !== 'floating') return cx.call(`__float${isSigned(from) ? '' : 'un'}${modes}`, words, wordCount(to));
  if (to.kind !== 'floating') {
    if (sizeOf(to) < 4) return convert(cx, convertFloating(cx, words, from, intType), unsignedType, to);
    return cx.call(`__fix${isSigned(to) ? '' : 'uns'}${modes}`, words, wordCount(to));
  }
  if (sizeOf(from) === sizeOf(to)) return words;
  return cx.call(`__${sizeOf(to) > 4 ? 'extend' : 'trunc'}${modes}2`, words, wordCount(to));
}
