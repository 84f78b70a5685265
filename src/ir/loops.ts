// Finds natural loops and their nesting. A cycle with two ways in, which only a `switch` can make, is no loop here.

import type { Dominators } from './dominators';
import type { Block, IrFunction } from './ir';
import { table } from './tables';

export interface Loop {
  readonly header: Block;
  /** The blocks that branch back to the header. */
  latches: Block[];
  /** In reverse postorder, but with all of an inner loop's together at its header. The header is first. */
  blocks: Block[];
  parent: Loop | undefined;
  readonly children: Loop[];
  /** 1 for an outermost loop. */
  depth: number;
}

/** Describes the graph as it was when this was made. */
export class Loops {
  /** Every loop, each after those inside it. */
  readonly all: Loop[] = [];
  private readonly innermost: (Loop | undefined)[];

  constructor(fn: IrFunction, dominators: Dominators) {
    this.innermost = table<Loop | undefined>(fn.blockCount, undefined);
    for (let index = dominators.order.length - 1; index > 0; index--) {
      const header = dominators.order[index];
      if (header.predecessors.length < 2) continue;
      const isLatch = (block: Block): boolean => dominators.dominates(header, block);
      if (header.predecessors.some(isLatch)) this.discover(header, header.predecessors.filter(isLatch), dominators);
    }
    for (let index = this.all.length - 1; index >= 0; index--) {
      const loop = this.all[index];
      loop.depth = (loop.parent?.depth ?? 0) + 1;
    }
    for (const block of this.all.length ? dominators.order : []) {
      const loop = this.innermost[block.id];
      loop?.blocks.push(block);
      if (loop?.header === block) loop.parent?.blocks.push(block);
    }
    for (const loop of this.all)
      if (loop.children.length)
        loop.blocks = loop.blocks.flatMap((block) => (this.of(block) === loop ? block : this.of(block)!.blocks));
  }

  /** The innermost loop that holds a block. */
  of(block: Block): Loop | undefined {
    return this.innermost[block.id];
  }

  contains(loop: Loop, block: Block): boolean {
    let inner = this.innermost[block.id];
    while (inner && inner.depth > loop.depth) inner = inner.parent;
    return inner === loop;
  }

  /** Walks back from the latches, stepping over the inner loops, which have been found already. */
  private discover(header: Block, latches: Block[], dominators: Dominators): void {
    const loop: Loop = { header, latches, blocks: [], parent: undefined, children: [], depth: 0 };
    this.all.push(loop);
    this.innermost[header.id] = loop;
    const stack = latches.slice();
    for (let block = stack.pop(); block; block = stack.pop()) {
      let inner = this.innermost[block.id];
      while (inner?.parent) inner = inner.parent;
      if (inner === loop) continue;
      if (inner) {
        inner.parent = loop;
        loop.children.push(inner);
      } else this.innermost[block.id] = loop;
      for (const predecessor of (inner?.header ?? block).predecessors)
        if (dominators.dominates(header, predecessor)) stack.push(predecessor);
    }
  }
}
