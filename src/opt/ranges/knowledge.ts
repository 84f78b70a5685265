// What is known of values at one point: an interval for each, and orderings between pairs. Learning can be undone.

import type { IrFunction, Value } from '../../ir/ir';
import { constant } from '../../ir/nodes';
import { table } from '../../ir/tables';
import { immediate } from '../scalar/bits';
import { isComparison, opposites } from '../scalar/comparisons';
import type { Comparison } from '../scalar/comparisons';
import { anything, between, binaryRange, exactly, includes, LEAST, MOST } from './intervals';
import type { Interval } from './intervals';

/** `lower + gap <= upper`, where `upper` is the value under which this is filed. */
interface Ordering {
  readonly lower: Value;
  readonly gap: number;
  readonly signed: boolean;
  readonly earlier: Ordering | undefined;
}

const searchDepth = 3;
const orderingsSearched = 4;

export class Knowledge {
  /** What has been learnt cannot all be true, so control never gets here. */
  contradicted = false;
  keepsOrderings = false;
  private readonly intervals: Interval[];
  private readonly orderings: (Ordering | undefined)[];
  private readonly log: [id: number, Interval, Ordering | undefined][] = [];

  private readonly zero: Value;

  constructor(fn: IrFunction) {
    this.zero = constant(fn, 0);
    this.intervals = table<Interval>(fn.valueCount, anything);
    this.orderings = table<Ordering | undefined>(fn.valueCount, undefined);
    for (const leaf of fn.leaves.values()) {
      if (leaf.op === 'constant') this.define(leaf, exactly(leaf.data));
      else if (leaf.op === 'linkValue') this.define(leaf, between(0, 0xffff));
    }
  }

  get mark(): number {
    return this.log.length;
  }

  undo(mark: number): void {
    while (this.log.length > mark) {
      const entry = this.log.pop()!;
      this.intervals[entry[0]] = entry[1];
      this.orderings[entry[0]] = entry[2];
    }
    this.contradicted = false;
  }

  define(value: Value, interval: Interval): void {
    this.intervals[value.id] = interval;
  }

  of(value: Value): Interval {
    if (value.id >= this.orderings.length) return value.op === 'constant' ? exactly(value.data) : anything;
    const own = this.intervals[value.id];
    if (value.op !== 'add' || value.args[1].op !== 'constant' || value.args[0].id >= this.orderings.length) return own;
    // More may have been learnt of the operand since the sum was made.
    const { low, high } = this.intervals[value.args[0].id];
    const added = value.args[1].data;
    if ((low + added <= own.low && own.high <= high + added) || low + added < LEAST || high + added > MOST) return own;
    const met = between(Math.max(own.low, low + added), Math.min(own.high, high + added));
    return met.low <= met.high ? met : own;
  }

  /** Of an address from its base. */
  distanceOf(address: Value): Interval {
    let distance = exactly(0);
    for (; address.op === 'offset'; address = address.args[0]) {
      const { op, args } = address.args[1];
      // An index is often scaled before it is checked.
      const part =
        op === 'shl' || op === 'mul' ? binaryRange(op, this.of(args[0]), this.of(args[1])) : this.of(address.args[1]);
      distance = binaryRange('add', distance, part);
    }
    return distance;
  }

  restrict(value: Value, low: number, high: number): void {
    const old = this.of(value);
    if (low <= old.low && old.high <= high) return;
    low = Math.max(low, old.low);
    high = Math.min(high, old.high);
    if (low > high) this.contradicted = true;
    if (low > high || !this.save(value)) return;
    this.define(value, between(low, high));
    const added = value.op === 'add' ? immediate(value) : undefined;
    if (added !== undefined && low - added >= LEAST && high - added <= MOST)
      this.restrict(value.args[0], low - added, high - added);
  }

  /** Learns that a value is not zero, or that it is. */
  assume(condition: Value, holds: boolean, depth = searchDepth): void {
    const { op, args } = condition;
    if (holds) this.exclude(condition, 0);
    else this.restrict(condition, 0, 0);
    if (isComparison(op)) {
      if (holds) this.assumeComparison(op, args[0], args[1], depth);
      else this.assumeComparison(opposites[op], args[1], args[0], depth);
    } else if (op === (holds ? 'and' : 'or') && depth) for (const part of args) this.assume(part, holds, depth - 1);
  }

  assumeComparison(op: Comparison, x: Value, y: Value, depth = 0): void {
    const left = this.of(x);
    const right = this.of(y);
    if (op === 'eq' || op === 'ne') {
      if (y.op === 'constant' && y.data === 0 && depth) return this.assume(x, op === 'ne', depth - 1);
      if (op === 'eq') {
        this.restrict(x, right.low, right.high);
        this.restrict(y, left.low, left.high);
      } else if (right.low === right.high) this.exclude(x, right.low);
      else if (left.low === left.high) this.exclude(y, left.low);
      return;
    }
    const gap = +(op === 'lts' || op === 'ltu');
    const signed = op === 'lts' || op === 'les' || right.low >= 0;
    if (signed) {
      const least = op === 'lts' || op === 'les' ? left.low : Math.max(0, left.low);
      this.restrict(x, least, right.high - gap);
      this.restrict(y, least + gap, MOST);
    }
    if (y.op !== 'constant' || !signed) this.order(x, y, gap, signed);
  }

  /** Whether a value is not zero, if that is known. */
  decide(condition: Value): boolean | undefined {
    const { low, high } = this.of(condition);
    if (low > 0 || high < 0) return true;
    if (low === high) return false;
    const { op, args } = condition;
    if (isComparison(op)) return this.compare(op, args[0], args[1]);
    return this.isBelowUnsigned(this.zero, condition, 1) || undefined;
  }

  compare(op: Comparison, x: Value, y: Value): boolean | undefined {
    if (this.proves(op, x, y)) return true;
    return this.proves(opposites[op], y, x) ? false : undefined;
  }

  private proves(op: Comparison, x: Value, y: Value): boolean {
    switch (op) {
      case 'eq':
        return this.of(x).low === this.of(x).high && includes(this.of(x), this.of(y));
      case 'ne':
        return (
          this.gap(x, y) > 0 || this.gap(y, x) > 0 || this.isBelowUnsigned(x, y, 1) || this.isBelowUnsigned(y, x, 1)
        );
      case 'lts':
      case 'les':
        return this.gap(x, y) >= +(op === 'lts');
      default:
        return this.isBelowUnsigned(x, y, +(op === 'ltu'));
    }
  }

  private isBelowUnsigned(x: Value, y: Value, needed: number): boolean {
    if (x.op === 'remu' && x.args[1] === y) return true;
    const isNatural = this.of(x).low >= 0;
    if (isNatural && (this.of(y).high < 0 || this.gap(x, y) >= needed)) return true;
    let ordering = this.orderings[y.id];
    for (let count = 0; ordering && count < orderingsSearched; count++, ordering = ordering.earlier) {
      if (ordering.signed) continue;
      const slack = ordering.lower === x ? 0 : isNatural ? this.gap(x, ordering.lower) : -1;
      if (slack >= 0 && slack + ordering.gap >= needed) return true;
    }
    return false;
  }

  /** A number that `y - x` is at least, taking both as signed and the difference as exact. */
  gap(x: Value, y: Value, depth = this.keepsOrderings ? searchDepth : 0): number {
    if (x === y) return 0;
    let best = this.of(y).low - this.of(x).high;
    if (!depth--) return best;
    if (this.isExactSum(x)) {
      const { low, high } = this.of(x.args[1]);
      best = Math.max(best, this.gap(x.args[0], y, depth) + (x.op === 'add' ? -high : low));
    } else if ((x.op === 'shr' || x.op === 'and' || x.op === 'divu') && this.of(x.args[0]).low >= 0) {
      best = Math.max(best, this.gap(x.args[0], y, depth));
    }
    if (y.op === 'add' && this.isExactSum(y))
      best = Math.max(best, this.gap(x, y.args[0], depth) + this.of(y.args[1]).low);
    let ordering = this.orderings[y.id];
    for (let count = 0; ordering && count < orderingsSearched; count++, ordering = ordering.earlier)
      if (ordering.signed) best = Math.max(best, this.gap(x, ordering.lower, depth) + ordering.gap);
    return best;
  }

  /** Whether the value is a sum or difference that does not wrap round. */
  private isExactSum({ op, args }: Value): boolean {
    if (op !== 'add' && op !== 'sub') return false;
    const x = this.of(args[0]);
    const y = this.of(args[1]);
    return op === 'add'
      ? x.low + y.low >= LEAST && x.high + y.high <= MOST
      : x.low - y.high >= LEAST && x.high - y.low <= MOST;
  }

  private order(lower: Value, upper: Value, gap: number, signed: boolean): void {
    if (this.keepsOrderings && this.save(upper))
      this.orderings[upper.id] = { lower, gap, signed, earlier: this.orderings[upper.id] };
  }

  private exclude(value: Value, number: number): void {
    const { low, high } = this.of(value);
    if (low === number) this.restrict(value, low + 1, high);
    else if (high === number) this.restrict(value, low, high - 1);
    else if (number === 0 && low < 0) this.order(this.zero, value, 1, false);
  }

  /** Says whether anything can be recorded of the value, which it cannot if it is newer than the tables. */
  private save({ id }: Value): boolean {
    if (id < this.orderings.length) this.log.push([id, this.intervals[id], this.orderings[id]]);
    return id < this.orderings.length;
  }
}
