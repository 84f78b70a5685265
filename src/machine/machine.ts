// A whole system of tiles, and the loop that runs it. Alarms, and the instructions that one thread could observe of
// another, happen in the order of simulated time. Time in which nothing is due costs nothing.

import type { Schedule } from './schedule';
import type { Thread } from './thread';
import { Tile, type TileConfig } from './tile';
import { Alarm, type AlarmOptions, EventQueue, type Time } from './time';

/** The most rounds that a thread runs in one turn. */
const LONGEST_TURN = 1 << 18;

export type Ending = { readonly kind: 'exit'; readonly status: number } | { readonly kind: 'deadlock' };

/** Watches or drives a machine from outside: a loopback, a trace, a test bench. It is attached before the run. */
export interface Probe {
  attach(machine: Machine): void;
  /** The run has ended at `machine.now`, for whatever reason. */
  finish?(): void;
}

export class Machine {
  now: Time = 0;
  readonly tiles: readonly Tile[];
  ending: Ending | undefined = undefined;
  /** Set by `--warn-resources`. The warning is given the line of `thread`'s instruction, if there is a thread. */
  warnOfResource: ((message: string, thread?: Thread) => void) | undefined = undefined;
  /** The schedule of the thread that is running, or none while an alarm rings. */
  current: Schedule | undefined = undefined;
  /** Whether the instructions of this moment have begun, so that a thread woken now has missed it. */
  issued = false;
  private readonly queue = new EventQueue((time) => this.current?.restrict(time, false));
  /** When the next thread is due on a tile before, and on a tile after, the current one. */
  private earlierTiles: Time = Infinity;
  private laterTiles: Time = Infinity;

  constructor(tiles: readonly TileConfig[]) {
    this.tiles = tiles.map((config, index) => new Tile(this, index, config));
  }

  alarm(ring: () => void, { rank = 0, passive = false }: AlarmOptions = {}): Alarm {
    return new Alarm(this.queue, ring, rank, passive);
  }

  end(ending: Ending): void {
    this.ending ??= ending;
    if (this.current) this.current.horizon = 0;
  }

  /** Runs until the end, or for about `work` instructions. Where it stops has no effect on the result. */
  run(work: number): void {
    const { queue, tiles } = this;
    while (work > 0 && !this.ending) {
      let next: Schedule | undefined;
      let [time, earlier, later] = [Infinity, Infinity, Infinity];
      for (const { schedule } of tiles) {
        if (!schedule.first) continue;
        const due = schedule.timeOf(schedule.first.slot);
        if (due < time) [next, earlier, later, time] = [schedule, time, Infinity, due];
        else if (due < later) later = due;
      }
      if (!next?.first && !queue.active) return this.end({ kind: 'deadlock' });
      if (!next?.first || queue.next <= time) {
        if (queue.next > this.now) this.issued = false;
        this.now = queue.next;
        queue.ringFirst();
        work -= 16;
        continue;
      }
      const thread = next.first;
      const start = thread.slot;
      this.earlierTiles = earlier;
      this.laterTiles = later;
      this.now = time;
      this.issued = true;
      this.current = next;
      next.runFirst(thread, LONGEST_TURN);
      this.current = undefined;
      work -= 16 + Math.min(thread.slot - start, LONGEST_TURN);
    }
  }

  /** Keeps a tile's running thread from acting after the next alarm, or after the next thread of another tile. */
  restrict(schedule: Schedule): void {
    const time = Math.min(this.queue.next, this.earlierTiles);
    if (time <= this.laterTiles) schedule.restrict(time, false);
    else schedule.restrict(this.laterTiles, true);
  }
}
