// Counts and replaces the uses of values. Nodes keep no list of their users: a pass records what replaces what,
// and one sweep at its end rewrites every operand.

import type { AnyNode, Block, IrFunction, Value } from './ir';

export function forEachNodeIn(block: Block, visit: (node: AnyNode) => void): void {
  for (const phi of block.phis) visit(phi);
  for (const instruction of block.instructions) visit(instruction);
  visit(block.terminator);
}

export function forEachNode(fn: IrFunction, visit: (node: AnyNode) => void): void {
  for (const block of fn.blocks) forEachNodeIn(block, visit);
}

/** How many operands refer to each value, by id. */
export function countUses(fn: IrFunction): Int32Array {
  const counts = new Int32Array(fn.valueCount);
  forEachNode(fn, ({ args }) => {
    for (let index = 0; index < args.length; index++) counts[args[index].id]++;
  });
  return counts;
}

export class Replacements {
  private readonly table: (Value | undefined)[];
  private empty = true;

  constructor(private readonly fn: IrFunction) {
    this.table = new Array<Value | undefined>(fn.valueCount).fill(undefined);
  }

  /** Uses of `old` are to become uses of `value`. The caller takes `old` out of its block. */
  set(old: Value, value: Value): void {
    while (this.table.length <= old.id) this.table.push(undefined);
    this.table[old.id] = value;
    this.empty = false;
  }

  resolve(value: Value): Value {
    const { table } = this;
    let last = value;
    while (last.id < table.length && table[last.id] !== undefined) last = table[last.id]!;
    if (last !== value) table[value.id] = last;
    return last;
  }

  /** Brings one node's operands up to date. */
  update({ args }: AnyNode): void {
    if (!this.empty) for (let index = 0; index < args.length; index++) args[index] = this.resolve(args[index]);
  }

  /** Brings the whole function up to date, and says whether anything has been replaced. */
  apply(): boolean {
    if (!this.empty) forEachNode(this.fn, (node) => this.update(node));
    return !this.empty;
  }
}
