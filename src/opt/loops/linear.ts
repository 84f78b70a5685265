// Sums of multiples of values, in which like terms cancel. Strength reduction compares and rebuilds addresses with them.

import type { Value } from '../../ir/ir';
import type { Builder } from '../builder';
import { immediate } from '../scalar/bits';

export class Linear {
  readonly terms = new Map<Value, number>();
  constant = 0;

  /** Only values that `opens` accepts are taken apart. */
  constructor(private readonly opens: (value: Value) => boolean) {}

  add(value: Value, factor = 1, depth = 12): this {
    const { op, args } = value;
    const operand = op === 'mul' || op === 'shl' ? immediate(value) : undefined;
    if (value.op === 'constant') this.constant = (this.constant + Math.imul(factor, value.data)) | 0;
    else if (!depth-- || !value.block || !this.opens(value)) this.addTerm(value, factor);
    else if (op === 'add' || op === 'offset' || op === 'sub')
      this.add(args[0], factor, depth).add(args[1], op === 'sub' ? -factor : factor, depth);
    else if (op === 'neg') this.add(args[0], -factor, depth);
    else if (operand !== undefined) this.add(args[0], Math.imul(factor, op === 'mul' ? operand : 1 << operand), depth);
    else this.addTerm(value, factor);
    return this;
  }

  addTerm(value: Value, factor: number): void {
    const total = ((this.terms.get(value) ?? 0) + factor) | 0;
    if (total) this.terms.set(value, total);
    else this.terms.delete(value);
  }

  /** Whether the two differ by a constant. */
  isParallelTo({ terms }: Linear): boolean {
    if (terms.size !== this.terms.size) return false;
    for (const [value, factor] of terms) if (this.terms.get(value) !== factor) return false;
    return true;
  }

  /** Emits the sum as an address from `base`, with the terms of one size scaled together. */
  emitFrom(build: Builder, base: Value): Value {
    this.add(base, -1);
    const sums = new Map<number, Value>();
    for (const [value, factor] of [...this.terms].sort((a, b) => b[1] - a[1])) {
      const size = Math.abs(factor);
      sums.set(size, build.binary(factor > 0 ? 'add' : 'sub', sums.get(size) ?? 0, value));
    }
    let address = build.offset(base, this.constant);
    for (const [size, sum] of sums) address = build.offset(address, build.binary('mul', sum, size));
    return address;
  }
}
