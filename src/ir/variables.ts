// Turns assignments to variables into SSA values, after Braun and others (2013).
//
// A read looks back through single predecessors and leaves a phi at the first join. The operands of those phis
// are found at the end, from a worklist, when every edge is known; so nothing recurses and no block is sealed.

import type { Block, IrFunction, Phi, Value } from './ir';
import { createNode, undefinedValue } from './nodes';
import { Replacements } from './uses';

/** A variable's latest value in each block that has read or written it. */
export type SsaVariable = Map<Block, Value>;

export class SsaVariables {
  private readonly pending: [Phi, SsaVariable][] = [];
  private readonly open = new Set<Block>();

  constructor(private readonly fn: IrFunction) {}

  /** Says that `block` may gain predecessors after it has been read from, as a loop's header does. */
  keepOpen(block: Block): void {
    this.open.add(block);
  }

  read(variable: SsaVariable, block: Block): Value {
    let source = block;
    let value = variable.get(source);
    while (!value && source.predecessors.length === 1 && !this.open.has(source)) {
      source = source.predecessors[0];
      value = variable.get(source);
    }
    if (!value) {
      value = source.predecessors.length ? this.join(variable, source) : undefinedValue(this.fn);
      variable.set(source, value);
    }
    if (source !== block) variable.set(block, value);
    return value;
  }

  /** Completes the phis. Many are trivial, and `removeTrivialPhis` should follow. */
  finish(): void {
    for (const [phi, variable] of this.pending)
      phi.args = phi.block!.predecessors.map((predecessor) => this.read(variable, predecessor));
    this.pending.length = 0;
  }

  private join(variable: SsaVariable, block: Block): Phi {
    const phi = createNode(this.fn, 'phi', [], undefined, block, undefined);
    block.phis.push(phi);
    this.pending.push([phi, variable]);
    return phi;
  }
}

/** The one operand of a phi other than itself, if it has no second. */
export function soleOperand(fn: IrFunction, phi: Phi): Value | undefined {
  let only: Value | undefined;
  for (const value of phi.args) {
    if (value === phi || value === only) continue;
    if (only) return undefined;
    only = value;
  }
  return only ?? undefinedValue(fn);
}

/** Replaces each phi that has only one operand other than itself by that operand. */
export function removeTrivialPhis(fn: IrFunction): void {
  const replacements = new Replacements(fn);
  let changed = true;
  const isNeeded = (phi: Phi): boolean => {
    replacements.update(phi);
    const value = soleOperand(fn, phi);
    if (!value) return true;
    replacements.set(phi, value);
    changed = true;
    return false;
  };
  while (changed) {
    changed = false;
    for (const block of fn.blocks) if (block.phis.length) block.phis = block.phis.filter(isNeeded);
  }
  replacements.apply();
}
