// Random machine code, on several threads that race through memory and share the divider, must end in the same
// state at the same cycle however much of it is translated.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bitPositions, forms } from '../../src/isa/forms';
import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { xcc } from '../support/toolchain';
import { runAssembly } from './program';
import { bytesOf, loadRaw, STOP } from './raw';

// r0 to r7 are free. r8 counts turns of the loop, r9 is a small index, r10 points at data and r11 is scratch.
const [COUNTER, INDEX, BASE, SCRATCH] = [8, 9, 10, 11];
const DATA = 0x18000;
const computations = `ADD ADDI SUB SUBI NEG MUL EQ EQI LSS LSU AND OR XOR NOT ANDNOT SHL SHLI SHR SHRI ASHR ASHRI MKMSK
  MKMSKI SEXT SEXTI ZEXT ZEXTI BITREV BYTEREV CLZ LDC LADD LSUB LMUL MACCU MACCS CRC8 LDAWF LDAWBI LDAWDP`.split(/\s+/);

function generate(numbers) {
  let used = 0;
  const below = (limit) => numbers[used++ % numbers.length] % limit;
  const pick = (choices) => choices[below(choices.length)];
  const free = () => below(8);
  const halfwords = (code) => code.length / 2;
  const back = (name, code, ...operands) => {
    const short = halfwords(code) + 1;
    return [...code, ...bytesOf(name, ...operands, short > 63 ? short + 1 : short)];
  };
  const indexFrom = (bits) => [...bytesOf('ADDI', INDEX, free(), 0), ...bytesOf('ZEXTI', INDEX, bits)];

  const computation = () => {
    const { name, fields, hasImmediate, bitp, long } = forms[pick(computations)];
    const operands = fields.map(free);
    if (hasImmediate) operands[operands.length - 1] = bitp ? pick(bitPositions) : below(long ? 200 : 12);
    return bytesOf(name, ...operands);
  };
  const leaves = [
    ...Array(5).fill(computation),
    () => [...indexFrom(4), ...bytesOf(pick(['LDW', 'STW', 'LD16S', 'ST16', 'LD8U', 'ST8']), free(), BASE, INDEX)],
    () => bytesOf(pick(['LDWI', 'STWI']), free(), BASE, below(12)),
    () => bytesOf(pick(['LDWDP', 'STWDP', 'LDWCP', 'LDWSP']), free(), below(80)),
    () => [
      ...indexFrom(8),
      ...bytesOf('ADDI', INDEX, INDEX, 1),
      ...bytesOf(pick(['DIVS', 'REMU']), free(), free(), INDEX),
    ],
    () => [...bytesOf('LDC', SCRATCH, 1), ...bytesOf('IN', free(), SCRATCH)],
  ];
  const nested = [
    (inner) => [...bytesOf(pick(['BRFT', 'BRFF']), free(), halfwords(inner)), ...inner],
    (inner) => [...indexFrom(1), ...bytesOf('BRFT', INDEX, halfwords(inner)), ...inner],
    (inner) => [...indexFrom(1), ...bytesOf('BRU', INDEX), ...bytesOf('NOT', free(), free()), ...inner],
    (inner) => {
      const body = [...bytesOf('ENTSP', 2), ...bytesOf('STWSP', COUNTER, 1), ...bytesOf('LDC', COUNTER, 1 + below(4))];
      body.push(...back('BRBT', [...inner, ...bytesOf('SUBI', COUNTER, COUNTER, 1)], COUNTER));
      body.push(...bytesOf('LDWSP', COUNTER, 1), ...bytesOf('RETSP', 2));
      const call = (distance) => bytesOf('BLRB', halfwords(body) + distance);
      return body.length > 2000 ? inner : [...bytesOf('BRFU', halfwords(body)), ...body, ...call(1), ...call(2)];
    },
  ];
  const sequence = (depth) =>
    Array.from({ length: 1 + below(7) }, () =>
      depth && below(3) === 0 ? pick(nested)(sequence(depth - 1)) : pick(leaves)(),
    ).flat();
  const loop = back('BRBT', [...sequence(3), ...sequence(3), ...bytesOf('SUBI', COUNTER, COUNTER, 1)], COUNTER);
  return { code: [...loop, ...STOP], threads: 1 + below(7) };
}

async function outcome(numbers, translateAfter) {
  const { code, threads } = generate(numbers);
  const { run, tile } = await loadRaw(code, { translateAfter });
  tile.allocate(1, tile.threads[0]);
  for (const thread of tile.threads.slice(0, threads)) {
    const { number, runner } = thread;
    runner.registers.set(numbers.slice(number, number + 8));
    runner.registers.set([60, 0, DATA, 0, DATA, DATA, 0x1f000 - 0x400 * number], COUNTER);
    runner.pc = 0x10000;
    thread.boot();
  }
  run.finish();
  return {
    ending: run.machine.ending.trap.exception,
    time: run.machine.now,
    threads: tile.threads.map(({ slot, instructions, runner }) => [slot, instructions, runner.pc, ...runner.registers]),
    data: [...tile.memory.read(DATA, 400)],
  };
}

test('translation changes neither results nor cycles', async () => {
  const numbers = fc.noShrink(fc.array(fc.noBias(fc.nat()), { minLength: 499, maxLength: 499 }));
  const property = fc.asyncProperty(numbers, async (seed) => {
    const stepped = await outcome(seed, Infinity);
    expect(stepped.ending).toBe('ILLEGAL_INSTRUCTION');
    expect(await outcome(seed, 2)).toEqual(stepped);
    expect(await outcome(seed, 40)).toEqual(stepped);
  });
  await fc.assert(property, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 30) });
}, 3_600_000);

test.each([
  ['pipeline', '-DSTREAMING='],
  ['pipeline', '-DSTREAMING=streaming'],
  ['pipeline', '-DSTREAMING= -DTILES=4 -target=XC-1A'],
  ['transactions', '-O2'],
  ['select-server', '-O2'],
  ['interface-server', '-O2'],
  ['interface-server', '-O0'],
  ['clocked-port', '-O2'],
])('%s %s takes the same cycles stepped, translated and in lockstep', async (name, flags) => {
  const { executable } = await xcc([`bench/simulator/${name}.xc`, '-O2', '-DTURNS=1', ...flags.split(' ')]);
  const outputs = [];
  for (const options of [{ translateAfter: Infinity }, { translateAfter: 3 }, { lockstep: true }]) {
    const host = new MemoryHost();
    expect((await simulate(executable, { host, stats: true, ...options })).finish()).toBe(0);
    outputs.push(host.stdout);
  }
  expect(outputs).toEqual([outputs[0], outputs[0], outputs[0]]);
});

test('a trap in translated channel code is taken at its instruction', async () => {
  const { r, stderr } = await runAssembly(
    `getr r2, 2\n setd res[r2], r2\n ldc r4, 0\n ldc r5, 50
     loop: add r4, r4, 1\n eq r0, r4, r5\n add r0, r0, 3\n outct res[r2], r0\n chkct res[r2], 3\n bu loop`,
    { translateAfter: 3 },
  );
  expect([r[4], stderr]).toEqual([
    50,
    expect.stringMatching(/received control token 0x4 where control token 0x3 was expected/),
  ]);
});
