// Numbers the parts of static variables, so that a set of them is a set of numbers.
//
// A variable is cut wherever some access to it begins or ends; each piece is a cell. A variable that is only ever read
// can break no rule, and has none. Cells are numbered when first asked for, callees before callers, so that those
// of one part of the call graph lie together and its sets share most of their trees.

import { unbounded, type Datum, type Effect, type Region, type Summary } from '../summary';
import { capacityFor, rangeOf, type CellSet } from './cell-set';

interface Cuts {
  hasCells: boolean;
  firstCell: number | undefined;
  offsets: number[];
  /** All its cells, once asked for. */
  whole: CellSet;
}

export class Cells {
  private readonly cuts = new Map<Datum, Cuts>();
  private readonly capacity: number;
  private numbered = 0;

  constructor({ routines, demands }: Summary) {
    for (const { effects } of routines) this.cut(effects);
    for (const { parts } of demands) for (const { effects } of parts) this.cut(effects);
    let count = 0;
    for (const cuts of this.cuts.values()) {
      if (!cuts.hasCells) continue;
      if (cuts.offsets.length > 2) cuts.offsets = [...new Set(cuts.offsets)].sort((a, b) => a - b);
      count += cuts.offsets.length - 1;
    }
    this.capacity = capacityFor(count);
  }

  private cut(effects: readonly Effect[]): void {
    for (const effect of effects) {
      if (effect.kind !== 'access' || effect.datum.storage === 'automatic') continue;
      const { datum, start, end, mode } = effect;
      let cuts = this.cuts.get(datum);
      if (!cuts)
        this.cuts.set(datum, (cuts = { hasCells: false, firstCell: undefined, offsets: [start, end], whole: 0 }));
      else if (cuts.offsets[0] !== start || cuts.offsets[1] !== end) cuts.offsets.push(start, end);
      cuts.hasCells ||= mode !== 'read' || datum.tile !== undefined;
    }
  }

  /** The cells that a region overlaps. */
  of({ datum, start, end }: Region): CellSet {
    const cuts = this.cuts.get(datum);
    if (!cuts?.hasCells) return 0;
    if (cuts.firstCell === undefined) {
      cuts.firstCell = this.numbered;
      this.numbered += cuts.offsets.length - 1;
    }
    const { firstCell, offsets } = cuts;
    const first = Math.max(countBelow(offsets, start + 1) - 1, 0);
    const last = Math.min(countBelow(offsets, end), offsets.length - 1);
    if (last - first === offsets.length - 1)
      return (cuts.whole ||= rangeOf(firstCell, firstCell + last, this.capacity));
    return rangeOf(firstCell + first, firstCell + last, this.capacity);
  }

  ofWhole(datum: Datum): CellSet {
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
