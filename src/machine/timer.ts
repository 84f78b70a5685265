// A timer. All those of a tile read one 32-bit count of reference-clock ticks.

import { EventSource, SETC, TYPE } from './resource';
import type { Thread } from './thread';
import type { Tile } from './tile';
import type { Alarm } from './time';

export class Timer extends EventSource {
  private after = false;
  private deadline = 0;
  private reader: Thread | undefined = undefined;
  private readonly alarm: Alarm;

  constructor(tile: Tile, number: number) {
    super(tile, (number << 8) | TYPE.TIMER);
    this.alarm = tile.machine.alarm(() => this.changed());
  }

  get name(): string {
    return `timer ${this.id >> 8}`;
  }

  override reset(): void {
    this.after = false;
    this.deadline = 0;
    this.resetEvents();
  }

  override freer(): void {
    this.resetEvents();
    this.alarm.cancel();
    this.inUse = false;
  }

  override setc(word: number): void {
    if (!this.inUse || (word !== SETC.COND_NONE && word !== SETC.COND_AFTER)) return super.setc(word);
    this.after = word === SETC.COND_AFTER;
    this.changed();
  }

  override setd(value: number): void {
    this.deadline = value;
    this.changed();
  }

  override getd(): number {
    return this.deadline;
  }

  override in(thread: Thread): number | undefined {
    if (this.ready()) return this.ticks() | 0;
    this.reader = thread;
    this.watch();
    thread.pause(this);
    return undefined;
  }

  override abandon(): void {
    this.reader = undefined;
  }

  protected ready(): boolean {
    return !this.after || ((this.ticks() - this.deadline) | 0) > 0;
  }

  protected override watch(): void {
    const ticks = this.ticks();
    this.alarm.set((ticks + ((this.deadline - ticks) >>> 0) + 1) * this.tile.referencePeriod);
  }

  private changed(): void {
    const { reader } = this;
    if (reader && this.ready()) {
      this.reader = undefined;
      reader.wake();
    } else if (reader) {
      this.watch();
    }
    this.poll();
  }

  /** The count since reset, not wrapped. The division may round down past a tick, so the product decides. */
  private ticks(): number {
    const { referencePeriod, machine } = this.tile;
    const ticks = Math.floor(machine.now / referencePeriod);
    return (ticks + 1) * referencePeriod <= machine.now ? ticks + 1 : ticks;
  }
}
