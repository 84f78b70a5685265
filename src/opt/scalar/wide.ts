// The identities of the double-word instructions, including the fusing of a product and a sum into `maccs`.

import type { Instruction, Value } from '../../ir/ir';
import { wideOperations } from '../../ir/operations';
import type { WideOperation } from '../../ir/operations';
import type { Builder } from '../builder';
import { isConstant } from './bits';

const isZero = (value: Value): boolean => isConstant(value, 0);

/** The instruction of which `value` is result number `index`. */
function producer(value: Value, index: number): Value | undefined {
  return value.op === 'result' && value.data === index ? value.args[0] : undefined;
}

/** Adds the double word `low`, `high` to the product whose halves are the other two, in one instruction. */
function accumulate(build: Builder, low: Value, high: Value, lowHalf: Value, highHalf: Value): Value[] | undefined {
  const product = producer(lowHalf, 0);
  if (!product || product !== producer(highHalf, 1)) return undefined;
  const [a, b, c, d] = product.args;
  if (product.op === 'lmul') {
    if (!isZero(c) || !isZero(d)) return undefined;
    return isZero(high) ? build.wide('lmul', a, b, low, 0) : build.wide('maccu', low, high, a, b);
  }
  if ((product.op !== 'maccs' && product.op !== 'maccu') || !isZero(a) || !isZero(b)) return undefined;
  return build.wide(product.op, low, high, c, d);
}

/**
 * For the `ladd` of two high words whose carry in comes from the `ladd` of the low words: gives that first `ladd`,
 * and both words of the sum, if one addend is a product.
 */
export function fuseProduct(build: Builder, upper: Instruction): { lower: Value; sum: Value[] } | undefined {
  const lower = upper.op === 'ladd' ? producer(upper.args[2], 1) : undefined;
  if (lower?.op !== 'ladd' || !isZero(lower.args[2]) || lower.block !== upper.block) return undefined;
  const [xLow, yLow] = lower.args;
  const [xHigh, yHigh] = upper.args;
  const sum = accumulate(build, xLow, xHigh, yLow, yHigh) ?? accumulate(build, yLow, yHigh, xLow, xHigh);
  return sum && { lower, sum };
}

/** Gives values for the results. With `secondUnused` there need be none for the second. */
export function foldWide(build: Builder, op: WideOperation, args: Value[], secondUnused: boolean): Value[] | undefined {
  if (args.every((operand) => operand.op === 'constant'))
    return wideOperations[op].evaluate(args.map(({ data }) => data as number))?.map((word) => build.value(word));
  const [x, y, z, w] = args;
  switch (op) {
    case 'ladd':
    case 'lsub':
      if (isZero(y) && isZero(z)) return [x, y];
      if (op === 'ladd' && isZero(x) && isZero(z)) return [y, x];
      if (!secondUnused) return undefined;
      if (isZero(z)) return [build.binary(op === 'ladd' ? 'add' : 'sub', x, y)];
      if (z.op !== 'result' || z.data !== 1 || z.args[0].op !== op) return undefined;
      if (isZero(y)) return [build.binary(op === 'ladd' ? 'add' : 'sub', x, z)];
      return op === 'ladd' && isZero(x) ? [build.binary('add', y, z)] : undefined;
    case 'lmul':
      if (!secondUnused || !isZero(w)) return undefined;
      return [build.binary('add', build.binary('mul', x, y), z)];
    case 'maccs':
    case 'maccu':
      if (isZero(z) || isZero(w)) return [x, y];
      return secondUnused ? [build.binary('add', x, build.binary('mul', z, w))] : undefined;
    default:
      return undefined;
  }
}
