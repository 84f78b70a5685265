// Turns a function's last call of itself into a loop, also where the result is then added to or multiplied.

import { edgeValues, removePredecessor, removeUnreachableBlocks, terminate } from '../../ir/control-flow';
import type { Block, IrFunction, NodeOf, Value } from '../../ir/ir';
import { addEdge, constant, createBlock, createNode, parameter } from '../../ir/nodes';
import { forEachNode } from '../../ir/uses';
import { Builder } from '../builder';
import type { Unit } from '../unit';

interface TailCall {
  readonly call: NodeOf<'call'>;
  /** The one instruction between the call and the return. */
  readonly combining: NodeOf<'add' | 'mul'> | undefined;
}

/** What the function returns once `block` has run, if it does nothing else first. */
function returnedAfter(block: Block): readonly Value[] | undefined {
  if (block.terminator.op === 'return') return block.terminator.args;
  const [next] = block.successors;
  if (block.terminator.op !== 'jump' || next.instructions.length || next.terminator.op !== 'return') return undefined;
  const arriving = edgeValues(block, next);
  return next.terminator.args.map((value) =>
    value.op === 'phi' && value.block === next ? arriving[next.phis.indexOf(value)] : value,
  );
}

function tailCallIn(fn: IrFunction, block: Block): TailCall | undefined {
  const last = block.instructions.at(-1);
  const combining = last?.op === 'add' || last?.op === 'mul' ? last : undefined;
  const call = combining ? block.instructions.at(-2) : last;
  if (call?.op !== 'call' || call.data.callee !== fn.name || call.data.label) return undefined;
  const returned = returnedAfter(block);
  if (!returned || (returned.length && returned[0] !== last)) return undefined;
  return !combining || combining.args.filter((value) => value === call).length === 1 ? { call, combining } : undefined;
}

export function removeTailRecursion({ fn, program }: Unit): boolean {
  if (!program.usage.get(fn.name)!.callers.has(fn) || fn.results > 1 || fn.variadic || fn.selectDescriptor)
    return false;
  // An argument might point into the frame.
  for (const leaf of fn.leaves.values()) if (leaf.op === 'slot') return false;
  const found = fn.blocks.flatMap((block) => tailCallIn(fn, block) ?? []);
  if (!found.length) return false;
  const op = found.find(({ combining }) => combining)?.combining!.op;
  const tailCalls = found.filter(({ combining }) => !combining || combining.op === op);

  const [header] = fn.blocks;
  const entry = createBlock(fn);
  terminate(fn, entry, 'jump', [], undefined, fn.span);
  addEdge(entry, header);
  fn.blocks.unshift(entry);
  const phiFrom = (value: Value): NodeOf<'phi'> => createNode(fn, 'phi', [value], undefined, header, undefined);
  const phis = fn.parameters.map((_, index) => phiFrom(parameter(fn, index)));
  forEachNode(
    fn,
    (node) => (node.args = node.args.map((value) => (value.op === 'parameter' ? phis[value.data] : value))),
  );
  const total = phiFrom(constant(fn, +(op === 'mul')));
  header.phis = [...phis, total];

  for (const { call, combining } of tailCalls) {
    const block = call.block!;
    block.instructions.length -= combining ? 2 : 1;
    call.args.forEach((value, index) => phis[index].args.push(value));
    const other = combining?.args.find((value) => value !== call);
    total.args.push(other ? new Builder(fn, block, combining!.span).emit(op!, [total, other], undefined) : total);
    for (const successor of block.successors.splice(0)) removePredecessor(successor, block);
    terminate(fn, block, 'jump', [], undefined, call.span);
    addEdge(block, header);
  }
  for (const block of fn.blocks) {
    const { op: ending, args } = block.terminator;
    if (op && ending === 'return' && args.length)
      args[0] = new Builder(fn, block).emit(op, [total, args[0]], undefined);
  }
  removeUnreachableBlocks(fn);
  return true;
}
