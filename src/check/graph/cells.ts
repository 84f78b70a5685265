// Numbers the parts of static variables, so that a set of them is the bits of one integer.
//
// A variable is cut wherever some access to it begins or ends; each piece is a cell. A variable that is only ever read
// can break no rule, and has none.

import { unbounded, type Datum, type Region, type Summary } from '../summary';

interface Cuts {
  readonly firstCell: number;
  readonly offsets: readonly number[];
}

export class Cells {
  private readonly cuts = new Map<Datum, Cuts>();

  constructor({ routines, demands }: Summary) {
    const found = new Map<Datum, { offsets: Set<number>; matters: boolean }>();
    for (const { effects } of [...routines, ...demands.flatMap(({ parts }) => parts)])
      for (const effect of effects) {
        if (effect.kind !== 'access' || effect.datum.storage === 'automatic') continue;
        let entry = found.get(effect.datum);
        if (!entry) found.set(effect.datum, (entry = { offsets: new Set(), matters: false }));
        entry.offsets.add(effect.start).add(effect.end);
        entry.matters ||= effect.mode !== 'read' || effect.datum.tile !== undefined;
      }
    let firstCell = 0;
    for (const [datum, { offsets, matters }] of found) {
      if (!matters) continue;
      this.cuts.set(datum, { firstCell, offsets: [...offsets].sort((a, b) => a - b) });
      firstCell += offsets.size - 1;
    }
  }

  /** The cells that a region overlaps. */
  of({ datum, start, end }: Region): bigint {
    const cuts = this.cuts.get(datum);
    if (!cuts) return 0n;
    const { firstCell, offsets } = cuts;
    const first = Math.max(countBelow(offsets, start + 1) - 1, 0);
    const count = Math.min(countBelow(offsets, end), offsets.length - 1) - first;
    return count > 0 ? ((1n << BigInt(count)) - 1n) << BigInt(firstCell + first) : 0n;
  }

  ofWhole(datum: Datum): bigint {
    return this.of({ datum, start: 0, end: unbounded });
  }
}

function countBelow(sorted: readonly number[], limit: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function lowestCell(cells: bigint): bigint {
  return cells & -cells;
}
