// Damaged executables and bad options are refused, and no machine code can crash the simulator.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { readXe, writeXe } from '../../src/object/xe';
import { simulate } from '../../src/sim/simulate';
import { Refusal } from '../../src/source/diagnostic';
import { buildAssembly } from '../support/assembly';
import { loadRaw } from './raw';

const RUNS = Number(process.env.FUZZ_RUNS ?? 100);
const executable = buildAssembly(
  '.file 1 "a.xc"\n .text\n .globl main\n .align 2\n main: .loc 1 3 0\n entsp 1\n bl f\n retsp 1\n f: ldc r0, 0\n ecallf r0\n retsp 0\n',
);
const sectors = readXe(executable, 'a.xe');
const changed = (kind, change) =>
  writeXe(sectors.flatMap((sector) => (sector.kind === kind ? change(sector) : sector)));
const refusal = (bytes, args = []) =>
  runExecutable(bytes, 'a.xe', args, new MemoryHost()).catch(({ diagnostic }) => diagnostic.message);

test.each([
  ['not an XE executable', new Uint8Array()],
  ['damaged', executable.subarray(0, 200)],
  ['does not describe the system', changed('sysconfig', () => [])],
  ['starts no tile', changed('goto', () => [])],
  ['without loading a program', changed('elf', () => [])],
  ['tile 3 of node 0', changed('elf', (sector) => ({ ...sector, tile: 3 }))],
  ["outside the tile's memory", changed('elf', (sector) => ({ ...sector, kind: 'binary', address: 0x1ff00 }))],
])('%s', async (message, bytes) => {
  expect(await refusal(bytes)).toContain(message);
});

test.each([
  [['--stat'], /unknown option '--stat'/],
  [['--max-cycles', 'many'], /whole number/],
  [['--max-cycles'], /missing/],
  [['--trace-to', 'main.xc'], /would overwrite/],
  [['extra'], /unexpected argument 'extra'/],
])('%j is refused', async (args, message) => {
  expect(await refusal(executable, args)).toMatch(message);
});

test('an image with changed bytes runs or is refused', async () => {
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), fc.nat(255)), { minLength: 1, maxLength: 8 });
  const property = fc.asyncProperty(changes, async (edits) => {
    const bytes = changed('elf', (sector) => {
      const copy = Uint8Array.from(sector.bytes);
      for (const [at, value] of edits) copy[at % copy.length] = value;
      return { ...sector, bytes: copy };
    });
    const run = async () => {
      const started = await simulate(bytes, { host: new MemoryHost(), maxCycles: 20000 });
      started.portNames(0);
      return started.finish();
    };
    expect(await run().catch((failure) => (failure instanceof Refusal ? 1 : failure))).toBeTypeOf('number');
  });
  await fc.assert(property, { seed: 2, numRuns: RUNS });
}, 3_600_000);

test('random instructions on real resources only ever trap', async () => {
  const ids = [0x1, 0x2, 0x102, 0x3, 0x104, 0x5, 0x6, 0x106, 0x10200, 0x40000, 0xc30c, 0x10002, 0x18000, 8, 0xf, 1, 0];
  const cases = fc.tuple(fc.noBias(fc.uint8Array({ minLength: 600, maxLength: 600 })), fc.noBias(fc.nat()));
  const property = fc.asyncProperty(fc.noShrink(cases), async ([code, seed]) => {
    const { run, tile, core } = await loadRaw(code, { translateAfter: 3, maxCycles: 1e6 });
    for (const type of [1, 2, 2, 3, 4, 5]) tile.allocate(type, core.thread);
    for (const id of [0x6, 0x10200, 0x40000]) tile.find(id).setc(8);
    for (let address = 0; address < code.length && run.machine.now < run.machine.limit; address += 2) {
      core.registers.forEach(
        (_, index) => (core.registers[index] = ids[(seed = (Math.imul(seed, 69069) + 1) >>> 0) % ids.length]),
      );
      Object.assign(core, { pc: 0x10000 + address, fetchState: 0 });
      core.thread.boot();
      run.machine.ending = undefined;
      run.advance(50);
    }
    expect(run.finish()).toBeTypeOf('number');
  });
  await fc.assert(property, { seed: 3, numRuns: RUNS / 20 });
}, 3_600_000);
