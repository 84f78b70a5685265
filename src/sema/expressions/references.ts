// What may be bound to a reference, an array parameter or a resource parameter (A.6.3.2).

import { invalid, type Context } from '../context';
import { expressionErrors as errors, type BindingRule, type Receiver } from '../messages/expressions';
import type { Expression } from '../tree';
import { isArithmetic, referent, sameStorage } from '../type-relations';
import { innermost, type ResourceType, type Type } from '../types';
import { assignable, converted } from './conversions';
import { dereference, isLvalue, isReplicatorIndex } from './places';
import { isNullPointer, requireUnsafe } from './pointers';

/** Only `inCall` may a `const` reference take a value that is not in a variable, or rows be compared at run time. */
export function bindReference(
  context: Context,
  operand: Expression,
  to: Type,
  receiver: Receiver,
  inCall: boolean,
): Expression {
  const { span } = operand;
  const target = referent(to);
  if (operand.type.kind === 'error' || innermost(target).kind === 'error') return invalid(span);
  const nullable = 'nullable' in to && to.nullable;
  // Old code passes `NULL`, or 0, for a nullable array.
  if (operand.type.kind === 'null' || (nullable && target.kind === 'array' && isNullPointer(operand))) {
    return nullable
      ? { kind: 'null', type: { kind: 'null' }, span }
      : context.fail(errors.bindingNull(span, receiver), span);
  }
  const value = adapt(context, operand, target);
  const rule = mismatch(value.type, target, inCall);
  const lvalue = isLvalue(value) || value.type.kind === 'resource';
  if (inCall && target.const && isArithmetic(target) && isArithmetic(value.type) && (rule || !lvalue)) {
    return assignable(context, value, target, 'pass', `for ${receiver.description}`);
  }
  if (rule === 'const' && isReplicatorIndex(context, value))
    return context.fail(errors.unchangeable(value, 'index'), span);
  if (rule)
    return context.fail(
      errors.binding(operand, to, receiver, operand.kind === 'address' && rule === 'type' ? 'pointer' : rule),
      span,
    );
  if (!lvalue && !(inCall && innermost(target).const)) return context.fail(errors.bindingValue(span, receiver), span);
  return value;
}

/** A pointer may stand for the array that starts where it points, and an unsafe resource for a safe one. */
function adapt(context: Context, value: Expression, target: Type): Expression {
  const { type, span } = value;
  if (type.kind === 'pointer' && target.kind === 'array') {
    const element = type.target.kind === 'void' ? target.element : type.target;
    return dereference(context, value, span, { kind: 'array', element, length: target.length });
  }
  if (type.kind !== 'resource' || !type.unsafe || target.kind !== 'resource' || target.unsafe) return value;
  requireUnsafe(context, span, 'using an unsafe resource');
  return converted(value, { ...type, unsafe: false });
}

function mismatch(from: Type, to: Type, inCall: boolean): BindingRule | undefined {
  if (from.kind !== 'array' || to.kind !== 'array') return elementMismatch(from, to, inCall);
  return (
    elementMismatch(from.element, to.element, inCall) ??
    ((from.length ?? Infinity) < (to.length ?? 0) ? 'length' : undefined)
  );
}

function elementMismatch(from: Type, to: Type, inCall: boolean): BindingRule | undefined {
  let rule: BindingRule | undefined;
  if (from.kind === 'array' && to.kind === 'array') {
    const fits = from.length === undefined || to.length === undefined ? inCall : from.length === to.length;
    return fits ? elementMismatch(from.element, to.element, inCall) : 'type';
  }
  if (from.kind === 'resource' && to.kind === 'resource')
    rule = !from.unsafe === !to.unsafe ? resourceMismatch(from, to) : 'type';
  else if (from.kind === 'interface' && to.kind === 'interface' && from.definition === to.definition) {
    if (from.end !== 'connection' && from.end !== to.end) rule = 'end';
  } else if (!sameStorage(from, to)) rule = 'type';
  return rule ?? (from.const && !to.const ? 'const' : undefined);
}

export function resourceMismatch(from: ResourceType, to: ResourceType): BindingRule | undefined {
  if (from.resource !== to.resource && !(from.resource === 'chan' && to.resource === 'chanend')) return 'type';
  if (!from.streaming !== !to.streaming) return 'streaming';
  // A plain `void port` takes any port.
  if (to.direction === 'void' && !to.buffered && !to.transferWidth) return undefined;
  if (from.direction && from.direction !== to.direction && to.direction !== 'void')
    return from.direction === 'void' ? 'void' : 'direction';
  if (!from.buffered !== !to.buffered) return 'buffered';
  return from.transferWidth && to.transferWidth && from.transferWidth !== to.transferWidth ? 'width' : undefined;
}
