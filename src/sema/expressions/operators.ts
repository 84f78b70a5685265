// Unary and binary operators (A.6.4 to A.6.15), on numbers and on pointers.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { binary, boolean, compare, convertArithmetic, integer, truthOf, unary } from '../constants';
import { invalid, type Context } from '../context';
import { expressionErrors as errors } from '../messages/expressions';
import { warnings } from '../messages/warnings';
import type { BinaryOperator, ComparisonOperator, Expression } from '../tree';
import {
  commonType,
  computationType,
  isArithmetic,
  isComplete,
  isUnsafeResource,
  pointerTo,
  promoted,
  type ArithmeticType,
} from '../type-relations';
import { intType, sizeOf, unsignedType, type PointerType } from '../types';
import { converted, decayed, promote, valueOf } from './conversions';
import { analyseExpression, analyseUnless, refuseOperand, requireScalar, withoutParentheses } from './expressions';
import { addressOf, analyseIndex, dereference } from './places';
import { isNullPointer, nullPointer, targetsAgree } from './pointers';

export function analyseUnary(context: Context, { operator, operand: node, span }: syntax.Unary): Expression {
  const inner = withoutParentheses(node);
  const operand =
    operator === '&' && inner.kind === 'index' ? analyseIndex(context, inner, true) : analyseExpression(context, node);
  if (operator === '&') return addressOf(context, operand, span);
  if (operator === '*') return dereference(context, decayed(operand), span);
  if (operator === '!') {
    const value = requireScalar(context, operand, "'!'");
    return value.kind === 'error' ? value : unary('!', value, intType, span);
  }
  if (operator === '~' ? operand.type.kind !== 'integer' : !isArithmetic(operand.type)) {
    return refuseOperand(context, operand, `'${operator}'`, operator === '~' ? 'an integer' : 'a number');
  }
  // A decimal above INT_MAX is unsigned, but its negation is meant to be negative.
  if (
    operator === '-' &&
    node.kind === 'integer' &&
    node.decimal &&
    !node.unsigned &&
    node.longs < 2 &&
    node.value >> 31n === 1n
  ) {
    return integer(
      -node.value,
      node.value === 1n << 31n ? intType : { kind: 'integer', rank: 'long long', signed: true },
      span,
    );
  }
  const value = promote(valueOf(context, operand));
  if (operator === '+')
    return value.kind === 'integer' || value.kind === 'floating' ? value : converted(value, value.type, span);
  return unary(operator, value, isArithmetic(value.type) ? promoted(value.type) : value.type, span);
}

export function analyseBinary(context: Context, node: syntax.Binary): Expression {
  // A long chain leans left; it is walked without recursion.
  const chain = [node];
  for (let { left } = node; left.kind === 'binary'; left = left.left) chain.push(left);
  let result = analyseExpression(context, chain[chain.length - 1].left);
  for (let link = chain.pop(); link; link = chain.pop()) result = applyBinary(context, link, result);
  return result;
}

function applyBinary(context: Context, node: syntax.Binary, first: Expression): Expression {
  const { operator, operatorSpan, span } = node;
  warnOfPrecedence(context, operator, node.left);
  warnOfPrecedence(context, operator, node.right);
  if (operator === '&&' || operator === '||') return logical(context, operator, first, node.right, span);
  const left = valueOf(context, first);
  const right = valueOf(context, analyseExpression(context, node.right));
  if (left.type.kind === 'error' || right.type.kind === 'error') return invalid(span);
  const result = isComparison(operator)
    ? comparison(context, operator, left, right, span)
    : arithmetic(context, operator, left, right, span);
  return result ?? context.fail(errors.operands(operatorSpan, operator, left.type, right.type), span);
}

function isComparison(operator: syntax.BinaryOperator): operator is ComparisonOperator {
  return (
    operator === '<' ||
    operator === '>' ||
    operator === '==' ||
    operator === '!=' ||
    operator === '<=' ||
    operator === '>='
  );
}

function warnOfPrecedence(context: Context, outer: syntax.BinaryOperator, operand: syntax.Expression): void {
  if (operand.kind !== 'binary') return;
  const inner = operand.operator;
  const additive = inner === '+' || inner === '-';
  let confusing = false;
  if (outer === '||') confusing = inner === '&&';
  else if (outer === '<<' || outer === '>>') confusing = additive;
  else if (outer === '&' || outer === '^' || outer === '|') {
    confusing = additive || isComparison(inner) || (inner !== outer && (inner === '&' || inner === '^'));
  } else if (isComparison(outer) && isComparison(inner)) context.report(warnings.chainedComparison(operand.span));
  if (confusing) context.report(warnings.precedence(operand.span, inner, outer));
}

function logical(
  context: Context,
  operator: '&&' | '||',
  first: Expression,
  node: syntax.Expression,
  span: Span,
): Expression {
  const left = requireScalar(context, first, `'${operator}'`);
  const truth = truthOf(left);
  const settled = truth === (operator === '||');
  const right = requireScalar(context, analyseUnless(context, settled, node), `'${operator}'`);
  if (left.kind === 'error' || right.kind === 'error') return invalid(span);
  const result = settled ? truth : truth === undefined ? undefined : truthOf(right);
  return result === undefined ? { kind: 'logical', operator, left, right, type: intType, span } : boolean(result, span);
}

export function rightOperand(
  context: Context,
  operator: BinaryOperator,
  right: Expression,
  type: ArithmeticType,
): Expression {
  if (operator === '<<' || operator === '>>') return promote(right);
  const operand = convertArithmetic(right, type);
  if (
    (operator === '/' || operator === '%') &&
    operand.kind === 'integer' &&
    operand.value === 0n &&
    !context.region.dead
  ) {
    context.report(warnings.divisionByZero(right.span));
  }
  return operand;
}

function arithmetic(
  context: Context,
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  const type = computationType(operator, left.type, right.type);
  if (type)
    return binary(operator, convertArithmetic(left, type), rightOperand(context, operator, right, type), type, span);
  if (operator !== '+' && operator !== '-') return undefined;
  const [a, b] = [decayed(left), decayed(right)];
  if (a.type.kind === 'pointer' && b.type.kind === 'integer') return offsetPointer(context, operator, a, b, span);
  if (operator === '+')
    return a.type.kind === 'integer' && b.type.kind === 'pointer' ? offsetPointer(context, '+', b, a, span) : undefined;
  if (a.type.kind !== 'pointer' || b.type.kind !== 'pointer' || sizeOf(a.type.target) !== sizeOf(b.type.target))
    return undefined;
  if (!hasStride(context, a.type, span)) return invalid(span);
  return targetsAgree(a.type.target, b.type.target)
    ? { kind: 'binary', operator, left: a, right: b, type: intType, span }
    : undefined;
}

export function hasStride(context: Context, { target }: PointerType, span: Span): boolean {
  if (!isComplete(target)) context.report(errors.unknownSize(span, target));
  return isComplete(target);
}

/** A pointer that is worked out from a safe one is an alias of it. */
export function offsetPointer(
  context: Context,
  operator: '+' | '-',
  left: Expression,
  count: Expression,
  span: Span,
): Expression {
  if (left.type.kind !== 'pointer' || !hasStride(context, left.type, span)) return invalid(span);
  const type = pointerTo(left.type.target, left.type.safety === 'unsafe' ? 'unsafe' : 'alias');
  return { kind: 'binary', operator, left, right: convertArithmetic(count, intType), type, span };
}

function comparison(
  context: Context,
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  span: Span,
): Expression | undefined {
  if (isArithmetic(left.type) && isArithmetic(right.type)) {
    const type = commonType(left.type, right.type);
    warnOfComparison(context, operator, left, right, type, span);
    return compare(operator, convertArithmetic(left, type), convertArithmetic(right, type), span);
  }
  if (isUnsafeResource(left.type) || isUnsafeResource(right.type)) {
    const comparable = [left, right].every((side) => isUnsafeResource(side.type) || isNullPointer(side));
    if (!comparable || (operator !== '==' && operator !== '!=')) return undefined;
    return compare(operator, converted(left, unsignedType), converted(right, unsignedType), span);
  }
  if (left.type.kind !== 'pointer' && right.type.kind !== 'pointer') return undefined;
  let [a, b] = [decayed(left), decayed(right)];
  if (a.type.kind === 'pointer' && isNullPointer(b)) b = nullPointer(a.type, b.span);
  else if (b.type.kind === 'pointer' && isNullPointer(a)) a = nullPointer(b.type, a.span);
  if (a.type.kind !== 'pointer' || b.type.kind !== 'pointer' || !targetsAgree(a.type.target, b.type.target))
    return undefined;
  return compare(operator, a, b, span);
}

function warnOfComparison(
  context: Context,
  operator: ComparisonOperator,
  left: Expression,
  right: Expression,
  type: ArithmeticType,
  span: Span,
): void {
  if (type.kind === 'floating') {
    if (operator === '==' || operator === '!=') context.report(warnings.floatEquality(span));
    return;
  }
  if (type.signed || context.region.dead || (left.kind === 'integer' && right.kind === 'integer')) return;
  if (mayBeNegative(left) || mayBeNegative(right)) context.report(warnings.signCompare(span));
  const zero = operator === '<' || operator === '>=' ? right : operator === '>' || operator === '<=' ? left : undefined;
  if (zero && truthOf(zero) === false) context.report(warnings.unsignedAgainstZero(span, operator.length === 2));
}

function mayBeNegative(value: Expression): boolean {
  if (value.kind === 'integer') return value.value < 0n;
  return value.type.kind === 'integer' && value.type.signed && value.kind !== 'compare' && value.kind !== 'logical';
}
