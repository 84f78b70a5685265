// What a short look at an expression tells about its bits, and which of them its user needs.

import type { Value } from '../../ir/ir';
import type { Builder } from '../builder';

export const isPowerOfTwo = (x: number): boolean => x !== 0 && (x & (x - 1)) === 0;
export const trailingZeros = (x: number): number => (x ? 31 - Math.clz32(x & -x) : 32);
export const lowMask = (bits: number): number => (bits < 32 ? ~(-1 << bits) : -1);
/** The low mask that covers the highest set bit. */
export const covering = (x: number): number => lowMask(32 - Math.clz32(x));

/** The second operand of a binary instruction, if it is a constant. */
export function immediate({ args }: Value): number | undefined {
  const second = args[1];
  return second.op === 'constant' ? second.data : undefined;
}

export const isConstant = (value: Value, number: number): boolean => value.op === 'constant' && value.data === number;

/** A mask outside which the value has only zeros. */
export function possibleBits(value: Value, depth = 4): number {
  if (value.op === 'constant') return value.data;
  if (!depth--) return -1;
  const { args } = value;
  switch (value.op) {
    case 'eq':
    case 'ne':
    case 'lts':
    case 'les':
    case 'ltu':
    case 'leu':
      return 1;
    case 'and':
      return possibleBits(args[0], depth) & possibleBits(args[1], depth);
    case 'or':
    case 'xor':
      return possibleBits(args[0], depth) | possibleBits(args[1], depth);
    case 'add': {
      const either = possibleBits(args[0], depth) | possibleBits(args[1], depth);
      return (covering(either) * 2 + 1) & ~lowMask(trailingZeros(either));
    }
    case 'shl':
      return args[1].op === 'constant' ? possibleBits(args[0], depth) << args[1].data : -1;
    case 'shr':
      return args[1].op === 'constant' ? (possibleBits(args[0], depth) >>> args[1].data) | 0 : -1;
    case 'mul':
      return ~lowMask(trailingZeros(possibleBits(args[0], depth)) + trailingZeros(possibleBits(args[1], depth)));
    case 'clz':
      return 63;
    case 'load':
      return value.data.signed ? -1 : lowMask(8 * value.data.width);
    case 'result':
      return value.data === 1 && (args[0].op === 'ladd' || args[0].op === 'lsub') ? 1 : -1;
    case 'machine':
      return value.data.operation === 'int' || value.data.operation === 'inct' ? 0xff : -1;
    case 'phi':
      // A phi that is still being built lacks operands.
      if (depth < 2 || args.length > 3 || args.length < Math.max(2, value.block!.predecessors.length)) return -1;
      for (let edge = 0; edge < 2 && args.length === 2; edge++) {
        const next = args[edge];
        const step = next.op === 'add' && next.args[0] === value ? immediate(next) : undefined;
        if (step !== undefined) return ~lowMask(trailingZeros(step | possibleBits(args[1 - edge], 1)));
      }
      return args.reduce((bits, operand) => bits | possibleBits(operand, 1), 0);
    default:
      return -1;
  }
}

export const isBoolean = (value: Value): boolean => (possibleBits(value) & ~1) === 0;

/** The fewest low bits from which the value is known to be sign-extended. */
export function signedWidth(value: Value): number {
  if (value.op === 'load' && value.data.signed) return 8 * value.data.width;
  if (value.op === 'sext') return immediate(value) ?? 32;
  if (value.op === 'ashr') return 32 - (immediate(value) ?? 0);
  return Math.min(32, 33 - Math.clz32(possibleBits(value)));
}

/** A value that agrees with `value` in the bits of `needed`, and is cheaper if possible. */
export function narrow(build: Builder, value: Value, needed: number, depth = 3): Value {
  if (!value.block || value.args.length !== 2) return value;
  const [x, y] = value.args;
  if (y.op === 'constant') {
    const redundant =
      (value.op === 'and' && (needed & ~y.data & possibleBits(x)) === 0) ||
      (value.op === 'sext' && (needed & ~lowMask(y.data)) === 0) ||
      ((value.op === 'or' || value.op === 'xor') && (needed & y.data) === 0);
    if (redundant) return build.usedOnce(value) ? narrow(build, x, needed, depth) : x;
  }
  if (!depth-- || !build.usedOnce(value)) return value;
  switch (value.op) {
    case 'add':
    case 'sub':
    case 'mul':
    case 'and':
    case 'or':
    case 'xor': {
      const bits = value.op === 'add' || value.op === 'sub' || value.op === 'mul' ? covering(needed) : needed;
      const left = narrowIfSole(build, x, bits, depth);
      const right = narrowIfSole(build, y, bits, depth);
      return left === x && right === y ? value : build.binary(value.op, left, right);
    }
    case 'shl': {
      const left = narrowIfSole(build, x, y.op === 'constant' ? needed >>> y.data : covering(needed), depth);
      return left === x ? value : build.binary('shl', left, y);
    }
    case 'ashr':
      return y.op === 'constant' && Math.clz32(needed) >= y.data ? build.binary('shr', x, y) : value;
    default:
      return value;
  }
}

/** To bypass an extension that stays for another user would only keep two values alive. */
export function narrowIfSole(build: Builder, value: Value, needed: number, depth = 3): Value {
  return build.usedOnce(value) ? narrow(build, value, needed, depth) : value;
}
