// Passes values on after a delay, in the order in which they came.

import type { Machine } from '../machine';
import type { Alarm, Time } from '../time';

export class DelayLine {
  private readonly queue: { readonly due: Time; readonly value: number }[] = [];
  private readonly alarm: Alarm;

  constructor(
    private readonly machine: Machine,
    private readonly deliver: (value: number) => void,
  ) {
    this.alarm = machine.alarm(() => this.ring());
  }

  get empty(): boolean {
    return this.queue.length === 0;
  }

  send(value: number, delay: Time): void {
    const { queue } = this;
    if (delay === 0 && this.empty) return this.deliver(value);
    queue.push({ due: Math.max(this.machine.now + delay, queue.at(-1)?.due ?? 0), value });
    this.alarm.set(queue[0].due);
  }

  clear(): void {
    this.queue.length = 0;
    this.alarm.cancel();
  }

  private ring(): void {
    const [{ value }] = this.queue.splice(0, 1);
    this.alarm.set(this.queue[0]?.due ?? Infinity);
    this.deliver(value);
  }
}
