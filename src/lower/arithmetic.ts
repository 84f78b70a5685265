// Operators on arithmetic values: one instruction for a word, a few for `long long`, a call for floating point.

import type { Value } from '../ir/ir';
import type { BinaryOperation } from '../ir/operations';
import type { BinaryOperator, ComparisonOperator } from '../sema/tree';
import { sizeOf, type Type } from '../sema/types';
import type { Context } from './context';
import { isSigned, type Words } from './scalars';

/** For unsigned and for signed operands. */
const wordOperations: Record<BinaryOperator, readonly [BinaryOperation, BinaryOperation]> = {
  '+': ['add', 'add'],
  '-': ['sub', 'sub'],
  '*': ['mul', 'mul'],
  '/': ['divu', 'divs'],
  '%': ['remu', 'rems'],
  '<<': ['shl', 'shl'],
  '>>': ['shr', 'ashr'],
  '&': ['and', 'and'],
  '|': ['or', 'or'],
  '^': ['xor', 'xor'],
};

const floatingOperations: Partial<Record<BinaryOperator, string>> = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' };
const floatingComparisons = { '==': 'eq', '!=': 'ne', '<': 'lt', '<=': 'le', '>': 'gt', '>=': 'ge' } as const;

/** The letters by which helpers' names tell operand types apart. */
export function helperMode(type: Type): string {
  return (sizeOf(type) > 4 ? 'd' : 's') + (type.kind === 'floating' ? 'f' : 'i');
}

export function arithmetic(cx: Context, operator: BinaryOperator, x: Words, y: Words, type: Type): Words {
  if (type.kind === 'floating')
    return cx.call(`__${floatingOperations[operator]}${helperMode(type)}3`, [...x, ...y], x.length);
  const signed = isSigned(type);
  const operation = wordOperations[operator][+signed];
  if (x.length === 1) return [cx.binary(operation, x[0], y[0])];
  switch (operator) {
    case '+':
    case '-': {
      const step = operator === '+' ? 'ladd' : 'lsub';
      const [low, carry] = cx.wide(step, x[0], y[0], 0);
      return [low, cx.wide(step, x[1], y[1], carry)[0]];
    }
    case '*':
      return multiplyWide(cx, x, y);
    case '/':
    case '%':
      return cx.call(`__${signed ? '' : 'u'}${operator === '/' ? 'div' : 'mod'}di3`, [...x, ...y], 2);
    case '<<':
      return shiftWide(cx, x, y[0], 'shl', 'shr');
    case '>>':
      return shiftWide(cx, x.toReversed(), y[0], operation, 'shl').reverse();
    default:
      return x.map((word, i) => cx.binary(operation, word, y[i]));
  }
}

function isSignExtended([low, high]: Words): boolean {
  if (low.op === 'constant') return high.op === 'constant' && high.data === low.data >> 31;
  return high.op === 'ashr' && high.args[0] === low && high.args[1].op === 'constant' && high.args[1].data === 31;
}

function multiplyWide(cx: Context, x: Words, y: Words): Words {
  if (isSignExtended(x) && isSignExtended(y)) return cx.wide('maccs', 0, 0, x[0], y[0]);
  const [low, high] = cx.wide('lmul', x[0], y[0], 0, 0);
  const cross = (sum: Value, a: Value, b: Value): Value =>
    b === cx.value(0) ? sum : cx.binary('add', sum, cx.binary('mul', a, b));
  return [low, cross(cross(high, x[0], y[1]), y[0], x[1])];
}

/** Shifts bits from `from` into `into`. It needs no branch, because XS1's shifts by 32 or more give zero. */
function shiftWide(
  cx: Context,
  [from, into]: Words,
  count: Value,
  shift: BinaryOperation,
  back: BinaryOperation,
): Words {
  const beyond = cx.binary('sub', count, 32);
  const shifted = cx.binary(shift, from, count);
  if (beyond.op === 'constant' && beyond.data >= 0)
    return [shift === 'ashr' ? shifted : cx.value(0), cx.binary(shift, from, beyond)];
  const kept = cx.binary(shift === 'ashr' ? 'shr' : shift, into, count);
  const near = cx.binary('or', kept, cx.binary(back, from, cx.binary('sub', 32, count)));
  if (beyond.op === 'constant') return [shifted, near];
  let far = cx.binary(shift, from, beyond);
  if (shift === 'ashr') far = cx.binary('and', far, cx.unary('not', cx.binary('ashr', beyond, 31)));
  return [shifted, cx.binary('or', near, far)];
}

export function negate(cx: Context, x: Words, type: Type): Words {
  if (type.kind === 'floating') return x.with(-1, cx.binary('xor', x[x.length - 1], 1 << 31));
  return x.length === 1 ? [cx.unary('neg', x[0])] : arithmetic(cx, '-', [cx.value(0), cx.value(0)], x, type);
}

function compareWords(cx: Context, operator: ComparisonOperator, x: Value, y: Value, signed: boolean): Value {
  if (operator === '==' || operator === '!=') return cx.binary(operator === '==' ? 'eq' : 'ne', x, y);
  const operation = operator.length === 1 ? (signed ? 'lts' : 'ltu') : signed ? 'les' : 'leu';
  return operator[0] === '<' ? cx.binary(operation, x, y) : cx.binary(operation, y, x);
}

export function compare(cx: Context, operator: ComparisonOperator, x: Words, y: Words, type: Type): Value {
  if (type.kind === 'floating') {
    const [order] = cx.call(`__${floatingComparisons[operator]}${helperMode(type)}2`, [...x, ...y], 1);
    return compareWords(cx, operator, order, cx.value(0), true);
  }
  if (type.kind !== 'integer' || x.length === 1) return compareWords(cx, operator, x[0], y[0], isSigned(type));
  const low = compareWords(cx, operator, x[0], y[0], false);
  if (operator === '!=') return cx.binary('or', low, cx.binary('ne', x[1], y[1]));
  const decidedByLow = cx.binary('and', low, cx.binary('eq', x[1], y[1]));
  if (operator === '==') return decidedByLow;
  return cx.binary('or', decidedByLow, compareWords(cx, operator[0] === '<' ? '<' : '>', x[1], y[1], type.signed));
}
