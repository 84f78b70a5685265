// Induction: by how much a value changes from one turn of a loop to the next, and what it is in the first.

import type { AnyNode, IrFunction, Value } from '../../ir/ir';
import type { Loops } from '../../ir/loops';
import { forEachNode } from '../../ir/uses';
import { Builder } from '../builder';
import type { Operand } from '../builder';
import type { Shape } from './shape';

const deepest = 16;

/** New instructions go in the preheader. Those that the caller does not use are dead. */
export class Induction {
  readonly build: Builder;
  private readonly steps = new Map<Value, Operand | undefined>();
  private readonly starts = new Map<Value, Value>();

  constructor(private readonly shape: Shape) {
    this.build = new Builder(shape.fn, shape.preheader);
  }

  /** A number if the step is constant, 0 for an invariant, and undefined if the value does not move evenly. */
  stepOf(value: Value, depth = deepest): Operand | undefined {
    if (this.shape.isInvariant(value)) return 0;
    if (!this.steps.has(value) && depth) this.steps.set(value, this.findStep(value, depth - 1));
    return this.steps.get(value);
  }

  /** The value in the first turn. It must have a step. */
  startOf(value: Value): Value {
    if (this.shape.isInvariant(value)) return value;
    if (value.op === 'phi') return this.shape.startOf(value);
    let start = this.starts.get(value);
    if (!start) {
      const [x, y] = value.args.map((operand) => this.startOf(operand));
      if (value.op === 'neg' || value.op === 'not') start = this.build.unary(value.op, x);
      else start = value.op === 'offset' ? this.build.offset(x, y) : this.build.binary(value.op as 'add', x, y);
      this.starts.set(value, start);
    }
    return start;
  }

  private findStep(value: Value, depth: number): Operand | undefined {
    const { op, args } = value;
    if (op === 'phi')
      return value.block === this.shape.header ? this.growth(value, this.shape.nextOf(value), depth) : undefined;
    if (op === 'neg' || op === 'not') return this.combine('sub', 0, this.stepOf(args[0], depth));
    if (op === 'add' || op === 'offset' || op === 'sub')
      return this.combine(op === 'sub' ? op : 'add', this.stepOf(args[0], depth), this.stepOf(args[1], depth));
    if (op !== 'mul' && op !== 'shl') return undefined;
    if (this.shape.isInvariant(args[1])) return this.combine(op, this.stepOf(args[0], depth), args[1]);
    return op === 'mul' && this.shape.isInvariant(args[0])
      ? this.combine(op, this.stepOf(args[1], depth), args[0])
      : undefined;
  }

  /** `value - phi`, if the value is the phi with invariants added. */
  private growth(phi: Value, value: Value, depth: number): Operand | undefined {
    if (value === phi) return 0;
    if (!depth || (value.op !== 'add' && value.op !== 'offset' && value.op !== 'sub')) return undefined;
    const [x, y] = value.args;
    if (this.shape.isInvariant(y))
      return this.combine(value.op === 'sub' ? 'sub' : 'add', this.growth(phi, x, depth - 1), y);
    return value.op === 'add' && this.shape.isInvariant(x)
      ? this.combine('add', this.growth(phi, y, depth - 1), x)
      : undefined;
  }

  private combine(
    op: 'add' | 'sub' | 'mul' | 'shl',
    x: Operand | undefined,
    y: Operand | undefined,
  ): Operand | undefined {
    if (x === undefined || y === undefined) return undefined;
    const result = this.build.binary(op, x, y);
    return result.op === 'constant' ? result.data : result;
  }
}

/** For each value that is used outside the innermost loop that defines it, those users. */
export function findOutsideUsers(fn: IrFunction, loops: Loops): Map<Value, AnyNode[]> {
  const users = new Map<Value, AnyNode[]>();
  forEachNode(fn, (node) => {
    for (const value of node.args) {
      const loop = value.block && value.block !== node.block ? loops.of(value.block) : undefined;
      if (!loop || loops.contains(loop, node.block!)) continue;
      if (users.has(value)) users.get(value)!.push(node);
      else users.set(value, [node]);
    }
  });
  return users;
}
