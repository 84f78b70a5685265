// A wire between two ports gives the same data, times and cycles whether its changes are forecast or each is made as
// it happens, which a probe that watches the pins brings about.

import { expect, test } from 'vitest';
import { attachProbes } from '../../src/driver/simulation/probes';
import { parseRequest } from '../../src/driver/simulation/options';
import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { xcc } from '../support/toolchain';
import { portProgram } from './generator';

/** Every pin is watched from the time `from` on. */
async function outcome(executable, loopbacks, from) {
  const host = new MemoryHost();
  const run = await simulate(executable, { host, stats: true, maxCycles: 300_000 });
  await attachProbes(run, parseRequest(loopbacks).settings, { print() {}, report() {}, inputs: [] });
  const { machine } = run;
  const watch = () => {
    for (let number = 0; number < 44; number++) machine.wiring.connect([{ tile: 0, number }], 'watches');
  };
  machine.alarm(watch, { passive: true }).set(from);
  return { status: run.finish(), stdout: host.stdout, stderr: host.stderr };
}

async function expectSame(args, files, loopbacks) {
  const { executable } = await xcc([...args, '-O2', '-w'], files);
  const watched = await outcome(executable, loopbacks, 0);
  expect(watched).toMatchObject({ status: 0, stderr: '' });
  expect(await outcome(executable, loopbacks, Infinity)).toEqual(watched);
  expect(await outcome(executable, loopbacks, 5555)).toEqual(watched);
  return watched.stdout;
}

test.each([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])(
  'seed %i, with a clock so fast that instructions race with it',
  async (seed) => {
    const { source, loopbacks } = portProgram(seed, 4);
    await expectSame(['main.xc'], { 'main.xc': source }, loopbacks);
  },
);

test.each([[[]], [['-DSTROBED']], [['-DSTROBED', '-DPIN_CLOCK']]])(
  'a stream of words arrives whole: %j',
  async (flags) => {
    const loopbacks = ['4A', '4C', '1C', '1D', '1G', '1H'].flatMap((port, index) =>
      index % 2 ? port : ['--loopback', port],
    );
    const stdout = await expectSame(['bench/simulator/looped-port.xc', '-DTURNS=1', ...flags], {}, loopbacks);
    let sum = 0;
    for (let count = 0, word = 1; count < 100; count++, word = Math.imul(word, 69069) + 1) sum = (sum + word) >>> 0;
    expect(parseInt(stdout)).toBe(sum);
  },
);

test('a port that reads a looped-back clock after a long time sees its latest levels', async () => {
  const source = `#include <xs1.h>
    #include <print.h>
    out port ticks = XS1_PORT_1G;
    in buffered port:32 seen = XS1_PORT_1H;
    clock slow = XS1_CLKBLK_1;
    int main(void) {
      timer t;
      unsigned x;
      configure_clock_ref(slow, 4);
      configure_port_clock_output(ticks, slow);
      start_clock(slow);
      t :> x;
      t when timerafter(x + 100) :> void;
      if (peek(ticks) > 1) return 1;
      t when timerafter(x + 20000) :> void;
      seen :> x;
      printhexln(x);
      return 0;
    }`;
  const stdout = await expectSame(['main.xc'], { 'main.xc': source }, ['--loopback', '1G', '1H']);
  // Four samples high and four low, in some phase.
  expect(parseInt(stdout, 16).toString(2).padStart(32, '0')).toSatisfy((bits) => '00001111'.repeat(5).includes(bits));
});
