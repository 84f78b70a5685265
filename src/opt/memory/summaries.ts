// Sums up what a call may do to memory, so that callers keep values in registers across it.

import { canTrap, isObservable } from '../../ir/effects';
import type { IrFunction } from '../../ir/ir';
import { findHeaders } from '../flow/clean';
import { disturbsEvents } from '../io/resources';
import type { Program } from '../program';
import { addressUses, baseOf, Use, useOf } from './address-uses';

export interface Summary {
  /** It may do something observable, or reach memory that the other fields do not name. */
  readonly opaque: boolean;
  /** It may change which events are enabled, or where they go. */
  readonly disturbsEvents: boolean;
  /** It has no effect, and returns. */
  readonly removable: boolean;
  /** `Use.read` and `Use.write`, by global. */
  readonly globals: ReadonlyMap<string, number>;
  /** The kinds of `Use` made of each argument. */
  readonly parameters: readonly number[];
}

export const unknownSummary: Summary = {
  opaque: true,
  disturbsEvents: true,
  removable: false,
  globals: new Map(),
  parameters: [],
};
export const arithmeticSummary: Summary = {
  opaque: false,
  disturbsEvents: false,
  removable: true,
  globals: new Map(),
  parameters: [0, 0, 0, 0],
};

/** Keeps summaries small however deep the calls go. */
const mostGlobals = 32;

/** `fn.blocks` must be in reverse postorder. */
export function summarise(fn: IrFunction, program: Program): Summary {
  const uses = addressUses(fn, program);
  const parameters = fn.parameters.map(() => 0);
  for (const leaf of fn.leaves.values()) if (leaf.op === 'parameter') parameters[leaf.data] = uses[leaf.id];
  const disturbs = fn.blocks.some(({ instructions }) => instructions.some((node) => disturbsEvents(program, node)));
  const opaque = { ...unknownSummary, disturbsEvents: disturbs, parameters };
  if (fn.selectDescriptor) return unknownSummary;

  const globals = new Map<string, number>();
  let removable = !findHeaders(fn).includes(1);
  const addGlobal = (use: number, name: string): unknown => globals.set(name, use | (globals.get(name) ?? 0));
  for (const { instructions, terminator } of fn.blocks) {
    if (isObservable(terminator)) return opaque;
    removable &&= terminator.op !== 'unreachable';
    for (const node of instructions) {
      if (node.op === 'call') {
        const callee = program.summaryOf(node.data.callee);
        if (callee.opaque) return opaque;
        removable &&= callee.removable;
        callee.globals.forEach(addGlobal);
      } else if (isObservable(node)) return opaque;
      removable &&= !canTrap(node) && node.op !== 'mark';

      for (let index = 0; index < node.args.length; index++) {
        const use = useOf(program, node, index) & (Use.read | Use.write);
        const base = baseOf(node.args[index]);
        if (!use || base.op === 'slot') continue;
        if (base.op === 'symbol') addGlobal(use, base.data);
        else if (base.op !== 'parameter') return opaque;
        removable &&= use === Use.read;
      }
    }
  }
  return globals.size > mostGlobals ? opaque : { opaque: false, disturbsEvents: false, removable, globals, parameters };
}
