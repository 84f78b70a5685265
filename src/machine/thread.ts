// A hardware thread as the scheduler and the resources see it. Its registers and its code belong to its `Runner`.

import type { Place } from '../source/span';
import { EEBLE, type EventSource, FAST, IEBLE, INENB, ININT, INK, Resource, TYPE, WAITING } from './resource';
import type { Synchroniser } from './synchroniser';
import type { Tile } from './tile';

/** Executes one thread's program: machine code in `sim`, IR in `interp`. */
export interface Runner {
  /**
   * Issues at least one instruction, and advances the thread's `slot`. An instruction that others could observe may
   * issue only if `schedule.admit(slot)` allows it; the rest may run ahead.
   */
  run(): void;
  /** Where the thread is, or where it took the trap that ended the run. The innermost call comes first. */
  callStack(): Frame[];
}

export interface Frame {
  readonly functionName: string;
  readonly place: Place | undefined;
}

const idle: Runner = { run() {}, callStack: () => [] };

export class Thread extends Resource {
  runner = idle;
  /** The round of its tile's schedule in which the next instruction issues. */
  slot = 0;
  running = false;
  /** Whether it takes a place in each round: it is running, or is paused in fast mode. */
  issuing = false;
  status = 0;
  /** How many instructions it has completed. */
  instructions = 0;
  /** Its master's synchroniser, if it is a slave. */
  synchroniser: Synchroniser | undefined = undefined;
  /** New, or paused in `ssync`: only then may another thread set it up. */
  parked = false;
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
    super(tile, (number << 8) | TYPE.THREAD);
  }

  get name(): string {
    return `thread ${this.number}`;
  }

  override reset(): void {
    this.status = 0;
    this.event = undefined;
    this.awaited = this;
    this.parked = true;
  }

  override describeWait(): string {
    return 'to be started';
  }

  override freer(): void {
    if (!this.parked || this.synchroniser) throw this.illegal('cannot be freed by another thread once it has started');
    this.free();
  }

  /** Begins a tile's program on this thread, whatever it was doing before. */
  boot(): void {
    this.awaited?.abandon(this);
    this.inUse = this.tile.busy = true;
    this.reset();
    this.start();
  }

  start(): void {
    this.parked = false;
    this.wake();
  }

  /** Ends a thread that is not running. */
  free(): void {
    this.tile.schedule.release(this);
    this.inUse = this.parked = false;
    this.synchroniser = undefined;
    this.status = 0;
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

  /** A wait never completes: an event takes the thread elsewhere. */
  waitForEvent(): undefined {
    this.setStatus(this.status | EEBLE | WAITING);
    return undefined;
  }

  /** Changes the status as the pending event or interrupt does. The runner then goes to the source's vector. */
  takeEvent(source: EventSource): void {
    if (this.status & WAITING) this.instructions++;
    this.event = undefined;
    if (source.permit === IEBLE) this.status = (this.status & ~(EEBLE | IEBLE | WAITING)) | ININT | INK;
    else this.status &= ~(EEBLE | INENB | WAITING);
    if (this.status & IEBLE) this.pollSources();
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
