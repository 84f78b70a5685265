// Builds arithmetic nodes, folding those whose operands are constants. Folding gives what the chip would: integers
// wrap, and a shift by the width or more shifts everything out. What traps at run time is left to do so.

import type { Span } from '../source/span';
import type { BinaryOperator, ComparisonOperator, Expression } from './tree';
import { isArithmetic, sameArithmetic, unqualified, type ArithmeticType } from './type-relations';
import { intType, sizeOf, type FloatingType, type IntegerType, type Type } from './types';

export function wrap(value: bigint, type: IntegerType): bigint {
  if (type.rank === 'bool') return value === 0n ? 0n : 1n;
  return type.signed ? BigInt.asIntN(8 * sizeOf(type), value) : BigInt.asUintN(8 * sizeOf(type), value);
}

export function integer(value: bigint, type: IntegerType, span: Span): Expression {
  return { kind: 'integer', value: wrap(value, type), type, span };
}

export function boolean(value: boolean, span: Span): Expression {
  return { kind: 'integer', value: value ? 1n : 0n, type: intType, span };
}

function floating(value: number, type: FloatingType, span: Span): Expression {
  return { kind: 'floating', value: type.rank === 'float' ? Math.fround(value) : value, type, span };
}

/** Undefined unless the expression is a constant. */
export function truthOf(expression: Expression): boolean | undefined {
  if (expression.kind === 'integer') return expression.value !== 0n;
  return expression.kind === 'floating' ? expression.value !== 0 : undefined;
}

export function convertArithmetic(operand: Expression, to: ArithmeticType, span = operand.span): Expression {
  if (operand.type === to || (isArithmetic(operand.type) && sameArithmetic(operand.type, to))) return operand;
  const type = unqualified(to);
  if (operand.kind === 'integer') {
    if (type.kind === 'integer') return integer(operand.value, type, span);
    return floating(Number(type.rank === 'float' ? roundedToOdd(operand.value) : operand.value), type, span);
  }
  if (operand.kind === 'floating') {
    if (type.kind === 'floating') return floating(operand.value, type, span);
    if (type.rank === 'bool') return integer(operand.value === 0 ? 0n : 1n, type, span);
    if (Number.isFinite(operand.value)) return integer(BigInt(Math.trunc(operand.value)), type, span);
  }
  return { kind: 'convert', operand, type, span };
}

// Keeps a 64-bit value exact in a double, so that going on to `float` rounds only once.
function roundedToOdd(value: bigint): bigint {
  if (value < 0n) return -roundedToOdd(-value);
  return value < 1n << 53n || (value & 0x7ffn) === 0n ? value : (value & ~0x7ffn) | 0x800n;
}

export function unary(operator: '-' | '~' | '!', operand: Expression, type: Type, span: Span): Expression {
  const truth = truthOf(operand);
  if (operator === '!' && truth !== undefined) return boolean(!truth, span);
  if (operand.kind === 'integer' && type.kind === 'integer') {
    return integer(operator === '-' ? -operand.value : ~operand.value, type, span);
  }
  if (operand.kind === 'floating' && type.kind === 'floating') return floating(-operand.value, type, span);
  return { kind: 'unary', operator, operand, type, span };
}

export function binary(
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  type: Type,
  span: Span,
): Expression {
  if (left.kind === 'integer' && right.kind === 'integer' && type.kind === 'integer') {
    const value = foldIntegers(operator, left.value, right.value);
    if (value !== undefined) return integer(value, type, span);
  } else if (left.kind === 'floating' && right.kind === 'floating' && type.kind === 'floating') {
    return floating(foldFloats(operator, left.value, right.value), type, span);
  }
  return { kind: 'binary', operator, left, right, type, span };
}

function foldIntegers(operator: BinaryOperator, a: bigint, b: bigint): bigint | undefined {
  switch (operator) {
    case '+':
      return a + b;
    case '-':
      return a - b;
    case '*':
      return a * b;
    case '/':
      return b === 0n ? undefined : a / b;
    case '%':
      return b === 0n ? undefined : a % b;
    case '<<':
      return a << (b < 0n || b > 64n ? 64n : b);
    case '>>':
      return a >> (b < 0n || b > 64n ? 64n : b);
    case '&':
      return a & b;
    case '|':
      return a | b;
    case '^':
      return a ^ b;
  }
}

function foldFloats(operator: BinaryOperator, a: number, b: number): number {
  if (operator === '+') return a + b;
  if (operator === '-') return a - b;
  return operator === '*' ? a * b : a / b;
}

export function compare(operator: ComparisonOperator, left: Expression, right: Expression, span: Span): Expression {
  if (
    (left.kind === 'integer' && right.kind === 'integer') ||
    (left.kind === 'floating' && right.kind === 'floating')
  ) {
    return boolean(holds(operator, left.value, right.value), span);
  }
  return { kind: 'compare', operator, left, right, type: intType, span };
}

export function holds<Value extends bigint | number>(operator: ComparisonOperator, a: Value, b: Value): boolean {
  switch (operator) {
    case '==':
      return a === b;
    case '!=':
      return a !== b;
    case '<':
      return a < b;
    case '<=':
      return a <= b;
    case '>':
      return a > b;
    case '>=':
      return a >= b;
  }
}
