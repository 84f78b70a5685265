import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Alarm, EventQueue } from '../../src/machine/time';

test('alarms ring by time, then rank, then the order of their last setting', () => {
  const settings = fc.array(fc.tuple(fc.nat(19), fc.oneof(fc.nat(5), fc.constant(Infinity))), { maxLength: 80 });
  const property = fc.property(settings, (steps) => {
    const queue = new EventQueue(() => {});
    const rung = [];
    const alarms = Array.from({ length: 20 }, (_, index) => new Alarm(queue, () => rung.push(index), index % 2, false));
    const model = new Map();
    for (const [index, time] of steps) {
      alarms[index].set(time);
      if (model.get(index) !== time) model.delete(index);
      if (time !== Infinity) model.set(index, time);
    }
    while (queue.active) queue.ringFirst();
    expect(rung).toEqual([...model].sort(([a, x], [b, y]) => x - y || (a % 2) - (b % 2)).map(([index]) => index));
  });
  fc.assert(property, { seed: 1 });
});
