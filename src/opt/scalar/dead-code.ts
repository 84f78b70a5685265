// Removes the values that no effect depends on, and numbers the rest afresh so that tables by id stay small.

import { hasEffect } from '../../ir/effects';
import type { AnyNode, Select } from '../../ir/ir';
import { numberTable } from '../../ir/tables';
import type { Unit } from '../unit';

/** Keeps the live nodes of a list, and numbers them on from `count`. Gives the new count. */
function sweep(nodes: { id: number }[], live: readonly number[], count: number): number {
  let kept = 0;
  for (let index = 0; index < nodes.length; index++) {
    const node = nodes[index];
    if (!live[node.id]) continue;
    node.id = count++;
    nodes[kept++] = node;
  }
  if (kept < nodes.length) nodes.length = kept;
  return count;
}

function findLive({ fn, program }: Unit): number[] {
  const live = numberTable(fn.valueCount);
  const pending: AnyNode[] = [];
  let selects: Set<Select> | undefined;
  for (const { instructions, terminator } of fn.blocks) {
    pending.push(terminator);
    for (let index = 0; index < instructions.length; index++) {
      const node = instructions[index];
      if (node.op === 'vector') {
        selects ??= new Set(
          fn.blocks.flatMap((block) => (block.terminator.op === 'dispatch' ? [block.terminator.data] : [])),
        );
        if (!selects.has(node.data.select)) continue;
      } else if (node.op === 'call' ? program.summaryOf(node.data.callee).removable : !hasEffect(node)) continue;
      live[node.id] = 1;
      pending.push(node);
    }
  }
  for (let node = pending.pop(); node; node = pending.pop()) {
    const { args } = node;
    for (let index = 0; index < args.length; index++) {
      const value = args[index];
      if (!live[value.id] && value.block) pending.push(value);
      live[value.id] = 1;
    }
  }
  return live;
}

/** Says whether that has emptied a block. */
export function removeDeadCode(unit: Unit): boolean {
  const { fn } = unit;
  const live = findLive(unit);
  let count = 0;
  let emptied = false;
  fn.leaves.forEach((leaf: { id: number }, key) => (live[leaf.id] ? (leaf.id = count++) : fn.leaves.delete(key)));
  for (const { phis, instructions, terminator } of fn.blocks) {
    const size = phis.length + instructions.length;
    count = sweep(instructions, live, sweep(phis, live, count));
    (terminator as { id: number }).id = count++;
    emptied ||= !instructions.length && phis.length < size;
  }
  fn.valueCount = count;
  return emptied;
}
