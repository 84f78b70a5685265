// Value numbering: finds an earlier instruction that computes the same thing.
//
// Blocks must come in a preorder of the dominator tree. An entry that does not dominate the current block then never
// will again, so it is simply overwritten, and the table needs no scopes.

import type { Dominators } from '../../ir/dominators';
import type { Instruction } from '../../ir/ir';
import { table } from '../../ir/tables';
import { isCommutative } from './algebra';

/** Symmetric in the operands, so that commutative twins meet. */
function hash({ op, args }: Instruction): number {
  let sum = op.length + 31 * op.charCodeAt(1);
  for (let index = 0; index < args.length; index++) sum += Math.imul(args[index].id + 1, args[index].id + 0x9e3779b1);
  return Math.imul(sum, 0x85ebca6b) >>> 8;
}

export function sameComputation(a: Instruction, b: Instruction): boolean {
  if (a.op !== b.op || a.args.length !== b.args.length) return false;
  if (a.op === 'result' && a.data !== b.data) return false;
  if (a.op === 'load' && b.op === 'load' && (a.data.width !== b.data.width || a.data.signed !== b.data.signed))
    return false;
  if (a.op === 'call' && b.op === 'call' && a.data.callee !== b.data.callee) return false;
  let index = 0;
  while (index < a.args.length && a.args[index] === b.args[index]) index++;
  return index === a.args.length || (isCommutative(a.op) && a.args[0] === b.args[1] && a.args[1] === b.args[0]);
}

export class ValueTable {
  private entries: (Instruction | undefined)[];
  private count = 0;

  constructor(
    private readonly dominators: Dominators,
    expected: number,
  ) {
    this.entries = table<Instruction | undefined>(2 << (32 - Math.clz32(expected)), undefined);
  }

  /** The earlier twin of an instruction, or else the instruction itself, which is then remembered. */
  intern(instruction: Instruction): Instruction {
    const position = this.positionOf(instruction);
    const found = this.entries[position];
    if (found && this.dominators.dominates(found.block!, instruction.block!)) return found;
    this.entries[position] = instruction;
    if (!found && 2 * ++this.count > this.entries.length) this.grow();
    return instruction;
  }

  private positionOf(instruction: Instruction): number {
    const { entries } = this;
    const mask = entries.length - 1;
    let position = hash(instruction) & mask;
    while (entries[position] && !sameComputation(entries[position]!, instruction)) position = (position + 1) & mask;
    return position;
  }

  private grow(): void {
    const old = this.entries;
    this.entries = table<Instruction | undefined>(4 * old.length, undefined);
    for (const entry of old) if (entry) this.entries[this.positionOf(entry)] = entry;
  }
}
