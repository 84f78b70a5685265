// Makes nodes, leaves, blocks and edges. Everything that builds or rewrites IR goes through these.

import type { Span } from '../source/span';
import type { AnyNode, Block, IrFunction, Leaf, NodeOf, Slot, Terminator, Value } from './ir';
import { machineOperations, wideOperations } from './operations';

export function createNode<Op extends AnyNode['op']>(
  fn: IrFunction,
  op: Op,
  args: Value[],
  data: NodeOf<Op>['data'],
  block: Block | undefined,
  span: Span | undefined,
): NodeOf<Op> {
  return { id: fn.valueCount++, op, args, data, block, span } as NodeOf<Op>;
}

function leaf<Op extends Leaf['op']>(
  fn: IrFunction,
  key: string | number | Slot,
  op: Op,
  data: NodeOf<Op>['data'],
): Leaf {
  let found = fn.leaves.get(key);
  if (!found) fn.leaves.set(key, (found = createNode(fn, op, [], data, undefined, undefined) as Leaf));
  return found;
}

export const constant = (fn: IrFunction, value: number): Leaf => leaf(fn, value | 0, 'constant', value | 0);
export const parameter = (fn: IrFunction, index: number): Leaf => leaf(fn, `%${index}`, 'parameter', index);
export const symbol = (fn: IrFunction, name: string): Leaf => leaf(fn, `@${name}`, 'symbol', name);
export const linkValue = (fn: IrFunction, name: string): Leaf => leaf(fn, `=${name}`, 'linkValue', name);
export const slotAddress = (fn: IrFunction, slot: Slot): Leaf => leaf(fn, slot, 'slot', slot);
export const variadics = (fn: IrFunction): Leaf => leaf(fn, 'variadics', 'variadics', undefined);
export const undefinedValue = (fn: IrFunction): Leaf => leaf(fn, 'undefined', 'undefined', undefined);

/** A block that ends in `unreachable` and is not yet in `fn.blocks`. */
export function createBlock(fn: IrFunction): Block {
  const terminator: Terminator = createNode(fn, 'unreachable', [], undefined, undefined, undefined);
  const block: Block = {
    id: fn.blockCount++,
    phis: [],
    instructions: [],
    terminator,
    successors: [],
    predecessors: [],
    unroll: undefined,
  };
  terminator.block = block;
  return block;
}

/** Most lists of edges stay at one or two, and `push` would make room for seventeen. */
function extended(blocks: Block[], block: Block): Block[] {
  if (blocks.length < 2) return blocks.length ? [blocks[0], block] : [block];
  blocks.push(block);
  return blocks;
}

/** The caller gives each phi of `to` its value for the new edge. */
export function addEdge(from: Block, to: Block): void {
  from.successors = extended(from.successors, to);
  to.predecessors = extended(to.predecessors, from);
}

export function resultCount(node: Value): number {
  switch (node.op) {
    case 'store':
    case 'copy':
    case 'clear':
    case 'check':
    case 'par':
    case 'vector':
    case 'mark':
      return 0;
    case 'call':
      return node.data.results;
    case 'machine':
      return machineOperations[node.data.operation][1];
    case 'asm':
      return node.data.outputs.length;
    default:
      return node.op in wideOperations ? wideOperations[node.op as keyof typeof wideOperations].results : 1;
  }
}

export type FunctionHeader = Pick<IrFunction, 'name' | 'linkage' | 'span' | 'parameters' | 'results'> &
  Partial<Pick<IrFunction, 'variadic' | 'inlining' | 'stackWords' | 'selectDescriptor' | 'enablingStack'>>;

export function createFunction(header: FunctionHeader): IrFunction {
  return {
    name: header.name,
    linkage: header.linkage,
    span: header.span,
    parameters: header.parameters,
    results: header.results,
    variadic: header.variadic ?? false,
    inlining: header.inlining ?? 'default',
    peak: { timers: 0, chanends: 0 },
    stackWords: header.stackWords,
    selectDescriptor: header.selectDescriptor,
    enablingStack: header.enablingStack,
    blocks: [],
    leaves: new Map(),
    valueCount: 0,
    blockCount: 0,
  };
}
