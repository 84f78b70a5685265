// Routes between tiles, and the switch's registers (XS1-L system specification, sections 3 and 9).

import { expect, test } from 'vitest';
import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { buildAssembly } from '../support/assembly';

/** Runs one fragment on each tile, and gives the numbers that they `show`. */
async function runTiles(target, ...bodies) {
  const source = bodies.map(
    (body, tile) =>
      `.text\n .globl main.tile.${tile}\n .align 2\n main.tile.${tile}: entsp 2\n stw r5, sp[1]\n ${body}\n ldc r0, 0\n finish: ldw r5, sp[1]\n retsp 2`,
  );
  const host = new MemoryHost();
  const run = await simulate(
    buildAssembly(
      source.map((text) => `${text}\n`),
      { target },
    ),
    { host, maxCycles: 1e7 },
  );
  return { status: run.finish(), shown: host.stdout.split(' ').slice(0, -1).map(Number), stderr: host.stderr, run };
}

const show = (register) => `mov r1, ${register}\n ldc r0, 2\n bl _DoSyscall\n ldc r0, 1\n ldc r1, 32\n bl _DoSyscall\n`;
const aim = (end, tile, low) =>
  `ldc r0, ${tile}\n shl r0, r0, 16\n ldc r1, ${low}\n or r0, r0, r1\n setd res[${end}], r0\n`;
const delay =
  'getr r0, 1\n in r1, res[r0]\n ldc r2, 2000\n add r1, r1, r2\n setd res[r0], r1\n setc res[r0], 9\n in r1, res[r0]\n freer res[r0]\n';
const tokens = (...values) => values.map((value) => `ldc r0, ${value}\n outt res[r4], r0\n`).join('');

/** From chanend 0 of node 0, in r4. */
const request = (node, kind, register, value) =>
  `${aim('r4', node, (kind << 8) | 12)} ldc r0, ${value === undefined ? 0xc1 : 0xc0}\n outct res[r4], r0
   ${tokens(0, 0, 0, 0, register, ...(value === undefined ? [] : [0, 0, 0, value]))} outct res[r4], 1\n`;
const read = (...what) => `${request(...what)} chkct res[r4], 3\n in r5, res[r4]\n chkct res[r4], 1\n ${show('r5')}`;
const reply = (...what) => `${request(...what)} inct r5, res[r4]\n chkct res[r4], 1\n ${show('r5')}`;

test.each(['SLICEKIT-L2', 'XC-1A'])('words cross between the tiles of %s in order, and are counted', async (target) => {
  const { shown, status, run } = await runTiles(
    target,
    `getr r4, 2\n ${aim('r4', 1, 2)} ${delay} testlcl r5, res[r4]\n ${show('r5')} ldc r5, 100
     loop: out res[r4], r5\n outct res[r4], 2\n sub r5, r5, 1\n bt r5, loop\n outct res[r4], 1`,
    `getr r4, 2\n shr r5, r4, 16\n ${show('r5')} ldc r5, 100\n ldc r6, 0
     loop: in r0, res[r4]\n eq r0, r0, r5\n add r6, r6, r0\n sub r5, r5, 1\n bt r5, loop\n chkct res[r4], 1\n freer res[r4]\n ${show('r6')}`,
  );
  expect([status, shown]).toEqual([0, [1, 0, 100]]);
  if (target === 'XC-1A') expect(run.machine.network).toMatchObject({ dataTokens: 400, controlTokens: 101 });
});

test('a tile has four links to its switch: a fifth open route waits until one closes', async () => {
  const ends = [0, 1, 2, 3, 4];
  const open = ends
    .map((n) => `getr r${5 + n}, 2\n ${aim(`r${5 + n}`, 1, (n << 8) | 2)} outt res[r${5 + n}], r0\n`)
    .join('');
  const receiver = `${'getr r4, 2\n'.repeat(5)} int r5, res[r4]\n ${show('r5')}`;
  const blocked = await runTiles('XC-1A', `${delay} ${open} ${'out res[r9], r0\n'.repeat(5)}`, receiver);
  expect(blocked.stderr).toMatch(/deadlock[^]*the 4 links from \w+\[0\] to its switch are all held by open routes/);
  expect(await runTiles('XC-1A', `${delay} ${open} outct res[r5], 2`, receiver)).toMatchObject({
    status: 0,
    shown: [2],
  });
});

test('tokens for a chanend that is not allocated, or a node that is not there, are dropped', async () => {
  const flood = `${'out res[r4], r0\n'.repeat(20)} outct res[r4], 1\n`;
  const { status } = await runTiles(
    'SLICEKIT-L2',
    `getr r4, 2\n ${[0, 1, 0x40].map((node) => aim('r4', node, 0x902) + flood).join('')}`,
    '',
  );
  expect(status).toBe(0);
});

test("a program reads and writes its own and another node's registers", async () => {
  const { shown } = await runTiles(
    'SLICEKIT-L2',
    `getr r4, 2\n ${read(0, 0xc3, 5)} ${read(1, 0xc3, 5)} ${read(0, 0xc3, 1)} ${read(0, 0xc3, 8)} ${read(1, 0xc2, 1)}
     ${reply(1, 0xc2, 0x20, 77)} ${read(1, 0xc2, 0x20)} ${read(0, 0xc2, 0x20)} ${reply(0, 0xc3, 0x70)} ${reply(0, 0xc3, 1, 9)}`,
    '',
  );
  expect(shown).toEqual([0, 1, 0x080104, expect.toBeOneOf([3, 4]), 0x20040708, 3, 77, 0, 4, 4]);
});

test('replies that are not read at once are all kept, in order', async () => {
  const registers = [5, 1, 5, 5, 1, 1, 5, 1, 5, 1];
  const answer = `chkct res[r4], 3\n in r5, res[r4]\n chkct res[r4], 1\n ${show('r5')}`;
  const requests = registers.map((register) => request(1, 0xc3, register)).join('');
  const { shown } = await runTiles('SLICEKIT-L2', `getr r4, 2\n ${requests} ${delay} ${answer.repeat(10)}`, '');
  expect(shown).toEqual(registers.map((register) => (register === 5 ? 1 : 0x080104)));
});

test('a route follows the direction table as the program has left it', async () => {
  const { stderr } = await runTiles('SLICEKIT-L2', `getr r4, 2\n ${reply(0, 0xc3, 0xc, 6)} ${read(1, 0xc3, 5)}`, '');
  expect(stderr).toMatch(/deadlock[^]*waits to input from chanend 0x2/);
});

test('a result other than 0 on one tile ends the whole system', async () => {
  expect((await runTiles('XC-1A', 'spin: bu spin', 'ldc r0, 9\n bu finish')).status).toBe(9);
});
