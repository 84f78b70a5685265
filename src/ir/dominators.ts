// The dominator tree, after Cooper, Harvey and Kennedy (2001).

import { reversePostorder } from './control-flow';
import type { Block, IrFunction } from './ir';
import { numberTable } from './tables';

/** By position in reverse postorder: the position of each block's immediate dominator. */
function immediateDominators(order: readonly Block[], positions: readonly number[]): number[] {
  const parents = numberTable(order.length, -1);
  parents[0] = 0;
  for (let changed = true; changed;) {
    changed = false;
    for (let position = 1; position < order.length; position++) {
      let { predecessors } = order[position];
      // Deepest first, so that the arms of a long `else if` are passed once rather than each from the top.
      if (predecessors.length > 16) predecessors = predecessors.toSorted((a, b) => positions[b.id] - positions[a.id]);
      let common = -1;
      for (let edge = 0; edge < predecessors.length; edge++) {
        let other = positions[predecessors[edge].id];
        if (other < 0 || parents[other] < 0) continue;
        while (common >= 0 && other !== common) {
          if (other > common) other = parents[other];
          else common = parents[common];
        }
        common = other;
      }
      changed ||= parents[position] !== common;
      parents[position] = common;
    }
  }
  return parents;
}

/** Describes the graph as it was when this was made. */
export class Dominators {
  /** The reachable blocks in reverse postorder. */
  readonly order: readonly Block[];
  /** The reachable blocks in a preorder of the tree. This too puts a block after its forward predecessors. */
  readonly preorder: readonly Block[];
  private readonly positions: number[];
  private readonly parents: number[];
  /** By block id: the range of `preorder` that the block dominates. */
  private readonly first: number[];
  private readonly size: number[];

  constructor(fn: IrFunction) {
    const order = (this.order = reversePostorder(fn));
    const positions = (this.positions = numberTable(fn.blockCount, -1));
    for (let position = 0; position < order.length; position++) positions[order[position].id] = position;
    const parents = (this.parents = immediateDominators(order, positions));
    const first = (this.first = numberTable(fn.blockCount, -1));
    const size = (this.size = numberTable(fn.blockCount));
    for (let position = order.length - 1; position > 0; position--)
      size[order[parents[position]].id] += ++size[order[position].id];
    size[order[0].id]++;
    first[order[0].id] = 0;

    const preorder = order.slice();
    const nextChild = numberTable(order.length, 1);
    for (let position = 1; position < order.length; position++) {
      const block = order[position];
      const start = (first[block.id] = nextChild[parents[position]]);
      nextChild[parents[position]] += size[block.id];
      nextChild[position] = start + 1;
      preorder[start] = block;
    }
    this.preorder = preorder;
  }

  /** The immediate dominator; undefined for the entry. */
  parent(block: Block): Block | undefined {
    const position = this.positions[block.id];
    return position > 0 ? this.order[this.parents[position]] : undefined;
  }

  /** Whether every cycle has one way in, and so is a natural loop. */
  isReducible(): boolean {
    return this.order.every((block, position) =>
      block.successors.every((to) => this.positions[to.id] > position || this.dominates(to, block)),
    );
  }

  /** Whether every path from the entry to `block` passes through `dominator`. A block dominates itself. */
  dominates(dominator: Block, block: Block): boolean {
    const distance = this.first[block.id] - this.first[dominator.id];
    return distance >= 0 && distance < this.size[dominator.id];
  }
}
