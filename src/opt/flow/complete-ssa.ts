// Finishes the SSA form that a pass has rebuilt.
//
// A dispatch block can hold no phi, since no code runs on an event's way to it. Where its waits and polls have come to
// see different copies of a value, that value goes through the frame instead.

import { splitEdge } from '../../ir/control-flow';
import type { Access, Block, IrFunction, Value } from '../../ir/ir';
import { slotAddress } from '../../ir/nodes';
import type { Replacements } from '../../ir/uses';
import { removeTrivialPhis } from '../../ir/variables';
import type { SsaVariables } from '../../ir/variables';
import { Builder } from '../builder';

/** Volatile, so that it is not promoted again. */
const access: Access = { width: 4, signed: false, mode: 'volatile' };

function demoteDispatchPhis(fn: IrFunction): void {
  const dispatches = fn.blocks.filter(({ phis, terminator }) => phis.length && terminator.op === 'dispatch');
  const slots = new Map<Value, Value>();
  for (const dispatch of dispatches) {
    for (const phi of dispatch.phis.splice(0)) {
      const slot = slotAddress(fn, { name: 'carried', size: 4 });
      slots.set(phi, slot);
      dispatch.predecessors.forEach((from, edge) =>
        new Builder(fn, from).emit('store', [slot, phi.args[edge]], access),
      );
    }
  }
  if (!slots.size) return;

  for (const { terminator, successors } of fn.blocks.slice())
    if (terminator.op === 'dispatch')
      for (const to of successors) if (to.phis.length) splitEdge(fn, terminator.block!, to);
  const reload = (value: Value, block: Block): Value =>
    slots.has(value) ? new Builder(fn, block).emit('load', [slots.get(value)!], access) : value;
  for (const block of fn.blocks) {
    const build = new Builder(fn, block);
    for (const node of build.refill(block)) {
      node.args = node.args.map((value) => reload(value, block));
      build.append(node);
    }
    block.terminator.args = block.terminator.args.map((value) => reload(value, block));
    for (const phi of block.phis) phi.args = phi.args.map((value, edge) => reload(value, block.predecessors[edge]));
  }
}

export function completeSsa(fn: IrFunction, variables: SsaVariables, replacements?: Replacements): void {
  variables.finish();
  replacements?.apply();
  removeTrivialPhis(fn);
  demoteDispatchPhis(fn);
}
