// What a run says about traps, deadlocks and limits, on both executors; and the simulator's traces and profiles.

import { describe, expect, test } from 'vitest';
import { interpreted, simulated } from '../support/toolchain';

const lines = (...source) => ({ 'main.xc': `${source.join('\n')}\n` });

describe.each([
  ['simulated', simulated],
  ['interpreted', interpreted],
])('%s', (_, execute) => {
  const run = (files, ...sim) => execute(['main.xc', '-O0'], files, { sim });

  test('a trap gives its cause, its line and the calls that led to it', async () => {
    const { status, stderr } = await run(
      lines(
        'int a[3];',
        'int down(int n) {',
        '  if (n == 0) return a[n + 3];',
        '  return 1 + down(n - 1);',
        '}',
        'int main(void) {',
        '  return down(2);',
        '}',
      ),
    );
    expect(status).toBe(1);
    expect(stderr.split('\n').map((line) => line.trim())).toEqual([
      'main.xc:3: trap: array index out of bounds',
      expect.stringMatching(/^exception ET_ECALL, data 0x0, on thread 0 of \w+\[0\] after .* of simulated time$/),
      'in down at main.xc:3',
      'called from down at main.xc:4',
      'called from down at main.xc:4',
      'called from main at main.xc:7',
      '',
    ]);
  });

  test('a trap in a thread of a par names that thread', async () => {
    const { stderr } = await run(
      lines('void f(int n) { int x = 1 / n; }', 'int main(void) { par { f(0); f(1); } return 0; }'),
    );
    expect(stderr).toMatch(/^main.xc:1: trap: division by zero\n.*ET_ARITHMETIC.*thread 1 /);
  });

  test('a thread inside the library is shown at the line that called it', async () => {
    const { stderr } = await run(
      lines('#include <string.h>', 'int main(void) {', '  unsafe { return strlen((char *unsafe)4); }', '}'),
    );
    expect(stderr).toMatch(/^main.xc:3: trap: load from address 0x4, which is outside memory[^]*in strlen/);
  });

  test('a deadlock says what each thread waits for', async () => {
    const { status, stderr } = await run(
      lines(
        'void a(streaming chanend c) { select { case c :> int x: break; } }',
        'void b(streaming chanend c) { c :> int x; }',
        'void done(void) {}',
        'int main(void) {',
        '  streaming chan c;',
        '  par { a(c); b(c); done(); }',
        '  return 0;',
        '}',
      ),
    );
    expect(status).toBe(1);
    expect(stderr).toMatch(/^deadlock/);
    expect(stderr).toMatch(/main.xc:6: thread 0 .* waits for threads 1, 2 of its par/);
    expect(stderr).toMatch(/main.xc:1: thread 1 .* waits in a select for chanend/);
    expect(stderr).toMatch(/main.xc:2: thread 2 .* waits to input from chanend/);
  });

  test('--max-cycles stops an endless program, and --stats gives the time', async () => {
    const { status, stdout, stderr } = await run(
      lines('', 'int main(void) { while (1); }'),
      '--max-cycles',
      '400000',
      '--stats',
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/--max-cycles, after 1 ms.*\n {2}main.xc:2: thread 0 .* is running/),
    ]);
    expect(stdout).toMatch(/\d{5} {2}thread 0 [^]*Simulated time: 1 ms, 400000 cycles/);
  });
});

describe('the simulator', () => {
  const busy = lines(
    'int total;',
    'void work(int n) {',
    '  for (int i = 0; i < n; i++) total += 1000 / (i + 1);',
    '}',
    'int main(void) { work(2000); return 0; }',
  );

  test('--profile finds the function and the line where the cycles go', async () => {
    const { stdout } = await simulated(['main.xc', '-O0'], busy, { sim: ['--profile'] });
    expect(stdout).toMatch(/function\n +\d+ +9\d\.\d% +\d+ +\d+ {2}work\n/);
    expect(stdout).toMatch(/line\n +\d+ +9\d\.\d% +\d+ +\d+ {2}main.xc:3\n/);
  });

  test('tracing shows every issue in order, and changes no cycle', async () => {
    const files = lines('int main(void) { chan c; par { c <: 0x2a; c :> int x; } return 0; }');
    const plain = await simulated(['main.xc'], files, { sim: ['--stats'] });
    const { stdout } = await simulated(['main.xc'], files, { sim: ['--stats', '-t', '--enable-fnop-tracing'] });
    expect(stdout.endsWith(plain.stdout)).toBe(true);
    expect(stdout).toMatch(/@\d-P-.* : chkct res/);
    expect(stdout).toMatch(/ : in r\d+\(0x\w+->0x2a\), res\[r\d+\(0x\w*2\)\] @\d+\n/);
    expect(stdout).toMatch(/ : fnop @/);
    const cycles = Array.from(stdout.matchAll(/^.*(?<!fnop) @(\d+)$/gm), (match) => Number(match[1]));
    expect(cycles).toEqual(cycles.toSorted((a, b) => a - b));
  });

  test('--warn-stack notices a stack that was declared too small, and only that', async () => {
    const program = (words) =>
      lines(
        '#include <xs1.h>',
        'int down(int n) { int a[4]; a[n & 3] = n; return n ? down(n - 1) + a[n & 3] : 0; }',
        `#pragma stackfunction ${words}`,
        'void task(void) { down(10); }',
        'void rest(void) { timer t; unsigned now; t :> now; t when timerafter(now + 9000) :> void; }',
        'int main(void) { par { task(); rest(); task(); } return 0; }',
      );
    const run = (words) =>
      simulated(['main.xc', '-O0'], program(words), { sim: ['--warn-stack', '--max-cycles', '100000'] });
    expect((await run(12)).stderr).toMatch(
      /^main.xc:2: warning: the stack of thread \d .* grows into the stack of thread/,
    );
    expect(await run(400)).toMatchObject({ status: 0, stderr: '' });
  });
});
