// Edits and orders the control-flow graph, keeping phis and terminators in step with the edges.

import type { Span } from '../source/span';
import type { Block, IrFunction, NodeOf, Terminator, Value } from './ir';
import { addEdge, createBlock, createNode } from './nodes';
import { numberTable } from './tables';

/** Replaces a block's terminator. The caller sees to the edges. */
export function terminate<Op extends Terminator['op']>(
  fn: IrFunction,
  block: Block,
  op: Op,
  args: Value[],
  data: NodeOf<Op>['data'],
  span: Span | undefined,
): void {
  block.terminator = createNode(fn, op, args, data, block, span) as Terminator;
}

/** Takes `from` out of the predecessors and phis of `to`. The caller sees to `from`. */
export function removePredecessor(to: Block, from: Block): void {
  const index = to.predecessors.lastIndexOf(from);
  to.predecessors.splice(index, 1);
  for (const phi of to.phis) phi.args.splice(index, 1);
}

/** Makes `block` end in a jump to `target`, one of its successors, and removes its other edges. */
export function keepOnlyEdge(fn: IrFunction, block: Block, target: Block): void {
  for (const successor of block.successors) if (successor !== target) removePredecessor(successor, block);
  block.successors = [target];
  terminate(fn, block, 'jump', [], undefined, block.terminator.span);
}

/** The values that the phis of `to` take on the edge from `from`. */
export function edgeValues(from: Block, to: Block): Value[] {
  if (!to.phis.length) return [];
  const index = to.predecessors.lastIndexOf(from);
  return to.phis.map((phi) => phi.args[index]);
}

/** Points the edge from `from` to `old` at `to`, which is not yet a successor and whose phis get `values`. */
export function redirectEdge(from: Block, old: Block, to: Block, values: readonly Value[]): void {
  removePredecessor(old, from);
  from.successors[from.successors.indexOf(old)] = to;
  to.predecessors.push(from);
  to.phis.forEach((phi, index) => phi.args.push(values[index]));
}

/** Puts a new block, which is appended to `fn.blocks`, on an edge. `to` must not be a dispatch block. */
export function splitEdge(fn: IrFunction, from: Block, to: Block): Block {
  const middle = createBlock(fn);
  terminate(fn, middle, 'jump', [], undefined, from.terminator.span);
  middle.predecessors.push(from);
  middle.successors.push(to);
  from.successors[from.successors.indexOf(to)] = middle;
  to.predecessors[to.predecessors.indexOf(from)] = middle;
  fn.blocks.push(middle);
  return middle;
}

/** Makes the edges from `sources` to `to` meet first in a new block, which is appended to `fn.blocks`. */
export function joinEdges(fn: IrFunction, sources: readonly Block[], to: Block): Block {
  if (sources.length === 1) return splitEdge(fn, sources[0], to);
  const join = createBlock(fn);
  terminate(fn, join, 'jump', [], undefined, sources[0].terminator.span);
  const joined = new Set(sources);
  const moves = to.predecessors.map((predecessor) => joined.has(predecessor));
  for (const phi of to.phis) {
    const values = phi.args.filter((_, index) => moves[index]);
    let value = values[0];
    if (values.some((other) => other !== value)) {
      join.phis.push((value = createNode(fn, 'phi', values, undefined, join, undefined)));
    }
    phi.args = phi.args.filter((_, index) => !moves[index]);
    phi.args.push(value);
  }
  join.predecessors = to.predecessors.filter((_, index) => moves[index]);
  to.predecessors = to.predecessors.filter((_, index) => !moves[index]);
  for (const source of sources) source.successors[source.successors.indexOf(to)] = join;
  addEdge(join, to);
  fn.blocks.push(join);
  return join;
}

/** Gives the terminator and outgoing edges of `from` to `to`, which has none. `from` is left unreachable-ended. */
export function moveTerminator(from: Block, to: Block): void {
  [to.terminator, from.terminator] = [from.terminator, to.terminator];
  to.terminator.block = to;
  from.terminator.block = from;
  to.successors = from.successors;
  from.successors = [];
  for (const { predecessors } of to.successors) predecessors[predecessors.lastIndexOf(from)] = to;
}

/** The reachable blocks, each before its successors except along back edges, and earlier successors first. */
export function reversePostorder(fn: IrFunction): Block[] {
  const order: Block[] = [];
  // One more than the number of successors still to visit, or zero for a block not yet seen.
  const remaining = numberTable(fn.blockCount);
  const stack = [fn.blocks[0]];
  remaining[stack[0].id] = stack[0].successors.length + 1;
  while (stack.length) {
    const block = stack[stack.length - 1];
    if (remaining[block.id] === 1) {
      order.push(block);
      stack.pop();
      continue;
    }
    const next = block.successors[--remaining[block.id] - 1];
    if (remaining[next.id]) continue;
    remaining[next.id] = next.successors.length + 1;
    stack.push(next);
  }
  return order.reverse();
}

/** Drops the unreachable blocks and leaves `fn.blocks` in reverse postorder. Says whether any was dropped. */
export function removeUnreachableBlocks(fn: IrFunction): boolean {
  const order = reversePostorder(fn);
  const dropped = order.length < fn.blocks.length;
  fn.blocks = order;
  if (!dropped) return false;
  const reached = numberTable(fn.blockCount);
  for (const block of order) reached[block.id] = 1;
  const isReached = (block: Block): boolean => reached[block.id] === 1;
  for (const block of order) {
    const { predecessors } = block;
    if (predecessors.every(isReached)) continue;
    for (const phi of block.phis) phi.args = phi.args.filter((_, index) => isReached(predecessors[index]));
    block.predecessors = predecessors.filter(isReached);
  }
  return true;
}
