// Cycle counts, worked out by hand from the architecture tutorial. At 400 MHz a lone thread issues once a timer tick.

import { expect, test } from 'vitest';
import { runAssembly, startSlaves } from './program';

/** The ticks from one timer read to the next, less the read itself. The first `in` is word-aligned with a full buffer. */
async function ticks(code, { before = '', after = '', functions = '', ...options } = {}) {
  const { r } = await runAssembly(
    `getr r10, 1\n ${before}\n bu go\n .align 4\n go: nop\n nop\n in r8, res[r10]\n ${code}\n in r9, res[r10]\n ${after}`,
    { functions, ...options },
  );
  return r[9] - r[8] - 1;
}

const countDown = (register, label) => `${label}: sub ${register}, ${register}, 1\n bt ${register}, ${label}`;

test('short and long instructions take one cycle each', async () => {
  expect(await ticks('add r0, r0, 1\n mul r1, r1, r1\n ldc r2, 1000\n xor r1, r1, r2')).toBe(4);
});

test('a run of loads empties the buffer, and then stalls once in two', async () => {
  const loads = (count) => 'ldw r0, sp[0]\n'.repeat(count);
  expect(await ticks(loads(2))).toBe(2);
  expect((await ticks(loads(24))) - (await ticks(loads(4)))).toBe(30);
});

test('a long instruction at an unaligned branch target costs a fetch no-op', async () => {
  expect(await ticks('bu t\n .align 4\n t: mul r0, r0, r0')).toBe(2);
  expect(await ticks('bu t\n .align 4\n nop\n t: mul r0, r0, r0')).toBe(3);
});

test('a return that loads takes two cycles', async () => {
  expect(await ticks('bl f', { functions: '.align 4\n f: nop\n retsp 0' })).toBe(3);
  expect(await ticks('bl f', { functions: '.align 4\n f: entsp 1\n retsp 1' })).toBe(4);
});

test('a division takes 32 cycles, and threads queue for the divider', async () => {
  expect(await ticks('divu r0, r10, r10')).toBe(32);
  const dividing = '.align 4\n slave: ldc r0, 1\n again: divu r0, r0, r0\n bu again';
  const code = `ldc r1, 2000\n loop: divu r0, r10, r10\n sub r1, r1, 1\n bt r1, loop`;
  expect((await ticks(code, { before: startSlaves(1), functions: dividing })) / 2000).toBeCloseTo(64, 1);
});

test.each([1, 2, 4, 5, 6, 8])('each of %i threads issues once in max(4, n) core cycles', async (threads) => {
  for (const translateAfter of [Infinity, 10]) {
    const before = `ldc r1, 10000\n ${startSlaves(threads - 1)}`;
    const taken = await ticks(countDown('r1', 'loop'), { before, functions: 'slave: bu slave', translateAfter });
    expect(Math.abs(taken + 1 - (20001 * Math.max(4, threads)) / 4)).toBeLessThan(1);
  }
});

test('a paused thread gives up its place, unless it is in fast mode', async () => {
  const before = `ldc r1, 10000\n ${startSlaves(7)}`;
  const measure = (status) => ticks(countDown('r1', 'loop'), { before, functions: `slave: setsr ${status}\n waiteu` });
  expect((await measure(0)) / 20000).toBeCloseTo(1, 2);
  expect((await measure(0x80)) / 20000).toBeCloseTo(2, 2);
});

test('a thread that ran ahead speeds up from the moment that others stop', async () => {
  const before = `ldc r1, 10000\n ${startSlaves(7)}`;
  const functions = `.align 4\n slave: ldc r0, 2500\n ${countDown('r0', 'work')}\n ssync`;
  // 5,000 of its 20,000 instructions take 8 cycles, and the rest take 4.
  expect(Math.abs((await ticks(countDown('r1', 'loop'), { before, functions })) - 25000)).toBeLessThan(10);
});

test('a timer wait ends one tick after its time, and an event a fetch later', async () => {
  const arm = 'getr r1, 1\n in r4, res[r1]\n ldc r2, 50000\n add r4, r4, r2\n setd res[r1], r4\n setc res[r1], 9';
  const waited = await runAssembly(`${arm}\n in r5, res[r1]`);
  expect(waited.r[5] - waited.r[4]).toBe(1);
  const event = await runAssembly(
    `${arm}\n ldap r11, e\n setv res[r1], r11\n eeu res[r1]\n waiteu\n e: in r5, res[r1]`,
  );
  expect(event.r[5] - event.r[4]).toBe(2);
});

test('the timer wraps round', async () => {
  const { r, run } =
    await runAssembly(`getr r1, 1\n setc res[r1], 9\n mkmsk r2, 24\n shl r2, r2, 6\n ldc r4, 0\n ldc r3, 9
    loop: add r4, r4, r2\n setd res[r1], r4\n in r5, res[r1]\n sub r3, r3, 1\n bt r3, loop`);
  expect(r[5]).toBe((9 * 0x3fffffc0 + 1) | 0);
  expect(Math.round(run.machine.now / 1e9)).toBe(97);
});

test.each([Infinity, 10])(
  'a polled flag is seen at once, though its writer is busy (translation after %d)',
  async (translateAfter) => {
    const functions = `slave: getr r1, 1\n ldc r0, 3001\n ${countDown('r0', 'work')}\n ldap r11, flag\n stw r11, r11[0]
    in r0, res[r1]\n tsetmr r8, r0\n ssync\n .align 4\n flag: .word 0`;
    const poll = 'ldap r11, flag\n spin: ldw r0, r11[0]\n bf r0, spin\n in r9, res[r10]\n mjoin res[r7]';
    const { r } = await runAssembly(`getr r10, 1\n ${startSlaves(1)}\n ${poll}`, { functions, translateAfter });
    expect(r[9] - r[8]).toBeGreaterThanOrEqual(0);
    expect(r[9] - r[8]).toBeLessThan(8);
  },
);

test.each([Infinity, 10])(
  'an interrupt comes at its cycle in a busy loop (translation after %d)',
  async (translateAfter) => {
    const { r } = await runAssembly(
      `getr r1, 1\n ldc r4, 30000\n setd res[r1], r4\n setc res[r1], 9\n setc res[r1], 0xa\n ldap r11, handler
     setv res[r1], r11\n eeu res[r1]\n setsr 2\n ldc r6, 20000\n ${countDown('r6', 'loop')}\n getsr r11, 0xff\n mov r7, r11`,
      {
        functions: '.align 4\n handler: in r5, res[r1]\n edu res[r1]\n getsr r11, 0xff\n mov r8, r11\n kret',
        translateAfter,
      },
    );
    expect([r[5] - r[4], r[6], r[7], r[8]]).toEqual([2, 0, 0x2, 0x18]);
  },
);
