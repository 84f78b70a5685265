// A hardware thread as the scheduler and the resources see it. Its registers and its code belong to its `Runner`.

import { EEBLE, type EventSource, FAST, IEBLE, INENB, Resource, WAITING } from './resource';
import type { Tile } from './tile';

/** Executes one thread's program: machine code in `sim`, IR in `interp`. */
export interface Runner {
  /**
   * Issues at least one instruction, and advances the thread's `slot`. An instruction that others could observe may
   * issue only if `schedule.admit(slot)` allows it; the rest may run ahead.
   */
  run(): void;
}

const idle: Runner = { run() {} };

export class Thread extends Resource {
  runner = idle;
  /** The round of its tile's schedule in which the next instruction issues. */
  slot = 0;
  running = false;
  /** Whether it takes a place in each round: it is running, or is paused in fast mode. */
  issuing = false;
  status = 0;
  /** The resource at which it is paused. A paused thread without one waits for an event. */
  awaited: Resource | undefined = undefined;
  /** The source of an event or interrupt that the runner must take before its next instruction. */
  event: EventSource | undefined = undefined;
  /** The resources whose events it has enabled, oldest first, which is their priority. */
  readonly sources: EventSource[] = [];

  constructor(
    tile: Tile,
    readonly number: number,
  ) {
    super(tile, (number << 8) | 4);
  }

  get name(): string {
    return `thread ${this.number}`;
  }

  /** Stops issuing after the current instruction. Only the running thread can be paused. */
  pause(awaited: Resource | undefined): void {
    this.awaited = awaited;
    this.tile.schedule.suspend(this, (this.status & FAST) !== 0);
  }

  /** Lets a paused thread issue in the next round. */
  wake(): void {
    if (this.running) return;
    this.awaited = undefined;
    this.tile.schedule.resume(this);
  }

  setStatus(status: number): void {
    const permitted = status & ~this.status & (EEBLE | IEBLE);
    this.status = status & 0xff;
    if (permitted) this.pollSources();
    if (status & WAITING && !this.event) this.pause(undefined);
  }

  waitForEvent(): void {
    this.setStatus(this.status | EEBLE | WAITING);
  }

  clearEvents(): void {
    this.status &= ~(EEBLE | INENB);
    const { sources } = this;
    for (let index = sources.length - 1; index >= 0; index--) {
      if (sources[index].permit === EEBLE) sources[index].setEnabled(false);
    }
  }

  raise(source: EventSource): void {
    this.event = source;
    this.awaited?.abandon(this);
    this.wake();
  }

  enlist(source: EventSource): void {
    this.sources.push(source);
  }

  delist(source: EventSource): void {
    const { sources } = this;
    for (let index = sources.lastIndexOf(source) + 1; index < sources.length; index++) {
      sources[index - 1] = sources[index];
    }
    sources.pop();
  }

  private pollSources(): void {
    const { sources } = this;
    for (let index = 0; index < sources.length && !this.event; index++) sources[index].poll();
  }
}
