// A lock: `in` claims it or queues, and `out` passes it to the head of the queue.

import { Resource, TYPE } from './resource';
import type { Thread } from './thread';
import type { Tile } from './tile';

export class Lock extends Resource {
  private holder: Thread | undefined = undefined;
  /** Whether the holder was given the lock while paused, and has yet to issue its `in` again. */
  private passed = false;
  private queue: Thread[] = [];

  constructor(tile: Tile, number: number) {
    super(tile, (number << 8) | TYPE.LOCK);
  }

  get name(): string {
    return `lock ${this.id >> 8}`;
  }

  override describeWait(thread: Thread): string {
    return `for ${this.name}, which ${this.holder === thread ? 'it already' : this.holder?.name} holds`;
  }

  override reset(): void {
    this.holder = undefined;
    this.passed = false;
  }

  override freer(): void {
    if (this.queue.length) throw this.illegal('cannot be freed while a thread waits for it');
    this.inUse = false;
  }

  override in(thread: Thread): number | undefined {
    if (!this.holder || (this.passed && this.holder === thread)) {
      this.holder = thread;
      this.passed = false;
      return this.id;
    }
    this.queue.push(thread);
    thread.pause(this);
    return undefined;
  }

  override out(): boolean {
    this.holder = this.queue.shift();
    this.passed = true;
    this.holder?.wake();
    return true;
  }

  override abandon(thread: Thread): void {
    this.queue = this.queue.filter((queued) => queued !== thread);
  }
}
