// Making pointers and moving them about. A safe pointer keeps the bounds of the array that it was made from.

import type { BinaryOperator, Expression } from '../sema/tree';
import { isSafePointer } from '../sema/type-relations';
import { sizeOf, type PointerType, type Type } from '../sema/types';
import { enclosingArray } from '../sema/walk';
import type { Context } from './context';
import { convert } from './conversions';
import { valueOf } from './expressions';
import { indexValue, inMemory, memoryOf, placeOf, placeOrNull } from './lvalues';
import { byteSize, elementBytes, load, localAddress, store } from './places';
import type { Words } from './scalars';

/** Taking an element's address does not check its index: `&a[n]` is a valid pointer. */
export function addressOf(cx: Context, operand: Expression, type: Type): Words {
  if (operand.kind === 'dereference') return convert(cx, valueOf(cx, operand.operand), operand.operand.type, type);
  const indexed = operand.kind === 'index' && enclosingArray(operand, type);
  const object = indexed ? memoryOf(cx, operand.base) : inMemory(cx, placeOrNull(cx, operand));
  const base = localAddress(cx, object);
  const address = indexed ? cx.offset(base, elementBytes(cx, object, indexValue(cx, operand.index))) : base;
  if (!isSafePointer(type)) return [address];
  const size = byteSize(cx, object);
  return [address, base, object.nullable ? cx.binary('mul', size, cx.binary('ne', address, 0)) : size];
}

/** `right` is a count of elements, or a pointer to subtract. */
export function pointerArithmetic(
  cx: Context,
  operator: BinaryOperator,
  pointer: Words,
  type: PointerType,
  right: Words,
  rightType: Type,
): Words {
  const size = sizeOf(type.target) || 1;
  if (rightType.kind === 'pointer') {
    const bytes = cx.binary('sub', pointer[0], right[0]);
    return [size & (size - 1) ? cx.binary('divs', bytes, size) : cx.binary('ashr', bytes, Math.log2(size))];
  }
  const count = operator === '-' ? cx.unary('neg', right[0]) : right[0];
  return pointer.with(0, cx.offset(pointer[0], cx.scale(count, size)));
}

export function move(cx: Context, operand: Expression): Words {
  const place = placeOf(cx, operand);
  const pointer = load(cx, place);
  store(
    cx,
    place,
    pointer.map(() => cx.value(0)),
  );
  return pointer;
}
