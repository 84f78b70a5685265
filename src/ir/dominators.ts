// The dominator tree, by Georgiadis's semi-NCA algorithm, which stays near-linear on long chains of `else if`.

import { reversePostorder } from './control-flow';
import type { Block, IrFunction } from './ir';

/** The immediate dominator of each reachable block but the entry, by block id. */
function immediateDominators(fn: IrFunction): (Block | undefined)[] {
  // Blocks are numbered from 1 in depth-first preorder, and the tables after `numbers` use those numbers.
  const numbers = new Int32Array(fn.blockCount);
  const blocks = [fn.blocks[0]];
  const parent = [0];
  const stack = [fn.blocks[0]];
  const reachedFrom = new Int32Array(fn.blockCount);
  for (let block = stack.pop(); block; block = stack.pop()) {
    if (numbers[block.id]) continue;
    numbers[block.id] = blocks.length;
    blocks.push(block);
    parent.push(reachedFrom[block.id]);
    for (const successor of block.successors) {
      if (numbers[successor.id]) continue;
      reachedFrom[successor.id] = numbers[block.id];
      stack.push(successor);
    }
  }

  const ancestor = parent.slice();
  const semi = parent.map((_, number) => number);
  const least = semi.slice();
  const path: number[] = [];
  for (let number = blocks.length - 1; number > 1; number--) {
    for (const predecessor of blocks[number].predecessors) {
      const from = numbers[predecessor.id];
      if (!from) continue;
      for (let at = from; ancestor[at] > number; at = ancestor[at]) path.push(at);
      for (let at = path.pop(); at; at = path.pop()) {
        least[at] = Math.min(least[at], least[ancestor[at]]);
        ancestor[at] = ancestor[ancestor[at]];
      }
      semi[number] = Math.min(semi[number], least[from]);
    }
    least[number] = semi[number];
  }

  const dominators = new Array<Block | undefined>(fn.blockCount).fill(undefined);
  for (let number = 2; number < blocks.length; number++) {
    while (parent[number] > semi[number]) parent[number] = parent[parent[number]];
    dominators[blocks[number].id] = blocks[parent[number]];
  }
  return dominators;
}

/** Describes the graph as it was when this was made. */
export class Dominators {
  /** The reachable blocks in reverse postorder. */
  readonly order: readonly Block[];
  /** The reachable blocks in a preorder of the tree. This too puts a block after its forward predecessors. */
  readonly preorder: readonly Block[];
  private readonly parents: readonly (Block | undefined)[];
  /** By block id: the range of `preorder` that the block dominates. */
  private readonly first: Int32Array;
  private readonly size: Int32Array;

  constructor(fn: IrFunction) {
    const order = (this.order = reversePostorder(fn));
    const parents = (this.parents = immediateDominators(fn));
    const first = (this.first = new Int32Array(fn.blockCount).fill(-1));
    const size = (this.size = new Int32Array(fn.blockCount));
    for (let index = order.length - 1; index > 0; index--)
      size[parents[order[index].id]!.id] += ++size[order[index].id];
    size[order[0].id]++;

    const preorder = order.slice();
    const nextChild = new Int32Array(fn.blockCount);
    for (const block of order) {
      const parent = parents[block.id];
      const position = parent ? nextChild[parent.id] : 0;
      if (parent) nextChild[parent.id] += size[block.id];
      first[block.id] = position;
      nextChild[block.id] = position + 1;
      preorder[position] = block;
    }
    this.preorder = preorder;
  }

  /** The immediate dominator; undefined for the entry. */
  parent(block: Block): Block | undefined {
    return this.parents[block.id];
  }

  /** Whether every path from the entry to `block` passes through `dominator`. A block dominates itself. */
  dominates(dominator: Block, block: Block): boolean {
    const distance = this.first[block.id] - this.first[dominator.id];
    return distance >= 0 && distance < this.size[dominator.id];
  }
}
