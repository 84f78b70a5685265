// The identities of comparisons. A comparison with a constant is made strict, since XS1 has only `<` and `==`.

import type { Value } from '../../ir/ir';
import type { Builder } from '../builder';
import { immediate, isBoolean, isConstant, isPowerOfTwo, possibleBits } from './bits';

export type Comparison = 'eq' | 'ne' | 'lts' | 'les' | 'ltu' | 'leu';

export function isComparison(op: string): op is Comparison {
  return op === 'eq' || op === 'ne' || op === 'lts' || op === 'les' || op === 'ltu' || op === 'leu';
}

/** `op(x, y)` is false just when `opposites[op](y, x)` is true. */
export const opposites = { eq: 'ne', ne: 'eq', lts: 'les', les: 'lts', ltu: 'leu', leu: 'ltu' } as const;

export function foldComparison(build: Builder, op: Comparison, x: Value, y: Value): Value | undefined {
  if (x === y) return build.value(+(op === 'eq' || op === 'les' || op === 'leu'));
  if (op === 'eq' || op === 'ne') return y.op === 'constant' ? equalsConstant(build, op, x, y.data) : undefined;
  const signed = op === 'lts' || op === 'les';
  const least = signed ? -0x80000000 : 0;
  const most = (least - 1) | 0;
  if (op === 'les' || op === 'leu') {
    if (isConstant(x, least) || isConstant(y, most)) return build.value(1);
    if (y.op === 'constant') return build.binary(opposites[op], x, y.data + 1);
    return x.op === 'constant' ? build.binary(opposites[op], x.data - 1, y) : undefined;
  }
  if (isConstant(y, least) || isConstant(x, most)) return build.value(0);
  if (signed) return undefined;
  if (isConstant(x, 0)) return build.binary('ne', y, 0);
  if (isConstant(y, 1)) return build.binary('eq', x, 0);
  return y.op === 'constant' && possibleBits(x) >>> 0 < y.data >>> 0 ? build.value(1) : undefined;
}

function equalsConstant(build: Builder, op: 'eq' | 'ne', x: Value, c: number): Value | undefined {
  if ((c & ~possibleBits(x)) !== 0) return build.value(+(op === 'ne'));
  if (isBoolean(x)) {
    if ((op === 'eq') === (c === 1)) return x;
    if (c === 1) return build.binary('eq', x, 0);
    if (isComparison(x.op) && build.usedOnce(x)) return build.binary(opposites[x.op], x.args[1], x.args[0]);
  }
  if (c === 0 && plainCondition(build, x) !== x) return build.binary(op, plainCondition(build, x), 0);
  if (!build.usedOnce(x)) return undefined;
  if (c === 0 && x.op === 'xor') return build.binary(op, x.args[0], x.args[1]);
  const added = x.op === 'add' && c !== 0 ? immediate(x) : undefined;
  return added === undefined ? undefined : build.binary(op, x.args[0], c - added);
}

/** The plainest value that is zero just when `condition` is. */
export function plainCondition(build: Builder, condition: Value): Value {
  const isDisplaced = condition.op === 'offset' && condition.args[1].op === 'constant';
  const object = isDisplaced ? condition.args[0] : condition;
  if (object.op === 'slot' || object.op === 'symbol') return build.value(1);
  const modulus = condition.op === 'rems' ? immediate(condition) : undefined;
  if (modulus !== undefined && isPowerOfTwo(modulus)) return build.binary('and', condition.args[0], modulus - 1);
  const tests = condition.op === 'neg' || (condition.op === 'ne' && isConstant(condition.args[1], 0));
  return tests ? plainCondition(build, condition.args[0]) : condition;
}

/** A cheaper value that is zero just when `condition` is not, if there is one. */
export function invertedCondition(build: Builder, condition: Value): Value | undefined {
  const { op, args } = condition;
  if (op === 'eq' && isConstant(args[1], 0)) return args[0];
  // With the constant always on the right, a test and its opposite are one value.
  const isReversed = (op === 'lts' || op === 'ltu') && args[0].op === 'constant' && args[1].op !== 'constant';
  return op === 'ne' || op === 'les' || op === 'leu' || isReversed
    ? build.binary(opposites[op], args[1], args[0])
    : undefined;
}
