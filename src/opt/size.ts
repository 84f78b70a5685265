// Estimates how many XS1 instructions some code becomes. Inlining and unrolling weigh their choices by this.

import type { Block, Instruction } from '../ir/ir';
import { immediate } from './scalar/bits';

export function sizeOfInstruction(node: Instruction): number {
  switch (node.op) {
    case 'result':
    case 'mark':
    case 'offset':
      return 0;
    case 'shl':
      return immediate(node) === 1 || immediate(node) === 2 ? 0 : 1;
    case 'divs':
    case 'divu':
    case 'rems':
    case 'remu':
      return immediate(node) === undefined ? 1 : 3;
    case 'call':
    case 'copy':
    case 'clear':
      return 1 + node.args.length;
    case 'par':
      return 8 * node.data.branches.length;
    case 'vector':
      return 2;
    default:
      return 1;
  }
}

export function sizeOf(blocks: readonly Block[]): number {
  let size = 0;
  for (const { instructions, terminator, successors } of blocks) {
    for (const node of instructions) size += sizeOfInstruction(node);
    if (terminator.op === 'switch') size += 2 + terminator.data.values.length;
    else if (terminator.op !== 'jump' && successors.length) size++;
  }
  return size;
}
