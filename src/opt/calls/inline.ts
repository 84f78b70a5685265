// Replaces calls by the bodies of their callees, which have been through the early passes already.

import { moveTerminator, terminate } from '../../ir/control-flow';
import type { Block, Instruction, IrFunction, Leaf, NodeOf, Resources, Slot, Value } from '../../ir/ir';
import {
  addEdge,
  constant,
  createBlock,
  createNode,
  linkValue,
  slotAddress,
  symbol,
  undefinedValue,
} from '../../ir/nodes';
import { Replacements } from '../../ir/uses';
import { Copy } from '../flow/copy';
import type { Unit } from '../unit';
import { chooseCalls } from './inlining-policy';

type Call = NodeOf<'call'>;

const sum = (a: Resources, b: Resources): Resources => ({
  timers: a.timers + b.timers,
  chanends: a.chanends + b.chanends,
});

function inlinedSlot(slot: Slot, { data: { moment } }: Call): Slot {
  if (moment === undefined) return { ...slot, lifetime: undefined };
  // This keeps the order of the callee's times, within the half moment that the caller has for the call.
  const within = (time: number): number => moment + 0.5 - 32 / (64 + time);
  return { ...slot, lifetime: { from: within(slot.lifetime?.from ?? 0), to: within(slot.lifetime?.to ?? Infinity) } };
}

function inlinedLeaf(fn: IrFunction, leaf: Leaf, call: Call): Value {
  switch (leaf.op) {
    case 'constant':
      return constant(fn, leaf.data);
    case 'parameter':
      return call.args[leaf.data];
    case 'symbol':
      return symbol(fn, leaf.data);
    case 'linkValue':
      return linkValue(fn, leaf.data);
    case 'slot':
      return slotAddress(fn, inlinedSlot(leaf.data, call));
    default:
      return undefinedValue(fn);
  }
}

/** A call that must be inlined hands its timing label to its last use of a resource, or else to the place it stood. */
function keepLabel(fn: IrFunction, call: Call, name: string, before: Block, body: Iterable<Block>): void {
  const uses = [...body].flatMap(({ instructions }) => instructions.filter((node) => node.op === 'machine'));
  const last = uses.at(-1);
  if (last) last.data = { ...last.data, endpoint: name };
  else before.instructions.push(createNode(fn, 'mark', [], { kind: 'label', name }, before, call.span));
}

/** Puts the callee's body between `before`, which has no terminator yet, and `after`. Gives its results. */
function splice({ fn, program }: Unit, call: Call, before: Block, after: Block): Value[] {
  const callee = program.functions.get(call.data.callee)!;
  const leaves = new Map<Value, Value>(
    Array.from(callee.leaves.values(), (leaf) => [leaf, inlinedLeaf(fn, leaf, call)]),
  );
  const copy = new Copy(fn, callee.blocks, (leaf) => leaves.get(leaf)!);
  for (const node of copy.values.values()) {
    if (callee.inlining === 'library') node.span = call.span;
    if (node.op === 'par') node.data = { ...node.data, held: sum(node.data.held, call.data.held) };
    if (node.op !== 'call') continue;
    node.data = { ...node.data, held: sum(node.data.held, call.data.held), moment: undefined };
    const usage = program.usage.get(node.data.callee);
    if (usage) usage.calls++;
  }
  if (call.data.label) keepLabel(fn, call, call.data.label, before, copy.blocks.values());
  const peak = sum(callee.peak, call.data.held);
  fn.peak = { timers: Math.max(fn.peak.timers, peak.timers), chanends: Math.max(fn.peak.chanends, peak.chanends) };

  terminate(fn, before, 'jump', [], undefined, call.span);
  addEdge(before, copy.block(callee.blocks[0]));
  after.phis = Array.from({ length: callee.results }, () => createNode(fn, 'phi', [], undefined, after, undefined));
  for (const block of copy.blocks.values()) {
    if (block.terminator.op !== 'return') continue;
    block.terminator.args.forEach((value, index) => after.phis[index].args.push(value));
    terminate(fn, block, 'jump', [], undefined, block.terminator.span);
    addEdge(block, after);
  }
  return after.phis;
}

export function inlineCalls(unit: Unit): boolean {
  const { fn } = unit;
  const chosen: ReadonlySet<Value> = chooseCalls(unit);
  if (!chosen.size) return false;
  const replacements = new Replacements(fn);
  const results = new Map<Value, Value[]>();
  const isChosen = (node: Instruction): node is Call => chosen.has(node);

  for (const first of fn.blocks.slice()) {
    const { instructions } = first;
    if (!instructions.some(isChosen)) continue;
    const ending = createBlock(fn);
    moveTerminator(first, ending);
    let block = first;
    block.instructions = [];
    for (const node of instructions) {
      if (isChosen(node)) {
        const after = createBlock(fn);
        results.set(node, splice(unit, node, block, after));
        if (node.data.results === 1) replacements.set(node, after.phis[0]);
        fn.blocks.push((block = after));
      } else if (node.op === 'result' && results.has(node.args[0]))
        replacements.set(node, results.get(node.args[0])![node.data]);
      else {
        // A `result` stays with its instruction.
        node.block = node.op === 'result' ? node.args[0].block : block;
        node.block!.instructions.push(node);
      }
    }
    moveTerminator(ending, block);
  }
  replacements.apply();
  return true;
}
