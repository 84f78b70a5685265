// Simulated time, and the queue of things that are due to happen in it.

/** Nanoseconds since reset. The usual periods (2, 2.5 and 10) and their halves are exact in a double. */
export type Time = number;

/** Beyond about 26 days a double no longer holds every clock edge, so a run stops there. */
export const END_OF_TIME: Time = 2 ** 51;

/** `Math.min` must look out for NaN and -0, which makes it slow on anything but integers. */
export const earliest = (a: Time, b: Time): Time => (a < b ? a : b);
export const latest = (a: Time, b: Time): Time => (a > b ? a : b);

export interface AlarmOptions {
  /** Alarms due at one time ring in order of rank (default 0), then in the order they were set. */
  readonly rank?: number;
  /** A passive alarm only observes. It does not keep a deadlocked program running. */
  readonly passive?: boolean;
}

/** A reusable entry of the event queue. It rings before any instruction that issues at the same time. */
export class Alarm {
  time: Time = Infinity;
  order = 0;
  /** The position in the queue's heap, or -1. */
  index = -1;

  constructor(
    private readonly queue: EventQueue,
    readonly ring: () => void,
    readonly rank: number,
    readonly passive: boolean,
  ) {}

  /** Replaces any earlier setting. `time` must not be past; Infinity cancels. */
  set(time: Time): void {
    if (time === this.time) return;
    if (this.index >= 0) this.queue.remove(this);
    if (time !== Infinity) this.queue.insert(this, time);
  }

  cancel(): void {
    if (this.index >= 0) this.queue.remove(this);
  }
}

function precedes(a: Alarm, b: Alarm): boolean {
  if (a.time !== b.time) return a.time < b.time;
  return a.rank !== b.rank ? a.rank < b.rank : a.order < b.order;
}

/** A binary heap of alarms. */
export class EventQueue {
  /** When the first alarm is due. */
  next: Time = Infinity;
  /** How many alarms are set that are not passive. */
  active = 0;
  private readonly heap: Alarm[] = [];
  private inserted = 0;

  /** `advanced` hears whenever the first alarm becomes earlier. */
  constructor(private readonly advanced: (time: Time) => void) {}

  insert(alarm: Alarm, time: Time): void {
    alarm.time = time;
    alarm.order = this.inserted++;
    if (!alarm.passive) this.active++;
    alarm.index = this.heap.push(alarm) - 1;
    if (alarm.index > 0) this.settle(alarm, alarm.index);
    if (time < this.next) {
      this.next = time;
      this.advanced(time);
    }
  }

  remove(alarm: Alarm): void {
    const last = this.heap.pop() as Alarm;
    if (last !== alarm) this.settle(last, alarm.index);
    alarm.index = -1;
    alarm.time = Infinity;
    if (!alarm.passive) this.active--;
    this.next = this.heap.length ? this.heap[0].time : Infinity;
  }

  ringFirst(): void {
    const alarm = this.heap[0];
    this.remove(alarm);
    alarm.ring();
  }

  /** Moves `alarm` up or down from the hole at `index` to its place. */
  private settle(alarm: Alarm, index: number): void {
    const { heap } = this;
    while (index > 0 && precedes(alarm, heap[(index - 1) >> 1])) {
      (heap[index] = heap[(index - 1) >> 1]).index = index;
      index = (index - 1) >> 1;
    }
    for (let child = 2 * index + 1; child < heap.length; child = 2 * index + 1) {
      if (child + 1 < heap.length && precedes(heap[child + 1], heap[child])) child++;
      if (!precedes(heap[child], alarm)) break;
      (heap[index] = heap[child]).index = index;
      index = child;
    }
    (heap[index] = alarm).index = index;
  }
}
