// Divides by a constant through a multiplication, after Granlund and Montgomery (1994). XS1 multiplies in one cycle
// and divides in 32.

import type { Instruction, Value } from '../../ir/ir';
import { isDivision } from '../../ir/operations';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import type { Unit } from '../unit';
import { immediate, isPowerOfTwo, trailingZeros } from './bits';

const word = (number: bigint): number => Number(BigInt.asIntN(32, number));

/** The least shift at which a 32-bit reciprocal, rounded up, is exact for dividends up to `most`. */
function reciprocal(divisor: number, most: number): { multiplier: number; shift: number } | undefined {
  for (let shift = 0; 2 ** shift < divisor; shift++) {
    const scale = 1n << BigInt(32 + shift);
    const multiplier = scale / BigInt(divisor) + 1n;
    if ((multiplier * BigInt(divisor) - scale) * BigInt(most) < scale) return { multiplier: word(multiplier), shift };
  }
  return undefined;
}

function divideUnsigned(build: Builder, x: Value, divisor: number, most: number): Value {
  if (most < 2 * divisor) return build.binary('leu', divisor, x);
  const exact = reciprocal(divisor, most);
  if (exact) return build.binary('shr', build.wide('lmul', x, exact.multiplier, 0, 0)[1], exact.shift);
  // Where rounding up is too coarse, rounding down is fine enough for x + 1, which `lmul` gives without overflow.
  const shift = 31 - Math.clz32(divisor);
  const multiplier = word((1n << BigInt(32 + shift)) / BigInt(divisor));
  return build.binary('shr', build.wide('lmul', x, multiplier, multiplier, 0)[1], shift);
}

/** What a negative dividend needs added so that a shift rounds it towards zero. */
function bias(build: Builder, x: Value, divisor: number): Value {
  return build.binary('and', build.binary('ashr', x, 31), divisor - 1);
}

function divideSigned(build: Builder, x: Value, divisor: number): Value {
  if (isPowerOfTwo(divisor)) {
    const rounded =
      divisor === 2
        ? build.binary('sub', x, build.binary('ashr', x, 31))
        : build.binary('add', x, bias(build, x, divisor));
    return build.binary('ashr', rounded, trailingZeros(divisor));
  }
  const { multiplier, shift } = reciprocal(divisor, 2 ** 31)!;
  const [, high] = build.wide('maccs', 0, multiplier < 0 ? x : 0, x, multiplier);
  return build.binary('sub', build.binary('ashr', high, shift), build.binary('ashr', x, 31));
}

function expand({ facts }: Unit, build: Builder, node: Instruction): Value | undefined {
  const { op, args } = node;
  const [x] = args;
  const operand = isDivision(op) ? immediate(node) : undefined;
  if (operand === undefined) return undefined;
  const signed = op === 'divs' || op === 'rems';
  const divisor = signed ? Math.abs(operand) : operand >>> 0;
  if (divisor < 2 || (!signed && isPowerOfTwo(operand))) return undefined;

  if (op === 'rems' && isPowerOfTwo(divisor | 0)) {
    const added = bias(build, x, divisor);
    return build.binary('sub', build.binary('and', build.binary('add', x, added), divisor - 1), added);
  }
  const range = facts.ranges.get(node)?.range;
  const quotient = signed
    ? divideSigned(build, x, divisor)
    : divideUnsigned(build, x, divisor, range && range.low >= 0 ? range.high : 0xffffffff);
  if (op === 'rems' || op === 'remu') return build.binary('sub', x, build.binary('mul', quotient, divisor));
  return signed && operand < 0 ? build.unary('neg', quotient) : quotient;
}

export function expandDivisions(unit: Unit): boolean {
  const { fn } = unit;
  const blocks = fn.blocks.filter(({ instructions }) => instructions.some(({ op }) => isDivision(op)));
  if (!blocks.length) return false;
  const replacements = new Replacements(fn);
  const build = new Builder(fn, fn.blocks[0]);
  for (const block of blocks) {
    for (const node of build.refill(block)) {
      build.span = node.span;
      const value = expand(unit, build, node);
      if (value) replacements.set(node, value);
      else build.append(node);
    }
  }
  return replacements.apply();
}
