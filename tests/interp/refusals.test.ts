// What the interpreter will not run. The programs under tests/programs cover what it does.

import { expect, test } from 'vitest';
import { interpreted } from '../support/toolchain';

const run = (source, ...sim) => interpreted(['main.xc'], { 'main.xc': `${source}\n` }, { sim });

test('assembly is refused at its line before anything runs, but only if main can reach it', async () => {
  const source = (call) =>
    `#include <print.h>\nvoid f(void) { asm("nop"); }\nint main(void) { printstr("ran"); ${call} return 0; }`;
  expect(await run(source('f();'))).toEqual({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/main.xc:2:.*asm[^]*--run/),
  });
  expect(await run(source(''))).toMatchObject({ status: 0, stdout: 'ran' });
});

test.each([
  ['int g(void);\nint main(void) { return g(); }', /main.xc:2:.*undefined reference to 'g'/],
  ['extern int a[];\nint main(void) { return a[1]; }', /main.xc:2:.*undefined reference to 'a'/],
  ['int f(void) { return 0; }', /undefined reference to 'main'/],
  ['int a[9000], b[9000];\nint main(void) { return a[1] + b[1]; }', /does not fit/],
])('%j', async (source, message) => {
  expect(await run(source)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

test('options that need machine code are refused', async () => {
  expect((await run('int main(void) { return 0; }', '--profile')).stderr).toMatch(/'--profile' needs machine code/);
});

test("deep recursion does not use the host's stack, and endless recursion traps", async () => {
  const source = (depth) =>
    `int f(int n) { return n ? 1 + f(n - 1) : 0; }\nint main(void) { return f(${depth}) != ${depth}; }`;
  expect((await run(source(15000))).status).toBe(0);
  expect((await run(source(-1))).stderr).toMatch(
    /^main.xc:1: trap: stack overflow[^]*more calls[^]*called from main at main.xc:2\n$/,
  );
});
