// The regular edges of a clock, from when it is started until its settings change.

import type { Time } from '../time';

export class Oscillation {
  /** The edges before `nextAt`. */
  private counted: number;
  private nextAt: Time = Infinity;

  /** The edge numbered `firstEdge` is a rise at `firstRise`. */
  constructor(
    private readonly firstEdge: number,
    private readonly firstRise: Time,
    private readonly period: Time,
    private readonly highTime: Time,
  ) {
    this.counted = firstEdge - 1;
    this.nextAt = firstRise;
  }

  timeOf(edge: number): Time {
    const index = edge - this.firstEdge;
    const odd = index & 1;
    return this.firstRise + (index - odd) * 0.5 * this.period + odd * this.highTime;
  }

  /** The edges up to and including the present moment, which never moves back. */
  edgesBy(now: Time): number {
    if (now >= this.nextAt) this.countTo(now);
    return this.counted;
  }

  /** Likewise for any moment. Rounding may put the estimate out by one, so it errs low and `timeOf` decides. */
  edgesAt(time: Time): number {
    const periods = Math.floor((time - this.firstRise) / this.period - 0.25);
    let edge = periods < 0 ? this.firstEdge - 1 : this.firstEdge + 2 * periods;
    while (this.timeOf(edge + 1) <= time) edge++;
    return edge;
  }

  /** Counting a few edges one by one is quicker than dividing. */
  private countTo(now: Time): void {
    let edge = now - this.nextAt > 2 * this.period ? this.edgesAt(now) : this.counted + 1;
    let next = this.timeOf(edge + 1);
    while (next <= now) next = this.timeOf(++edge + 1);
    this.counted = edge;
    this.nextAt = next;
  }
}
