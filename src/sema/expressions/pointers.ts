// The four kinds of pointer, and what may be copied to each.
//
// A restricted pointer is the only way to its object, and keeps that object. An alias pointer may be copied and
// reseated, but must not outlive its object. A movable pointer has one owner. An unsafe pointer is C's, and can be
// followed only in an unsafe region. What needs to know where a pointer points is left to `check`.

import type { Span } from '../../source/span';
import type { Context } from '../context';
import { expressionErrors as errors } from '../messages/expressions';
import type { Expression } from '../tree';
import { isMovablePointer, isSafePointer, sameStorage, sameType, unqualified } from '../type-relations';
import { innermost, type PointerType, type Type } from '../types';
import { converted, decayed, type Handover } from './conversions';
import { isLvalue } from './places';
import { resourceMismatch } from './references';

export function requireUnsafe(context: Context, span: Span, what: string): void {
  if (!context.region.unsafe) context.report(errors.outsideUnsafe(span, what));
}

export function isNullPointer(value: Expression): boolean {
  if (value.kind === 'convert')
    return value.type.kind === 'pointer' && value.type.target.kind === 'void' && value.operand.kind === 'null';
  return value.kind === 'null' || (value.kind === 'integer' && value.value === 0n);
}

export function nullPointer(type: PointerType, span: Span): Expression {
  return converted({ kind: 'null', type: { kind: 'null' }, span }, type);
}

export function convertPointer(value: Expression, to: PointerType, span = value.span): Expression {
  if (value.kind === 'address') return { ...value, type: unqualified(to), span };
  return sameType(unqualified(value.type), unqualified(to)) ? value : converted(value, to, span);
}

/** Whether pointers to these mix without a cast. As in C compilers, the sign of an integer is let pass. */
export function targetsAgree(from: Type, to: Type): boolean {
  if (from.kind === 'void' || to.kind === 'void') return true;
  if (from.kind === 'integer' && to.kind === 'integer') return sameStorage({ ...from, signed: to.signed }, to);
  if (from.kind === 'resource' && to.kind === 'resource') return !resourceMismatch(from, to);
  return sameStorage(from, to);
}

export function assignablePointer(
  context: Context,
  operand: Expression,
  to: PointerType,
  handover: Handover,
  purpose: string,
): Expression {
  const { span } = operand;
  if (isNullPointer(operand)) return nullPointer(to, span);
  const value = decayed(operand);
  const from = value.type;
  if (from.kind !== 'pointer' || !targetsAgree(from.target, to.target))
    return context.fail(errors.mismatch(operand, to, purpose), span);
  if (innermost(from.target).const && !innermost(to.target).const)
    return context.fail(errors.losesConst(operand, to), span);
  if (to.safety !== 'unsafe') {
    if (from.safety === 'unsafe') return context.fail(errors.unsafeToSafe(value, to), span);
    if (to.safety === 'movable' && !givesOwnership(value, handover)) {
      return context.fail(from.safety === 'movable' ? errors.needsMove(value) : errors.notOwned(value), span);
    }
    if (
      to.safety === 'restrict' &&
      handover === 'initialise' &&
      isLvalue(sourcePointer(value)) &&
      !innermost(to.target).const
    ) {
      return context.fail(errors.copiedRestricted(value), span);
    }
  }
  return convertPointer(value, to);
}

/** Whether a value is a result or a `move`, which no variable still holds. */
export function isHandedOver({ kind }: Expression): boolean {
  return kind === 'move' || kind === 'call' || kind === 'methodCall' || kind === 'builtin';
}

function givesOwnership(value: Expression, handover: Handover): boolean {
  if (value.kind === 'conditional')
    return givesOwnership(value.whenTrue, handover) && givesOwnership(value.whenFalse, handover);
  if (value.kind === 'address') return handover === 'initialise';
  if (value.kind === 'convert') return !isSafePointer(value.operand.type) || givesOwnership(value.operand, handover);
  return isHandedOver(value) && isMovablePointer(value.type);
}

export function castPointer(
  context: Context,
  operand: Expression,
  to: PointerType,
  span: Span,
): Expression | undefined {
  if (isNullPointer(operand)) return nullPointer(to, span);
  const value = decayed(operand);
  const from = value.type;
  if (from.kind !== 'pointer' && from.kind !== 'integer') return undefined;
  if (to.safety !== 'unsafe' && !isSafePointer(from))
    requireUnsafe(context, span, 'making a safe pointer from an unsafe one, or from a number,');
  const result = from.kind === 'pointer' ? convertPointer(value, to, span) : value;
  return result === value ? converted(value, to, span) : result;
}

/** The variable whose pointer a value is derived from by arithmetic and casts. */
export function sourcePointer(value: Expression): Expression {
  if (value.kind === 'binary') return sourcePointer(value.left);
  if (value.kind === 'convert') return sourcePointer(value.operand);
  return value.kind === 'address' && value.operand.kind === 'dereference'
    ? sourcePointer(value.operand.operand)
    : value;
}
