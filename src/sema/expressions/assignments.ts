// Assignments, compound assignments and increments (A.6.17, A.6.4.1).

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { writtenAlike } from '../alike';
import { convertArithmetic, integer } from '../constants';
import { invalid, type Context } from '../context';
import { expressionErrors as errors } from '../messages/expressions';
import type { BinaryOperator, Expression } from '../tree';
import { computationType, unqualified } from '../type-relations';
import { intType } from '../types';
import { assignable, valueOf } from './conversions';
import { analyseExpression } from './expressions';
import { hasStride, rightOperand } from './operators';
import { analyseTarget } from './places';
import { sourcePointer } from './pointers';

export function analyseAssignment(context: Context, node: syntax.Assignment): Expression {
  const { operator, span } = node;
  const target = analyseTarget(context, node.target);
  const operand = analyseExpression(context, node.value);
  if (operator) return update(context, operator, target, valueOf(context, operand), false, span);
  const value = assignedValue(context, target, operand);
  return value.kind === 'error'
    ? invalid(span)
    : { kind: 'assign', target, value, type: unqualified(target.type), span };
}

export function assignedValue(context: Context, target: Expression, operand: Expression): Expression {
  const { type } = target;
  const value = assignable(context, operand, type, 'assign', 'in this assignment');
  if (type.kind !== 'pointer' || value.kind === 'error') return value;
  // A restricted pointer may move within its object.
  if (type.safety === 'restrict' && !writtenAlike(sourcePointer(value), target))
    return context.fail(errors.reseated(target), target.span);
  return value;
}

export function analyseIncrement(context: Context, { operator, prefix, operand, span }: syntax.Increment): Expression {
  return update(
    context,
    operator === '++' ? '+' : '-',
    analyseTarget(context, operand),
    integer(1n, intType, span),
    !prefix,
    span,
  );
}

export function update(
  context: Context,
  operator: BinaryOperator,
  target: Expression,
  operand: Expression,
  postfix: boolean,
  span: Span,
): Expression {
  const type = unqualified(target.type);
  if (type.kind === 'error' || operand.type.kind === 'error') return invalid(span);
  const computation = computationType(operator, type, operand.type);
  if (computation) {
    return {
      kind: 'update',
      operator,
      target,
      value: rightOperand(context, operator, operand, computation),
      computation,
      postfix,
      type,
      span,
    };
  }
  if (type.kind !== 'pointer' || operand.type.kind !== 'integer' || (operator !== '+' && operator !== '-')) {
    return context.fail(errors.operands(span, operator, type, operand.type), span);
  }
  if (!hasStride(context, type, span)) return invalid(span);
  return {
    kind: 'update',
    operator,
    target,
    value: convertArithmetic(operand, intType),
    computation: type,
    postfix,
    type,
    span,
  };
}
