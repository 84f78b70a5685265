// Routes and facts. Expected times are counted by hand on assembly, or are the simulator's.

import { describe, expect, test } from 'vitest';
import { analyser, readings, stopwatch } from './support';

const assembled = (body) =>
  analyser({
    'main.xc': 'void f(int n); int main(void) { f(1); return 0; }',
    'f.S': `.text\n.globl f\n.type f, @function\n.align 4\nf:\n${body.replaceAll(';', '\n')}\n.size f, . - f\n`,
  });
const program = (functions, main) => `#include <xs1.h>\n#include <print.h>\nunsigned data[64];\n${functions}
int main(void) { ${main} return 0; }`;
const pragma = (kind, name) => `\n#pragma xta ${kind} "${name}"\n`;

describe('the cycle model', () => {
  test('short instructions take a thread cycle each, which frequency and threads scale', async () => {
    const { time } = await assembled('add r0, r0, 1; add r0, r0, 1; retsp 0');
    expect(await time('analyze function f')).toMatchObject({ best: 30, worst: 30 });
    expect(await time('config cores tile[0] 8')).toMatchObject({ best: 60, worst: 60 });
    expect(await time('config freq 0 500')).toMatchObject({ best: 48, worst: 48 });
  });

  test('loads starve the instruction buffer', async () => {
    const { time, run } = await assembled('ldw r1, sp[0];'.repeat(4) + 'retsp 0');
    expect((await time('analyze function f')).worst).toBe(70);
    expect((await run('print trace -')).match(/FNOP/g)).toHaveLength(2);
  });

  test('a division takes 32 cycles, and may wait for those of every other thread', async () => {
    const { time } = await assembled('divu r0, r0, r0; retsp 0');
    expect(await time('analyze function f')).toMatchObject({ best: 330, worst: 330 });
    expect(await time('config cores 0 3')).toMatchObject({ best: 330, worst: 970 });
  });

  test('a jump table costs its entry too', async () => {
    const { time } = await assembled('bru r0; .jmptable a, b; a: add r0, r0, 1; add r0, r0, 1; b: retsp 0');
    expect(await time('analyze function f')).toMatchObject({ best: 30, worst: 50, bounded: true });
  });

  test.each(['30 ns', '0.03 us', '0.00003 ms', '3 cycles', '33.3 MHz', '33333 KHz', '33333333 Hz'])(
    '%s',
    async (limit) => {
      const { time } = await assembled('add r0, r0, 1; add r0, r0, 1; retsp 0');
      expect((await time('analyze function f', `set required - ${limit}`)).status).toBe('PASS');
      expect((await time('set required - 29.9 ns')).status).toBe('FAIL');
    },
  );
});

describe('loops', () => {
  test('a loop without a count is unknown until it is given one', async () => {
    const { time, run } = await assembled('add r1, r0, 0; top: sub r0, r0, 1; bt r0, top; retsp 0');
    expect(await time('analyze function f', 'set required - 1 ms')).toMatchObject({
      status: 'UNKNOWN',
      slack: undefined,
    });
    expect(await run('list unknowns -')).toMatch(/^f\.S:7: the count of this loop is unknown/);
    expect(await time('set loop - top 1000000000')).toMatchObject({
      best: 20e9 + 20,
      worst: 20e9 + 20,
      status: 'FAIL',
    });
    expect(await time('analyze loop top')).toMatchObject({ best: 20, worst: 20 });
  });

  test('loops that share a header keep their own counts', async () => {
    const nested = (inner) => `top:${inner}; sub r0, r0, 1; bt r0, top; .xtaloop 3; sub r1, r1, 1; bt r1, top; retsp 0`;
    const both = await assembled(nested(';.xtaloop 5'));
    expect(await both.time('analyze function f')).toMatchObject({ best: 370, worst: 370 });
    expect((await (await assembled(nested(''))).time('analyze function f')).bounded).toBe(false);
  });

  test('a loop with a side entrance is still a loop', async () => {
    const { time } = await assembled('bt r1, side; top: add r2, r2, 1; side: sub r0, r0, 1; bt r0, top; retsp 0');
    expect((await time('analyze function f')).bounded).toBe(false);
    expect((await time('set loop - side 10')).worst).toBeGreaterThanOrEqual(320);
  });

  const counted = (body) => `void run(int n) { for (int i = 0; i < n; i++) {${pragma('label', 'turn')}${body} } }`;

  describe.each(['-O0', '-O2'])('%s', (level) => {
    const measured = async (functions, statements, ...facts) => {
      const xta = await analyser(program(`unsigned limit = 10;${functions}`, stopwatch(0, statements)), level);
      await xta.run(...facts.map((fact) => `add ${fact}`));
      return (await readings(xta))[0];
    };
    const call = (name, count) => `${pragma('call', name)}run(${count});`;

    test('a count given by label, by line or by pragma is that of the source', async () => {
      const body = 'data[i] += i;';
      for (const [source, ...facts] of [
        [counted(body), 'loop turn 10'],
        [counted(body), 'loop main.xc:6 10'],
        [counted(`\n#pragma xta loop 10\n${body}`)],
      ]) {
        const { simulated, worst, bounded } = await measured(source, call('only', 'limit'), ...facts);
        expect([bounded, worst]).toEqual([true, simulated]);
      }
    });

    test('back trails tell calls apart', async () => {
      const calls = call('few', 'limit') + call('many', '2 * limit');
      const { simulated, worst } = await measured(
        counted('data[i]++;'),
        calls,
        'loop few,turn 10',
        'loop many,turn 20',
      );
      expect(worst).toBe(simulated);
      expect((await measured(counted('data[i]++;'), calls, 'loop few,turn 10')).bounded).toBe(false);
    });

    test('a loop path takes only its share of the trips', async () => {
      const source = counted(`if (i & 1) {${pragma('label', 'odd')}data[i] /= n; }`);
      const { simulated, worst } = await measured(source, call('only', 'limit'), 'loop turn 10', 'looppath odd 5');
      expect(worst).toBeGreaterThanOrEqual(simulated);
      expect(worst).toBeLessThan(simulated + 200);
    });

    test('an absolute count is not multiplied', async () => {
      const source = counted(`for (int j = 0; j < i; j++) {${pragma('label', 'inner')}data[j] /= n; }`);
      const facts = ['loop turn 10', 'loop inner 45', 'loopscope inner absolute'];
      const { simulated, best, worst } = await measured(source, call('only', 'limit'), ...facts);
      expect(best).toBeLessThanOrEqual(simulated);
      expect(worst).toBeGreaterThanOrEqual(simulated);
      expect(worst).toBeLessThan(1.3 * simulated);
    });

    test('a label at the end of a branch excludes that branch alone', async () => {
      const source = `void run(int n) { if (n > 20) { data[1] /= n;${pragma('label', 'rare')}} data[2]++; }`;
      const { simulated, best, worst } = await measured(source, call('only', 'limit'), 'exclusion rare');
      expect([best, worst]).toEqual([simulated, simulated]);
    });
  });
});

describe('endpoints', () => {
  const ports = 'in port a = XS1_PORT_1A; out buffered port:8 b = XS1_PORT_1B;';

  test('a route may leave its function and enter it again', async () => {
    const { time, output } = await analyser(
      program(
        `unsigned now(void) { timer t; unsigned time;${pragma('endpoint', 'tick')}t :> time; return time; }`,
        'unsigned first = now(); data[3] /= first | 1; unsigned second = now(); printuint(second - first);',
      ),
    );
    const simulated = 10 * (await output());
    expect(await time('analyze endpoints tick tick')).toMatchObject({ best: simulated, worst: simulated });
  });

  test('the cases of a select, and the functions of xs1.h, are endpoints', async () => {
    const { time, run } = await analyser(
      program(
        ports,
        `timer t; while (1) select {${pragma('endpoint', 'seen')}case a when pinseq(1) :> void:
        ${pragma('endpoint', 'part')}partout(b, 2, 1); break;
        case t when timerafter(data[0]) :> void:${pragma('label', 'slow')}data[0] /= data[1]; break; }`,
      ),
      '-O2',
    );
    expect(await run('list endpoints')).toMatch(/^seen .*\npart /);
    expect((await time('analyze endpoints seen part')).status).toBe('TIMED');
    expect((await time('analyze endpoints seen seen')).status).toBe('UNKNOWN');
    expect((await time('set exclusion - slow')).status).toBe('TIMED');
    expect((await time('analyze loop seen')).worst).toBeGreaterThan(320);
  });

  test('times that the user gives replace pauses, paths and functions', async () => {
    const steps = ['one', 'two', 'three'].map((name) => `${pragma('endpoint', name)}a :> data[0];`).join('');
    const { time, run } = await analyser(program(`${ports} void f(void) {${steps}}`, 'f();'));
    const plain = await time('analyze function f');
    expect(await run('list unknowns -')).toMatch(/(main\.xc:\d+: this input or output may pause.*\n){3}/);
    expect(await time('set instructiontime - two 1 us')).toMatchObject({ best: plain.best, worst: plain.worst + 990 });

    const part = await time('analyze endpoints one three');
    const whole = await time('analyze function f', 'set pathtime - one three 5 us');
    expect(whole.worst).toBeCloseTo(plain.worst - part.worst + 5000, -2);
    expect(await run('list unknowns -')).toBe('');

    const main = await time('analyze function main');
    expect((await time('set functiontime - f 1 ms')).worst).toBeCloseTo(main.worst - plain.worst + 1e6);
  });
});

describe('unknowns', () => {
  test('recursion, the host and other threads are never guessed at', async () => {
    const { run } = await analyser(
      program(
        'int depth(int n) { return n ? depth(n - 1) ^ n : 0; } void both(void) { par { data[0]++; data[1]++; } }',
        'both(); printchar(depth(3));',
      ),
    );
    expect(await run('analyze function depth', 'list unknowns -')).toMatch(
      /UNKNOWN[^]*main\.xc:4: the depth of this recursion/,
    );
    expect(await run('analyze function both', 'list unknowns -')).toMatch(
      /main\.xc:4: the wait here for other threads/,
    );
    expect(await run('analyze function main', 'list unknowns -')).toMatch(/call to the host/);
  });

  test('an indirect call is timed once its targets are listed', async () => {
    const { time } = await assembled('add r0, r0, 1; ldap r11, g; site: bla r11; retsp 0; g: add r0, r0, 1; retsp 0');
    expect((await time('analyze function f')).bounded).toBe(false);
    expect(await time('add branch site g', 'analyze function f')).toMatchObject({ worst: 60, bounded: true });
  });
});

test('2^300 paths under 2^40 calls are analysed and shown', async () => {
  const forks = Array.from({ length: 300 }, (_, n) => `if (data[${n % 64}] & ${n + 1}) data[${(7 * n) % 64}]++;`).join(
    '\n',
  );
  const levels = Array.from({ length: 40 }, (_, n) => `void f${n + 1}(void) { f${n}(); f${n}(); }`).join('\n');
  const { time, run } = await analyser(program(`void f0(void) { ${forks} }\n${levels}`, 'f40();'));
  const leaf = await time('analyze function f0');
  expect((await time('analyze function f40')).worst / leaf.worst / 2 ** 40).toBeCloseTo(1, 1);
  expect((await run('print structure -')).match(/function f0,/g)).toHaveLength(2);
  expect(await run('print distribution -')).toMatch(/% {2}f0\n/);
});
