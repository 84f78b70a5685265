// Conversions (A.5): taking a value, converting as if by assignment, and casts.

import type { Span } from '../../source/span';
import { convertArithmetic } from '../constants';
import { invalid, type Context } from '../context';
import { expressionErrors as errors } from '../messages/expressions';
import { warnings } from '../messages/warnings';
import type { Expression } from '../tree';
import {
  findPart,
  isArithmetic,
  isChannel,
  isMovablePointer,
  isOwned,
  isReadOnly,
  isUnsafeResource,
  pointerTo,
  promoted,
  unqualified,
} from '../type-relations';
import { sizeOf, type PointerType, type ResourceType, type Type } from '../types';
import { isLvalue } from './places';
import { assignablePointer, castPointer, isNullPointer, requireUnsafe } from './pointers';
import { resourceMismatch } from './references';

/** How a value is being handed over, which decides what a pointer may be. */
export type Handover = 'initialise' | 'assign' | 'pass' | 'return';

/** Replaces a `const` scalar by its constant. */
export function valueOf(context: Context, expression: Expression): Expression {
  const { type, span } = expression;
  if (expression.kind === 'conditional' && type.kind !== 'array' && !isUnsafeResource(type)) {
    const { whenTrue, whenFalse } = expression;
    if (whenTrue.kind === 'null' || whenFalse.kind === 'null') return context.fail(errors.nullValue(span), span);
  }
  const constant = type.const && expression.kind === 'variable' && context.constants.get(expression.variable);
  return constant ? { ...constant, span } : expression;
}

/** An array as a pointer to its first element; anything else as it is. */
export function decayed(expression: Expression, safety: PointerType['safety'] = 'alias'): Expression {
  const { type, span } = expression;
  return type.kind === 'array'
    ? { kind: 'address', operand: expression, type: pointerTo(type.element, safety), span }
    : expression;
}

export function promote(expression: Expression): Expression {
  return isArithmetic(expression.type) ? convertArithmetic(expression, promoted(expression.type)) : expression;
}

export function converted(operand: Expression, type: Type, span = operand.span): Expression {
  return { kind: 'convert', operand, type: unqualified(type), span };
}

/** `purpose` ends the sentence "cannot convert A to B ...". */
export function assignable(
  context: Context,
  operand: Expression,
  to: Type,
  handover: Handover,
  purpose: string,
): Expression {
  const value = valueOf(context, operand);
  const { type: from, span } = value;
  if (from.kind === 'error' || to.kind === 'error') return invalid(span);
  if (isArithmetic(to) && isArithmetic(from)) {
    if (value.kind === 'integer' && value.value < 0n && to.kind === 'integer' && !to.signed && to.rank !== 'bool') {
      context.report(warnings.negativeToUnsigned(span, value.value, to));
    }
    return convertArithmetic(value, to);
  }
  if (to.kind === 'integer' && to.rank === 'bool' && from.kind === 'pointer') return converted(value, to);
  if (to.kind === 'pointer') return assignablePointer(context, value, to, handover, purpose);
  if (to.kind === 'record' && from.kind === 'record' && to.definition === from.definition) {
    if (mayBeLvalue(value) && findPart(to, isMovablePointer)) return context.fail(errors.needsMove(value), span);
    const restricted = (part: Type): boolean =>
      part.kind === 'pointer' && part.safety === 'restrict' && !isReadOnly(part.target);
    const kept = handover === 'initialise' || handover === 'assign';
    return kept && mayBeLvalue(value) && findPart(to, restricted)
      ? context.fail(errors.copiedRestricted(value), span)
      : value;
  }
  if (to.kind === 'resource' && to.unsafe) {
    if (isNullPointer(value) || (from.kind === 'resource' && !resourceMismatch(from, to))) return converted(value, to);
  }
  return context.fail(errors.mismatch(value, to, purpose), span);
}

function mayBeLvalue(value: Expression): boolean {
  return value.kind === 'conditional' ? mayBeLvalue(value.whenTrue) || mayBeLvalue(value.whenFalse) : isLvalue(value);
}

export function cast(context: Context, operand: Expression, to: Type, span: Span): Expression {
  if (operand.type.kind === 'error' || to.kind === 'error') return invalid(span);
  if (to.kind === 'void') return converted(operand, to, span);
  const value = valueOf(context, operand);
  const from = value.type;
  if (from.kind === 'error') return value;
  if (isArithmetic(to) && isArithmetic(from)) {
    const result = convertArithmetic(value, to, span);
    if (result.kind === 'integer' || result.kind === 'floating') return { ...result, type: unqualified(to), span };
    // Even a cast that changes nothing is not an lvalue.
    return result === value ? converted(value, to, span) : result;
  }
  let result: Expression | undefined;
  if (to.kind === 'pointer') result = castPointer(context, value, to, span);
  else if (to.kind === 'resource') result = castToResource(context, value, to, span);
  else if (to.kind === 'integer' && from.kind === 'array' && mayForge(context, span))
    result = converted(decayed(value, 'unsafe'), to, span);
  else if (to.kind === 'integer' && from.kind === 'pointer') result = converted(value, to, span);
  else if (to.kind === 'integer' && from.kind === 'resource' && (from.unsafe || mayForge(context, span)))
    result = converted(value, to, span);
  return result ?? context.fail(errors.cast(span, from, to), span);
}

/** Whether resources may be treated as the numbers that they are. */
function mayForge(context: Context, span: Span): boolean {
  return context.region.unsafe || span.file.system;
}

function castToResource(context: Context, value: Expression, to: ResourceType, span: Span): Expression | undefined {
  const from = value.type;
  const alike =
    from.kind === 'resource' && (from.resource === to.resource || (isChannel(from) && to.resource === 'chanend'));
  if (!alike && !(from.kind === 'integer' && sizeOf(from) <= 4) && from.kind !== 'null') return undefined;
  if (isOwned(to) && !mayForge(context, span)) {
    if (from.kind !== 'resource' || !from.unsafe) return undefined;
    requireUnsafe(context, span, 'using an unsafe resource');
  }
  return converted(value, to, span);
}
