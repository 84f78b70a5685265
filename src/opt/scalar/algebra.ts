// The identities of word arithmetic. Each function gives a simpler or canonical value, or undefined if it has none.
//
// Canonical forms: a constant is the second operand; `x - c` is `x + -c`; a power of two multiplies by `shl`; a
// constant `zext` is an `and`; constant shift counts lie in 1..31.

import type { Value } from '../../ir/ir';
import { binaryOperations, canDivide, isDivision, unaryOperations } from '../../ir/operations';
import type { BinaryOperation, UnaryOperation } from '../../ir/operations';
import type { Builder } from '../builder';
import { immediate, isBoolean, isConstant, isPowerOfTwo, lowMask, narrowIfSole } from './bits';
import { possibleBits, signedWidth, trailingZeros } from './bits';
import { foldComparison } from './comparisons';

export function isCommutative(op: string): boolean {
  return op === 'add' || op === 'mul' || op === 'and' || op === 'or' || op === 'xor' || op === 'eq' || op === 'ne';
}

export function isBinary(op: string): op is BinaryOperation {
  return op === 'add' || op === 'shl' || op in binaryOperations;
}

/** `c` if the value is `op(_, c)`. */
function appliedConstant(value: Value, op: Value['op']): number | undefined {
  return value.op === op ? immediate(value) : undefined;
}

export function foldUnary(build: Builder, op: UnaryOperation, x: Value): Value | undefined {
  if (x.op === 'constant') return build.value(unaryOperations[op](x.data));
  if (x.op === op && op !== 'clz' && op !== 'mkmsk') return x.args[0];
  if (op === 'neg' && x.op === 'sub' && build.usedOnce(x)) return build.binary('sub', x.args[1], x.args[0]);
  return undefined;
}

export function foldOffset(build: Builder, address: Value, distance: Value): Value | undefined {
  if (distance.op !== 'constant') return undefined;
  if (distance.data === 0) return address;
  const earlier = appliedConstant(address, 'offset');
  return earlier === undefined ? undefined : build.offset(address.args[0], earlier + distance.data);
}

export function foldBinary(build: Builder, op: BinaryOperation, x: Value, y: Value): Value | undefined {
  if (x.op === 'constant') {
    if (y.op === 'constant')
      return isDivision(op) && !canDivide(op, x.data, y.data)
        ? undefined
        : build.value(binaryOperations[op](x.data, y.data));
    if (isCommutative(op)) return build.binary(op, y, x);
  }
  switch (op) {
    case 'add':
      return y.op === 'constant' ? addConstant(build, x, y.data) : (add(build, x, y) ?? add(build, y, x));
    case 'sub':
      return subtract(build, x, y);
    case 'mul':
      return y.op === 'constant' ? multiplyByConstant(build, x, y.data) : undefined;
    case 'and':
      if (y.op === 'constant') return mask(build, x, y.data);
      return x === y ? x : (bitwise(build, op, x, y) ?? bitwise(build, op, y, x));
    case 'or':
    case 'xor':
      if (y.op === 'constant') return flipOrSet(build, op, x, y.data);
      if (x === y) return op === 'or' ? x : build.value(0);
      return bitwise(build, op, x, y) ?? bitwise(build, op, y, x);
    case 'shl':
    case 'shr':
    case 'ashr':
      return y.op === 'constant' ? shift(build, op, x, y.data >>> 0) : isConstant(x, 0) ? x : undefined;
    case 'sext':
    case 'zext':
      return y.op === 'constant' ? extend(build, op, x, y.data) : undefined;
    case 'divs':
    case 'divu':
    case 'rems':
    case 'remu':
      return divide(build, op, x, y);
    default:
      return foldComparison(build, op, x, y);
  }
}

function addConstant(build: Builder, x: Value, c: number): Value | undefined {
  if (c === 0) return x;
  const earlier = appliedConstant(x, 'add');
  if (earlier !== undefined) return build.binary('add', x.args[0], earlier + c);
  if (x.op === 'sub' && x.args[0].op === 'constant') return build.binary('sub', x.args[0].data + c, x.args[1]);
  if (x.op === 'not' && c === 1) return build.unary('neg', x.args[0]);
  if (x.op === 'shl' && c === -1 && isConstant(x.args[0], 1)) return build.unary('mkmsk', x.args[1]);
  return undefined;
}

function add(build: Builder, x: Value, y: Value): Value | undefined {
  if (x === y) return build.binary('shl', x, 1);
  if (y.op === 'neg') return build.binary('sub', x, y.args[0]);
  if (y.op === 'sub' && y.args[1] === x) return y.args[0];
  if (y.op !== 'mul' || y.args[0] !== x || !build.usedOnce(y)) return undefined;
  const factor = immediate(y);
  return factor === undefined ? undefined : build.binary('mul', x, factor + 1);
}

function subtract(build: Builder, x: Value, y: Value): Value | undefined {
  if (y.op === 'constant') return build.binary('add', x, -y.data);
  if (x === y) return build.value(0);
  if (y.op === 'neg') return build.binary('add', x, y.args[0]);
  if (x.op === 'constant') {
    if (x.data === 0) return build.unary('neg', y);
    if (x.data === -1) return build.unary('not', y);
    const added = appliedConstant(y, 'add');
    if (added !== undefined && build.usedOnce(y)) return build.binary('sub', x.data - added, y.args[0]);
  }
  if (x.op === 'add' || x.op === 'offset') {
    if (x.args[0] === y) return x.args[1];
    if (x.args[1] === y) return x.args[0];
    if (y.op === x.op && x.args[0] === y.args[0]) return build.binary('sub', x.args[1], y.args[1]);
  }
  if (y.op === 'add' && y.args[0] === x) return build.unary('neg', y.args[1]);
  if (y.op === 'sub' && y.args[0] === x) return y.args[1];
  return undefined;
}

function multiplyByConstant(build: Builder, x: Value, c: number): Value | undefined {
  if (c === 0) return build.value(0);
  if (c === -1) return build.unary('neg', x);
  if (isPowerOfTwo(c)) return build.binary('shl', x, trailingZeros(c));
  const factor = appliedConstant(x, 'mul');
  if (factor !== undefined && build.usedOnce(x)) return build.binary('mul', x.args[0], Math.imul(factor, c));
  const count = appliedConstant(x, 'shl');
  if (count !== undefined && build.usedOnce(x)) return build.binary('mul', x.args[0], c << count);
  return undefined;
}

function mask(build: Builder, x: Value, c: number): Value | undefined {
  const possible = possibleBits(x);
  if ((possible & c) === 0) return build.value(0);
  if ((possible & ~c) === 0) return x;
  const earlier = appliedConstant(x, 'and');
  if (earlier !== undefined) return build.binary('and', x.args[0], earlier & c);
  const narrowed = narrowIfSole(build, x, c);
  return narrowed === x ? undefined : build.binary('and', narrowed, c);
}

function flipOrSet(build: Builder, op: 'or' | 'xor', x: Value, c: number): Value | undefined {
  if (c === 0) return x;
  if (c === -1) return op === 'or' ? build.value(-1) : build.unary('not', x);
  const earlier = appliedConstant(x, op);
  if (earlier !== undefined) return build.binary(op, x.args[0], binaryOperations[op](earlier, c));
  if (op === 'xor' && c === 1 && isBoolean(x)) return build.binary('eq', x, 0);
  // `add` has a form with a small immediate, and these have none.
  if (c > 0 && c < 12 && (possibleBits(x) & c) === 0) return build.binary('add', x, c);
  return undefined;
}

/** Tries `y` as the operand with structure; the caller tries both orders. */
function bitwise(build: Builder, op: 'and' | 'or' | 'xor', x: Value, y: Value): Value | undefined {
  if (y.op === op && (y.args[0] === x || y.args[1] === x)) return op === 'xor' ? y.args[+(y.args[0] === x)] : y;
  if (!build.usedOnce(x) || !build.usedOnce(y)) return undefined;
  if (op === 'and' || x.op !== 'and' || y.op !== 'and') return undefined;
  for (const i of [0, 1]) {
    for (const j of [0, 1]) {
      const [chooser, other] = [x.args[i], y.args[j]];
      const [first, second] = [x.args[1 - i], y.args[1 - j]];
      if (chooser === other) return build.binary('and', chooser, build.binary(op, first, second));
      // Choosing bits from two words takes three instructions rather than four.
      if (other.op === 'not' && other.args[0] === chooser && build.usedOnce(other))
        return build.binary('xor', build.binary('and', build.binary('xor', first, second), chooser), second);
    }
  }
  return undefined;
}

function shift(build: Builder, op: 'shl' | 'shr' | 'ashr', x: Value, count: number): Value | undefined {
  if (count === 0) return x;
  if (count > 31) return op === 'ashr' ? build.binary(op, x, 31) : build.value(0);
  if (op !== 'shl') {
    const possible = possibleBits(x);
    if (possible >>> count === 0) return build.value(0);
    if (op === 'ashr' && possible >= 0) return build.binary('shr', x, count);
  }
  const earlier = appliedConstant(x, op);
  // A `shl` by 1 or 2 may be an index's scaling, which is free as it stands.
  if (earlier !== undefined && (op !== 'shl' || count > 2)) return build.binary(op, x.args[0], earlier + count);
  if (op !== 'shl' && appliedConstant(x, 'shl') === count)
    return build.binary(op === 'shr' ? 'zext' : 'sext', x.args[0], 32 - count);
  if (op === 'shr' && count === 31 && x.op === 'ashr') return build.binary('shr', x.args[0], 31);
  const narrowed = op === 'ashr' ? x : narrowIfSole(build, x, op === 'shl' ? lowMask(32 - count) : ~lowMask(count));
  return narrowed === x ? undefined : build.binary(op, narrowed, count);
}

function extend(build: Builder, op: 'sext' | 'zext', x: Value, bits: number): Value | undefined {
  if (bits <= 0 || bits > 31) return x;
  if (op === 'zext') return build.binary('and', x, lowMask(bits));
  if (signedWidth(x) <= bits) return x;
  const narrowed = narrowIfSole(build, x, lowMask(bits));
  return narrowed === x ? undefined : build.binary('sext', narrowed, bits);
}

function divide(build: Builder, op: 'divs' | 'divu' | 'rems' | 'remu', x: Value, y: Value): Value | undefined {
  if (y.op !== 'constant' || !isPowerOfTwo(y.data)) return undefined;
  if (y.data !== 1 && (op === 'divs' || op === 'rems')) return undefined;
  return op === 'divs' || op === 'divu'
    ? build.binary('shr', x, trailingZeros(y.data))
    : build.binary('and', x, y.data - 1);
}
