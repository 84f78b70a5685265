// Immutable sets of small numbers, as binary trees with bits in the leaves.
//
// A function's set is mostly its callees'. An operation shares every subtree that it leaves unchanged, and skips those
// that its operands share, so that it costs what is different between them rather than their size.

/** 0 is the empty set, at any height. The sets in one operation have the same height. */
export type CellSet = number | { readonly low: CellSet; readonly high: CellSet };

/** Few enough to be a small integer to the engine. */
const leafSize = 30;

/** The least size of a tree that can hold `count` cells. */
export function capacityFor(count: number): number {
  let capacity = leafSize;
  while (capacity < count) capacity *= 2;
  return capacity;
}

const node = (low: CellSet, high: CellSet): CellSet => (low || high ? { low, high } : 0);

export function rangeOf(start: number, end: number, capacity: number): CellSet {
  if (end <= Math.max(start, 0) || start >= capacity) return 0;
  if (capacity === leafSize) return (1 << Math.min(end, leafSize)) - (1 << Math.max(start, 0));
  const half = capacity / 2;
  return node(rangeOf(start, end, half), rangeOf(start - half, end - half, half));
}

export function union(a: CellSet, b: CellSet): CellSet {
  if (a === b || !a || !b) return a || b;
  if (typeof a === 'number' || typeof b === 'number') return Number(a) | Number(b);
  const low = union(a.low, b.low);
  const high = union(a.high, b.high);
  return low === a.low && high === a.high ? a : low === b.low && high === b.high ? b : { low, high };
}

export function intersection(a: CellSet, b: CellSet): CellSet {
  if (a === b || !a || !b) return a && b;
  if (typeof a === 'number' || typeof b === 'number') return Number(a) & Number(b);
  return node(intersection(a.low, b.low), intersection(a.high, b.high));
}

export function difference(a: CellSet, b: CellSet): CellSet {
  if (!a || !b) return a;
  if (typeof a === 'number' || typeof b === 'number') return Number(a) & ~Number(b);
  return node(difference(a.low, b.low), difference(a.high, b.high));
}

/** The set of just the least member. */
export function firstOf(set: CellSet): CellSet {
  if (typeof set === 'number') return set & -set;
  return set.low ? node(firstOf(set.low), 0) : node(0, firstOf(set.high));
}
