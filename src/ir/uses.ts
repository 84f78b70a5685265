// Counts and replaces the uses of values. Nodes keep no list of their users: a pass records what replaces what,
// and one sweep at its end rewrites every operand.

import type { AnyNode, Block, IrFunction, Value } from './ir';
import { numberTable, table } from './tables';

export function forEachNodeIn(block: Block, visit: (node: AnyNode) => void): void {
  const { phis, instructions } = block;
  for (let index = 0; index < phis.length; index++) visit(phis[index]);
  for (let index = 0; index < instructions.length; index++) visit(instructions[index]);
  visit(block.terminator);
}

export function forEachNode(fn: IrFunction, visit: (node: AnyNode) => void): void {
  for (const block of fn.blocks) forEachNodeIn(block, visit);
}

function countOperands({ args }: AnyNode, counts: number[]): void {
  for (let index = 0; index < args.length; index++) counts[args[index].id]++;
}

/** How many operands refer to each value, by id. */
export function countUses(fn: IrFunction): number[] {
  const counts = numberTable(fn.valueCount);
  for (const { phis, instructions, terminator } of fn.blocks) {
    for (let index = 0; index < phis.length; index++) countOperands(phis[index], counts);
    for (let index = 0; index < instructions.length; index++) countOperands(instructions[index], counts);
    countOperands(terminator, counts);
  }
  return counts;
}

export class Replacements {
  /** By id. It is made when first needed, since many passes replace nothing. */
  private values: (Value | undefined)[] | undefined;

  constructor(private readonly fn: IrFunction) {}

  /** Uses of `old` are to become uses of `value`. The caller takes `old` out of its block. */
  set(old: Value, value: Value): void {
    const values = (this.values ??= table<Value | undefined>(this.fn.valueCount, undefined));
    while (values.length <= old.id) values.push(undefined);
    values[old.id] = value;
  }

  resolve(value: Value): Value {
    const { values } = this;
    if (!values) return value;
    let last = value;
    while (last.id < values.length && values[last.id] !== undefined) last = values[last.id]!;
    if (last !== value) values[value.id] = last;
    return last;
  }

  /** Brings one node's operands up to date. */
  update({ args }: AnyNode): void {
    if (this.values) for (let index = 0; index < args.length; index++) args[index] = this.resolve(args[index]);
  }

  /** Brings the whole function up to date, and says whether anything has been replaced. */
  apply(): boolean {
    if (this.values) forEachNode(this.fn, (node) => this.update(node));
    return this.values !== undefined;
  }
}
