// The shifter's shortcuts against its edge-by-edge definition.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_TIME, Shifter } from '../../src/machine/ports/shifter';

const word = fc.oneof(fc.integer(), fc.constantFrom(0, -1, 1, 0xff00));
const action = fc.oneof(
  { weight: 4, arbitrary: fc.record({ edges: fc.oneof(fc.nat(5), fc.nat(200)) }) },
  fc.record({ pins: word }),
  fc.record({ readyPin: fc.boolean() }),
  fc.record({ listening: fc.boolean() }),
  fc.record({ put: word }),
  fc.record({ after: fc.nat(30) }),
  fc.record({ condition: fc.nat(2), comparison: fc.nat(1) }),
  fc.record({ limit: fc.nat(31) }),
  fc.record({ call: fc.constantFrom('take', 'take', 'clear', 'endInput') }),
);
const settings = fc.record({
  widths: fc.constantFrom([1, 1], [1, 8], [1, 32], [4, 4], [4, 8], [4, 32], [8, 32], [16, 32], [32, 32]),
  buffered: fc.boolean(),
  samplesOnFall: fc.boolean(),
  usesReadyIn: fc.boolean(),
  usesReadyOut: fc.boolean(),
  watched: fc.boolean(),
});

function make({ widths: [width, bits], ...flags }) {
  const shifter = Object.assign(new Shifter(width), flags);
  if (shifter.buffered) shifter.setTransferWidth(bits);
  else shifter.usesReadyIn = shifter.usesReadyOut = false;
  return shifter;
}

function apply(shifter, step) {
  if ('pins' in step) shifter.pins = step.pins & shifter.mask;
  else if ('put' in step) shifter.put(step.put);
  else if ('after' in step) shifter.time = step.after ? (shifter.counter + step.after) & 0xffff : NO_TIME;
  else if ('limit' in step) shifter.limit = 1 + (step.limit % shifter.entries);
  else if (step.call === 'take' && !shifter.inputReady) shifter.turning = shifter.output;
  else if (step.call === 'endInput' && (shifter.output || !shifter.buffered)) return;
  else if ('call' in step) shifter[step.call]();
  else Object.assign(shifter, step);
}

const visible = (shifter) => [shifter.driving, shifter.level, shifter.readyOut].join();

test('advancing by many edges equals stepping through them, and no pin changes before the next event', () => {
  const property = fc.property(settings, fc.array(action, { maxLength: 40, size: 'max' }), (chosen, steps) => {
    const [fast, slow] = [make(chosen), make(chosen)];
    for (const step of steps) {
      if (!('edges' in step)) {
        for (const shifter of [fast, slow]) apply(shifter, step);
        continue;
      }
      const [quiet, before] = [fast.edgesToEvent() - 1, visible(slow)];
      for (let edge = 1; edge <= step.edges; edge++) {
        slow.step();
        if (chosen.watched && edge <= quiet && visible(slow) !== before) throw new Error('an unannounced change');
      }
      fast.advance(step.edges);
      if (JSON.stringify(fast) !== JSON.stringify(slow)) expect(fast).toEqual(slow);
    }
  });
  fc.assert(property, { seed: 4, numRuns: Number(process.env.FUZZ_RUNS ?? 1500) });
});
