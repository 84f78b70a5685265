// Makes one unsigned comparison of the two that keep a value between constants, as in `x < 0 || y < 0 || x >= 40`.

import { edgeValues } from '../../ir/control-flow';
import { hasEffect } from '../../ir/effects';
import type { Block } from '../../ir/ir';
import { Builder } from '../builder';
import type { Unit } from '../unit';

/** How many tests may follow the first of a pair. */
const reach = 4;

/** The constant that a block's branch tests a value to be below. */
function limitOf({ terminator: { op, args } }: Block): number | undefined {
  if (op !== 'branch' || (args[0].op !== 'lts' && args[0].op !== 'ltu')) return undefined;
  const limit = args[0].args[1];
  return limit.op !== 'constant' ? undefined : args[0].op === 'ltu' ? limit.data >>> 0 : limit.data;
}

/** A later test of the same value's other end. Control that passes `first` gets there, or leaves by the same `side`. */
function partnerOf(first: Block, side: number): Block | undefined {
  const [{ op, args }] = first.terminator.args;
  const out = first.successors[side];
  let block = first.successors[1 - side];
  for (let step = 0; step < reach; step++) {
    const exit = block.successors.indexOf(out);
    if (block.predecessors.length > 1 || block.terminator.op !== 'branch' || exit < 0) break;
    const values = edgeValues(block, out);
    if (block.instructions.some(hasEffect) || edgeValues(first, out).some((value, i) => value !== values[i])) break;
    const [test] = block.terminator.args;
    if (exit !== side && test.op === op && test.args[0] === args[0] && limitOf(block) !== undefined) return block;
    block = block.successors[1 - exit];
  }
  return undefined;
}

function merge({ fn }: Unit, first: Block, side: number): boolean {
  const second = partnerOf(first, side);
  if (!second) return false;
  const [low, end] = (side ? [second, first] : [first, second]).map((block) => limitOf(block)!);
  if (low >= end) return false;
  const build = new Builder(fn, first);
  const distance = build.binary('add', first.terminator.args[0].args[0], -low);
  first.terminator.args = [build.binary('ltu', distance, end - low)];
  if (!side) first.successors.reverse();
  second.terminator.args = [build.value(1 - side)];
  return true;
}

export function mergeRangeTests(unit: Unit): boolean {
  let changed = false;
  for (const block of unit.fn.blocks)
    if (limitOf(block) !== undefined && (merge(unit, block, 0) || merge(unit, block, 1))) changed = true;
  return changed;
}
