// Decides which calls are inlined. A tile has 64 KiB, so even for speed a copy must earn its place.

import type { IrFunction, NodeOf } from '../../ir/ir';
import { definesLabel } from '../flow/copy';
import { baseOf } from '../memory/address-uses';
import { sizeOf } from '../size';
import type { Unit } from '../unit';

type Call = NodeOf<'call'>;

/** In instructions, except the frame, which is in bytes. */
const limits = {
  plain: 10,
  hinted: 80,
  inLoop: 70,
  perConstantArgument: 12,
  onlyCall: 400,
  /** Of the module, by all the copies of one function. */
  growth: 400,
  caller: 3000,
  /** A caller's frame stays on the stack during its other calls. */
  frame: 128,
};

const isRequired = ({ inlining }: IrFunction): boolean => inlining === 'always' || inlining === 'library';

function isPossible({ program }: Unit, { args, data }: Call, callee: IrFunction): boolean {
  // A callee without a summary is on a cycle of calls with this function.
  if (!program.summaries.has(callee.name) || callee.variadic || callee.selectDescriptor) return false;
  if (args.length !== callee.parameters.length || data.results !== callee.results || data.reaches) return false;
  if (isRequired(callee)) return true;
  return callee.inlining !== 'never' && callee.stackWords === undefined && data.stackWords === undefined && !data.label;
}

interface Measure {
  readonly size: number;
  readonly frame: number;
  readonly copiable: boolean;
}

function measure(fn: IrFunction): Measure {
  let frame = 0;
  for (const leaf of fn.leaves.values())
    if (leaf.op === 'slot') frame += leaf.data.linkWords === undefined ? leaf.data.size : Infinity;
  const copiable = fn.blocks.every(({ instructions }) =>
    instructions.every((node) => !definesLabel(node) && (node.op !== 'call' || node.data.callee !== fn.name)),
  );
  return { size: sizeOf(fn.blocks), frame, copiable };
}

function isWorthwhile(
  unit: Unit,
  call: Call,
  callee: IrFunction,
  { size, frame, copiable }: Measure,
  inLoop: boolean,
): boolean {
  const { calls, exposed } = unit.program.usage.get(callee.name)!;
  const vanishes = callee.linkage === 'internal' && !exposed;
  if (frame > limits.frame || !copiable) return false;
  const sizeOfCall = 2 + call.args.length;
  if (size <= sizeOfCall) return true;
  if (vanishes && calls === 1) return size <= limits.onlyCall;
  const growth = calls * (size - sizeOfCall) - (vanishes ? size + 2 : 0);
  if (!unit.forSpeed) return vanishes && growth <= 0;

  const constants = call.args.filter((value) => value.op === 'constant' || baseOf(value).op === 'slot').length;
  let limit = callee.inlining === 'hint' ? limits.hinted : inLoop ? limits.inLoop : limits.plain;
  limit += constants * limits.perConstantArgument;
  // A function that does input or output mostly waits, so its call is a small part of its time.
  const waits = callee.inlining !== 'hint' && unit.program.summaryOf(callee.name).opaque;
  const generosity = (unit.level === 3 ? 2 : 1) / (waits ? 3 : 1);
  return size <= generosity * limit && growth <= generosity * limits.growth;
}

export function chooseCalls(unit: Unit): Set<Call> {
  const { fn, program } = unit;
  const chosen = new Set<Call>();
  const optional: [Call, IrFunction][] = [];
  for (const { instructions } of fn.blocks) {
    for (const node of instructions) {
      if (node.op !== 'call') continue;
      const callee = program.functions.get(node.data.callee);
      if (!callee || !isPossible(unit, node, callee)) continue;
      if (isRequired(callee)) chosen.add(node);
      else if (unit.level !== 0) optional.push([node, callee]);
    }
  }
  if (!optional.length) return chosen;

  const loops = unit.loops();
  const measures = new Map<IrFunction, Measure>();
  let size = sizeOf(fn.blocks);
  for (const [call, callee] of optional) {
    if (!measures.has(callee)) measures.set(callee, measure(callee));
    const measured = measures.get(callee)!;
    if (program.timed.has(callee.name) || (size > limits.caller && measured.size > limits.plain)) continue;
    if (!isWorthwhile(unit, call, callee, measured, program.hot.has(fn) || loops.of(call.block!) !== undefined))
      continue;
    chosen.add(call);
    size += measured.size;
  }
  return chosen;
}
