// Resources, events and exceptions, as the architecture tutorial describes them.

import { describe, expect, test } from 'vitest';
import { runAssembly, startSlaves } from './program';

/** r2 and r3 are the ends of a channel. */
const channel = 'getr r2, 2\n getr r3, 2\n setd res[r2], r3\n setd res[r3], r2\n';

test('getr hands out the lowest free id of each type, and 0 when none is left', async () => {
  const { r } = await runAssembly(`getr r4, 1\n getr r5, 1\n freer res[r4]\n getr r6, 1\n getr r7, 2\n getr r8, 4
    getr r9, 5\n getr r9, 5\n getr r9, 5\n getr r9, 5\n getr r10, 5`);
  expect(r.slice(4, 11)).toEqual([0x1, 0x101, 0x1, 0x2, 0x104, 0x305, 0]);
});

describe('channels', () => {
  test('a word is four tokens, the top byte first', async () => {
    const { r } = await runAssembly(`${channel} ldc r0, 0x1234\n out res[r2], r0\n int r4, res[r3]\n int r4, res[r3]
      outt res[r2], r0\n outt res[r2], r4\n in r5, res[r3]`);
    expect(r.slice(4, 6)).toEqual([0, 0x12343400]);
  });

  test('tokens can be tested without being taken, and PAUSE is not delivered', async () => {
    const { r } =
      await runAssembly(`${channel} outt res[r2], r0\n outct res[r2], 2\n outt res[r2], r0\n outct res[r2], 7
      testct r4, res[r3]\n testwct r5, res[r3]\n int r0, res[r3]\n int r0, res[r3]\n testct r6, res[r3]\n inct r7, res[r3]
      testlcl r8, res[r2]\n getd r9, res[r2]\n ldc r0, 2\n setn res[r2], r0\n getn r10, res[r2]`);
    expect(r.slice(4, 11)).toEqual([0, 3, 1, 7, 1, 0x102, 2]);
  });

  test('a second sender waits until the first closes its route', async () => {
    const { r } = await runAssembly(
      `${channel} ldc r0, 1\n outt res[r2], r0\n ${startSlaves(1)}\n ldc r0, 50\n wait: sub r0, r0, 1\n bt r0, wait
       outct res[r2], 1\n int r4, res[r3]\n inct r5, res[r3]\n int r6, res[r3]`,
      { functions: 'slave: getr r0, 2\n ldc r1, 0x102\n setd res[r0], r1\n ldc r1, 9\n outt res[r0], r1\n ssync' },
    );
    expect(r.slice(4, 7)).toEqual([1, 1, 9]);
  });

  test('PAUSE needs no room, whether or not a route is open', async () => {
    const { status } = await runAssembly(
      `${channel} out res[r2], r0\n out res[r2], r0\n outct res[r2], 2\n outct res[r2], 2`,
    );
    expect(status).toBe(0);
  });

  test('a sender waits when the buffer is full', async () => {
    const { stderr } = await runAssembly(`${channel} out res[r2], r0\n out res[r2], r0\n outt res[r2], r0`);
    expect(stderr).toMatch(/deadlock.*\n.*waits to output to chanend 0x2 \(connected to 0x102\): the channel is full/);
  });
});

describe('threads', () => {
  test('msync is a barrier, and mjoin frees the slaves', async () => {
    const { r } = await runAssembly(
      `${startSlaves(2)}\n msync res[r7]\n mov r5, r4\n mjoin res[r7]\n getst r6, res[r7]`,
      { functions: 'slave: get r11, id\n tsetmr r4, r11\n ssync\n add r11, r11, 10\n nop\n tsetmr r4, r11\n ssync' },
    );
    expect(r.slice(4, 7)).toEqual([12, 2, 0x104]);
  });

  test('an unsynchronised thread starts with what it is given, and frees itself', async () => {
    const { r } = await runAssembly(
      `${channel} getr r1, 4\n ldap r11, other\n init t[r1]:pc, r11\n ldap r11, end\n init t[r1]:lr, r11\n ldc r0, 40
       init t[r1]:dp, r0\n set t[r1]:r5, r2\n start t[r1]\n in r4, res[r3]\n nop\n nop\n nop\n getr r5, 4`,
      { functions: 'other: ldaw r0, dp[1]\n out res[r5], r0\n retsp 0\n end: freet' },
    );
    expect(r.slice(4, 6)).toEqual([44, 0x104]);
  });

  test('a lock is passed on in the order of asking', async () => {
    const { r } = await runAssembly(
      `${channel} getr r1, 5\n in r1, res[r1]\n ${startSlaves(3)}\n ldc r0, 99\n wait: sub r0, r0, 1\n bt r0, wait
       out res[r1], r1\n int r4, res[r3]\n int r5, res[r3]\n int r6, res[r3]`,
      {
        functions: `slave: get r11, id\n ldc r0, 9\n sub r0, r0, r11\n delay: sub r0, r0, 1\n bt r0, delay
          ldc r1, 5\n in r1, res[r1]\n ldc r2, 2\n outt res[r2], r11\n out res[r1], r1\n ssync`,
      },
    );
    expect(r.slice(4, 7)).toEqual([3, 2, 1]);
  });
});

describe('events', () => {
  const vector = 'ldap r11, taken\n setv res[r3], r11\n';
  const ends = 'ldc r4, 1\n bu end\n taken: ldc r4, 2\n get r11, ed\n mov r5, r11\n getsr r11, 7\n mov r6, r11\n end:';

  test('a ready resource fires as soon as events are enabled, and clears EEBLE and INENB', async () => {
    const { r } = await runAssembly(`${channel} ${vector} outct res[r2], 1\n setsr 5\n eeu res[r3]\n ${ends}`);
    expect(r.slice(4, 7)).toEqual([2, 0x102, 0]);
  });

  test('of two timers that are due together, the one enabled first wins, whichever was watched first', async () => {
    const timer = (id, label) =>
      `getr ${id}, 1\n setd res[${id}], r0\n setc res[${id}], 9\n ldap r11, ${label}\n setv res[${id}], r11\n`;
    const { r } = await runAssembly(`ldc r0, 500\n ${timer('r2', 'taken')} ${timer('r3', 'other')}
      eeu res[r3]\n setsr 1\n clre\n eeu res[r2]\n eeu res[r3]\n waiteu\n other: ${ends}`);
    expect(r[4]).toBe(2);
  });

  test('the environment keeps its low 16 bits', async () => {
    const { r } = await runAssembly(
      `${channel} ${vector} ldc r11, 7\n setev res[r3], r11\n outct res[r2], 1\n eeu res[r3]\n waiteu\n ${ends}`,
    );
    expect(r[5]).toBe(0x10007);
  });

  test.each(['clre', 'edu res[r3]', 'eet r0, res[r3]', 'eef r2, res[r3]'])('%s disables', async (disable) => {
    const { r } =
      await runAssembly(`${channel} ${vector} ldc r0, 0\n outct res[r2], 1\n eeu res[r3]\n ${disable}\n setsr 1\n clrsr 1
      waitet r0\n waitef r2\n ${ends}`);
    expect(r[4]).toBe(1);
  });

  test('an interrupt abandons a paused input, which is repeated after kret', async () => {
    const { r } = await runAssembly(
      `${channel} getr r1, 1\n ldc r0, 500\n setd res[r1], r0\n setc res[r1], 9\n setc res[r1], 0xa\n ldap r11, handler
       setv res[r1], r11\n eeu res[r1]\n clre\n setsr 2\n in r4, res[r3]`,
      { functions: 'handler: edu res[r1]\n out res[r2], r0\n kret' },
    );
    expect(r[4]).toBe(500);
  });
});

describe('exceptions', () => {
  const handler = `.align 128\n handler: get r11, et\n mov r4, r11\n get r11, ed\n mov r5, r11\n stw spc, sp[1]\n ldw r6, sp[1]
    ldap r11, fault\n sub r6, r6, r11\n getsr r11, 0xff\n mov r7, r11\n bu finish\n .align 64\n ldc r8, 64\n bu handler`;

  test.each([
    ['getr r0, 2', 'out res[r0], r0', 1, 0x2],
    [`${channel} ldc r0, 0xe0`, 'outct res[r2], r0', 1, 0x2],
    ['ldc r0, 6', 'bau r0', 2, 6],
    ['', '.short 0xf400, 0', 3, 0],
    ['', 'dcall', 3, 0],
    ['ldc r0, 0x301', 'in r0, res[r0]', 4, 0x301],
    ['getr r0, 1', 'outt res[r0], r0', 4, 0x1],
    [`${channel} outct res[r2], 1`, 'in r0, res[r3]', 4, 0x102],
    [`${channel} outct res[r2], 3`, 'chkct res[r3], 1', 4, 0x102],
    [`${channel} outt res[r2], r0`, 'freer res[r2]', 4, 0x2],
    [`${channel} outt res[r2], r0`, 'setd res[r2], r2', 4, 0x2],
    ['ldaw r0, sp[0]\n add r0, r0, 2', 'ldw r0, r0[0]', 5, 0x1f002],
    ['ldc r0, 8', 'st8 r0, r0[r0]', 5, 16],
    ['ldc r0, 0x7f0b', 'get r0, ps[r0]', 6, 0x7f0b],
    ['ldc r0, 0', 'remu r0, r0, r0', 7, 0],
    ['ldc r0, 0', 'ecallf r0', 8, 0],
    ['', 'kcall 9', 15, 9],
  ])('%#: %s; %s', async (setUp, fault, type, data) => {
    const { r } = await runAssembly(`ldap r11, handler\n set kep, r11\n ${setUp}\n fault: ${fault}\n finish:`, {
      functions: handler,
    });
    expect(r.slice(4, 9)).toEqual([type, data, 0, 0x10, type === 15 ? 64 : 0]);
  });

  test('a handler can change stacks, step over the fault and return', async () => {
    const { r } = await runAssembly(
      `ldaw r0, sp[0]\n extsp 40\n stw r0, sp[0]\n krestsp 0\n ldap r11, handler\n set kep, r11\n ecallt r11
       ldaw r5, sp[0]\n getsr r11, 0xff\n mov r6, r11`,
      {
        functions:
          '.align 128\n handler: kentsp 4\n ldaw r4, sp[0]\n stw spc, sp[1]\n ldw r0, sp[1]\n add r0, r0, 2\n stw r0, sp[1]\n ldw spc, sp[1]\n krestsp 4\n kret',
      },
    );
    expect(r.slice(4, 7)).toEqual([0x1f000 - 4 * 44, 0x1f000, 0]);
  });
});

test.each([Infinity, 5])(
  'code that is overwritten runs in its new form (translation after %d)',
  async (translateAfter) => {
    const { r } = await runAssembly(
      `ldc r4, 0\n ldc r5, 2\n outer: ldc r1, 100\n inner: add r4, r4, 1\n sub r1, r1, 1\n bt r1, inner
     ldap r11, spare\n ld16s r0, r11[r1]\n ldap r11, inner\n st16 r0, r11[r1]\n sub r5, r5, 1\n bt r5, outer`,
      { functions: 'spare: add r4, r4, 10', translateAfter },
    );
    expect(r[4]).toBe(1100);
  },
);
