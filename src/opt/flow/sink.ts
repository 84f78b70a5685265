// Moves a computation down into the one arm of a branch that uses it, which may also take it out of a loop.
//
// Nothing moves past an observable action: code that prepares a value before it waits on a port does so on purpose.

import { isObservable, isPure, writesMemory } from '../../ir/effects';
import type { Block, Instruction, Value } from '../../ir/ir';
import { resultCount } from '../../ir/nodes';
import { numberTable } from '../../ir/tables';
import type { Unit } from '../unit';

export function sinkValues(unit: Unit): boolean {
  const dominators = unit.dominators();
  const { preorder } = dominators;
  if (preorder.length === 1) return false;
  const positions = numberTable(unit.fn.blockCount);
  preorder.forEach(({ id }, position) => (positions[id] = position));
  // A block dominates all the uses of a value if it dominates the first and the last of them in preorder.
  const first = numberTable(unit.fn.valueCount, preorder.length - 1);
  const last = numberTable(unit.fn.valueCount);
  const use = ({ id }: Value, block: Block): void => {
    first[id] = Math.min(first[id], positions[block.id]);
    last[id] = Math.max(last[id], positions[block.id]);
  };
  for (const block of preorder) {
    for (const { args } of block.phis) args.forEach((value, edge) => use(value, block.predecessors[edge]));
    for (const value of block.terminator.args) use(value, block);
  }

  const armFor = ({ id }: Value, { terminator, successors }: Block): Block | undefined => {
    if (terminator.op !== 'branch' || first[id] > last[id]) return undefined;
    const holdsUses = (to: Block): boolean =>
      dominators.dominates(to, preorder[first[id]]) && dominators.dominates(to, preorder[last[id]]);
    return successors.find((to) => to.predecessors.length === 1 && holdsUses(to));
  };

  let changed = false;
  for (const block of preorder.toReversed()) {
    const arrivals = new Map<Block, Instruction[]>();
    let observed = false;
    let written = false;
    for (const node of block.instructions.toReversed()) {
      const isFree =
        node.op === 'load' ? node.data.mode !== 'volatile' && !written : isPure(node) && node.op !== 'result';
      const arm = isFree && !observed && resultCount(node) === 1 ? armFor(node, block) : undefined;
      if (arm) {
        if (!arrivals.has(arm)) arrivals.set(arm, []);
        arrivals.get(arm)!.push(node);
        node.block = arm;
      }
      for (const value of node.args) use(value, node.block!);
      observed ||= isObservable(node);
      written ||= writesMemory(node);
    }
    if (!arrivals.size) continue;
    changed = true;
    block.instructions = block.instructions.filter((node) => node.block === block);
    for (const [arm, nodes] of arrivals) arm.instructions = nodes.reverse().concat(arm.instructions);
  }
  return changed;
}
