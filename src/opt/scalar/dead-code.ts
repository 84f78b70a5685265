// Removes the values that no effect depends on, and numbers the rest afresh so that tables by id stay small.

import { hasEffect } from '../../ir/effects';
import type { AnyNode, Instruction, Select } from '../../ir/ir';
import type { Unit } from '../unit';

export function removeDeadCode({ fn, program }: Unit): void {
  const live = new Uint8Array(fn.valueCount);
  const nodes: AnyNode[] = [];
  const keep = (node: AnyNode): void => {
    if (live[node.id]) return;
    live[node.id] = 1;
    nodes.push(node);
  };

  let selects: Set<Select> | undefined;
  const isNeeded = (node: Instruction): boolean => {
    if (node.op === 'call') return !program.summaryOf(node.data.callee).removable;
    if (node.op !== 'vector') return hasEffect(node);
    selects ??= new Set(fn.blocks.flatMap(({ terminator }) => (terminator.op === 'dispatch' ? [terminator.data] : [])));
    return selects.has(node.data.select);
  };
  for (const block of fn.blocks) {
    for (const instruction of block.instructions) if (isNeeded(instruction)) keep(instruction);
    keep(block.terminator);
  }
  for (const { args } of nodes) for (let index = 0; index < args.length; index++) keep(args[index]);

  const isLive = (node: AnyNode): boolean => live[node.id] === 1;
  for (const block of fn.blocks) {
    if (!block.phis.every(isLive)) block.phis = block.phis.filter(isLive);
    if (!block.instructions.every(isLive)) block.instructions = block.instructions.filter(isLive);
  }

  let count = 0;
  const renumber = (node: { id: number }): void => {
    node.id = count++;
  };
  fn.leaves.forEach((leaf, key) => (isLive(leaf) ? renumber(leaf) : fn.leaves.delete(key)));
  for (const block of fn.blocks) {
    block.phis.forEach(renumber);
    block.instructions.forEach(renumber);
    renumber(block.terminator);
  }
  fn.valueCount = count;
}
