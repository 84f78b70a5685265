// Coalescing. Values that a phi or a two-address instruction would copy between are joined into a web, the most
// frequent copies first, wherever their live ranges do not meet. A web aims for one register, and has one spill slot.

import { numberTable } from '../../ir/tables';
import { type Code, type CodeBlock, costIn, endOf, UNDEFINED } from '../code';
import { NO_REGISTER, type RegisterSet } from '../registers';
import type { Liveness, Ranges } from './liveness';

/** The tables go by the value that stands for a web. */
export interface Webs {
  /** The value that stands for each value's web. */
  readonly of: number[];
  readonly ranges: (Ranges | undefined)[];
  /** What a register saves, in instructions, against living in memory. */
  readonly weights: Float64Array;
  /** The fixed register that its values most often have to be in, and all those that they ever have to be in. */
  readonly hints: number[];
  readonly wanted: number[];
  /** 1 if it has several values. */
  readonly joined: number[];
}

/** An operand in a fixed register costs a move if it does not cost a load, so keeping it in a register saves little. */
const FIXED_OPERAND = 0.45;

/** The index in `ranges` of the first range that ends at or after a position. */
export function rangeFrom(ranges: Ranges, position: number): number {
  let low = 0;
  let high = ranges.length >> 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[2 * middle + 1] < position) low = middle + 1;
    else high = middle;
  }
  return 2 * low;
}

function overlap(few: Ranges, many: Ranges): boolean {
  for (let index = 0; index < few.length; index += 2) {
    const next = rangeFrom(many, few[index]);
    if (next < many.length && many[next] <= few[index + 1]) return true;
  }
  return false;
}

function absorb(many: Ranges, few: Ranges): void {
  for (let index = 0; index < few.length; index += 2) {
    const next = rangeFrom(many, few[index]);
    if (next && many[next - 1] + 1 === few[index]) many[next - 1] = few[index + 1];
    else many.splice(next, 0, few[index], few[index + 1]);
  }
}

/** The phis of such a block go straight to the result registers, whatever their operands do. */
const onlyReturns = (block: CodeBlock): boolean => block.steps.length === 1 && endOf(block).op === 'return';

export function findWebs(code: Code, liveness: Liveness): Webs {
  const { recipes } = code;
  const count = recipes.length;
  const weights = new Float64Array(count);
  const hints = numberTable(count, NO_REGISTER);
  const hintCosts = new Float64Array(count);
  const wanted = numberTable(count);
  const copies: { readonly to: number; readonly from: number; readonly cost: number }[] = [];

  const hint = (value: number, register: number, set: RegisterSet, cost: number): void => {
    wanted[value] |= set;
    if (cost <= hintCosts[value]) return;
    hints[value] = register;
    hintCosts[value] = cost;
  };
  const weigh = (values: number[], fixed: readonly number[] | undefined, cost: number): void => {
    for (let index = 0; index < values.length; index++) {
      const register = fixed?.[index] ?? NO_REGISTER;
      weights[values[index]] += register === NO_REGISTER ? cost : cost * FIXED_OPERAND;
      if (register !== NO_REGISTER) hint(values[index], register, 1 << register, cost);
    }
  };

  for (const block of code.blocks) {
    const cost = costIn(code, block);
    for (let at = 0; at < block.steps.length; at++) {
      const { defs, uses, constraints } = block.steps[at];
      weigh(defs, constraints?.fixedDefs, cost);
      weigh(uses, constraints?.fixedUses, cost);
      constraints?.ties.forEach((use, def) => {
        if (use >= 0 && !recipes[uses[use]]) copies.push({ to: defs[def], from: uses[use], cost });
      });
    }
    for (const { def, args } of block.phis)
      args.forEach((from, index) => {
        if (from === UNDEFINED || recipes[from]) return;
        const edgeCost = Math.min(cost, costIn(code, block.predecessors[index]));
        if (onlyReturns(block)) hint(from, hints[def], wanted[def], edgeCost);
        else copies.push({ to: def, from, cost: edgeCost });
      });
  }

  const of = numberTable(count);
  for (let value = 0; value < count; value++) of[value] = value;
  const find = (value: number): number => {
    while (of[value] !== value) value = of[value] = of[of[value]];
    return value;
  };
  const ranges = liveness.ranges.slice();
  const joined = numberTable(count);
  for (const { to, from } of copies.sort((a, b) => b.cost - a.cost)) {
    const kept = ranges[find(to)]!.length < ranges[find(from)]!.length ? find(from) : find(to);
    const lost = kept === find(to) ? find(from) : find(to);
    if (kept === lost || overlap(ranges[lost]!, ranges[kept]!)) continue;
    if (!joined[kept]) ranges[kept] = ranges[kept]!.slice();
    absorb(ranges[kept]!, ranges[lost]!);
    ranges[lost] = undefined;
    of[lost] = kept;
    joined[kept] = 1;
    weights[kept] += weights[lost];
    hint(kept, hints[lost], wanted[lost], hintCosts[lost]);
  }
  for (let value = 0; value < count; value++) of[value] = find(value);
  return { of, ranges, weights, hints, wanted, joined };
}
