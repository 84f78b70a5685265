// A synchroniser: the barrier between a master thread and the slaves that it has made.

import { Resource, TYPE } from './resource';
import type { Thread } from './thread';
import type { Tile } from './tile';

export class Synchroniser extends Resource {
  private readonly slaves: Thread[] = [];
  private masterWaits = false;

  constructor(tile: Tile, number: number) {
    super(tile, (number << 8) | TYPE.SYNCHRONISER);
  }

  get name(): string {
    return `synchroniser ${this.id >> 8}`;
  }

  override describeWait(thread: Thread): string {
    if (thread.synchroniser === this) return `for its parent, ${this.owner?.name}, to end the par`;
    const numbers = this.slaves.filter(({ parked }) => !parked).map(({ number }) => number);
    return `for ${numbers.length > 1 ? 'threads' : 'thread'} ${numbers.join(', ')} of its par`;
  }

  override freer(): void {
    if (this.slaves.length) throw this.illegal('cannot be freed while it has threads');
    this.inUse = false;
  }

  override abandon(thread: Thread): void {
    if (thread.synchroniser !== this) this.masterWaits = false;
  }

  /** A new slave, parked; undefined if every thread is in use. */
  getst(master: Thread): Thread | undefined {
    const slave = this.tile.allocate(TYPE.THREAD, master) as Thread | undefined;
    if (!slave) return undefined;
    slave.synchroniser = this;
    this.slaves.push(slave);
    return slave;
  }

  msync(master: Thread): boolean {
    if (!this.gathered(master)) return false;
    for (const slave of this.slaves) slave.start();
    return true;
  }

  mjoin(master: Thread): boolean {
    if (!this.gathered(master)) return false;
    for (let slave = this.slaves.pop(); slave; slave = this.slaves.pop()) slave.free();
    return true;
  }

  /** The instruction completes, and the slave pauses after it. */
  ssync(slave: Thread): void {
    slave.parked = true;
    slave.pause(this);
    if (!this.masterWaits || !this.allParked()) return;
    this.masterWaits = false;
    this.owner?.wake();
  }

  private gathered(master: Thread): boolean {
    if (this.allParked()) return true;
    this.masterWaits = true;
    master.pause(this);
    return false;
  }

  private allParked(): boolean {
    return this.slaves.every(({ parked }) => parked);
  }
}
