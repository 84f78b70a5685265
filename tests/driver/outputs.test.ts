// What the driver's outputs must agree on.

import { readdirSync, readFileSync } from 'node:fs';
import { SourceMapConsumer } from 'source-map';
import { describe, expect, test } from 'vitest';
import { describeWith } from '../support/judges';
import { simulated, xcc } from '../support/toolchain';

describe('assembly as text gives the bytes that assembly as data gives', () => {
  const paths = ['language', 'concurrency', 'ports', 'modern']
    .flatMap((topic) => readdirSync(`tests/programs/${topic}`).map((name) => `tests/programs/${topic}/${name}`))
    .filter((path) => path.endsWith('.xc') && !/\/\/ (error|warning|flags):/.test(readFileSync(path, 'utf8')));
  const settings = [['-O0'], ['-O2', '-fverbose-asm'], ['-Os', '-g']];

  test.each(paths.map((path, index) => [path, settings[index % settings.length]]))('%s %j', async (path, flags) => {
    const direct = await xcc([path, ...flags, '-c', '-o', 'a.o', '-save-temps=obj']);
    expect(direct.ok, direct.stderr).toBe(true);
    const text = direct.written.get('a.s');
    for (const name of ['a.s', 'a.S']) {
      const assembled = await xcc([name, '-c'], { [name]: text });
      expect(assembled.stderr).toBe('');
      expect(Buffer.from(assembled.written.get('a.o')).equals(direct.written.get('a.o')), name).toBe(true);
    }
  });
});

test('files as Windows saves them give the same executable', async () => {
  const text = '// caf\u00e9\n#include "a.h"\n#define LONG \\\n  1\n\fint main(void) {\n  return LONG + A;\n}';
  const built = async (encode) => {
    const { executable, stderr } = await xcc(['m\u00e9 ain.xc'], {
      'm\u00e9 ain.xc': encode(text),
      'a.h': encode('#define A 2'),
    });
    expect(stderr).toBe('');
    return Buffer.from(executable).toString('base64');
  };
  const clean = await built((source) => source);
  expect(await built((source) => Buffer.from(`\ufeff${source.replaceAll('\n', '\r\n')}`, 'utf16le'))).toBe(clean);
  expect(await built((source) => Buffer.from(`${source.replaceAll('\n', '\r')}\x1a`, 'latin1'))).toBe(clean);
});

describe('source maps', () => {
  const files = {
    'src/main.xc': '#include "get.h"\nint main(void) {\n  int a[2] = {1, 2};\n  return get(a, 2);\n}',
    'src/get.h': '#define AT(a, i) a[i]\nint get(int a[], int i) {\n  return AT(a, i);\n}',
  };
  const compiled = () => xcc(['src/main.xc', '-S', '-g', '-o', 'out/main.s'], files);

  test('lead from instructions to the lines that use the macros, in headers too', async () => {
    const { text } = await compiled();
    const lines = text('out/main.s').split('\n');
    await SourceMapConsumer.with(text('out/main.s.map'), null, (map) => {
      const origin = (pattern) =>
        map.originalPositionFor({ line: lines.findIndex((line) => pattern.test(line)) + 1, column: 8 });
      expect(origin(/^\s+ecallf/)).toMatchObject({ source: '../src/get.h', line: 3, column: 12 });
      expect(origin(/^\s+bl\s+get/)).toMatchObject({ source: '../src/main.xc', line: 4 });
    });
  });

  test("put the assembler's errors and traps at the XC line, even without .loc", async () => {
    const { text } = await compiled();
    const edited = (from, to) => ({
      'out/main.s': text('out/main.s').replace(from, to),
      'out/main.s.map': text('out/main.s.map'),
    });
    const { stderr } = await xcc(['-c', 'out/main.s'], edited(/ecallf.*/, 'bogus r0'));
    expect(stderr).toMatch(/^src\/get.h:3:13: error: .*\nout\/main.s:\d+:\d+: note: in this line of the assembly/s);
    expect((await simulated(['out/main.s'], edited(/^\s*?\.(loc|file) .*/gm, ''))).stderr).toMatch(/src\/get.h:3/);
    expect((await xcc(['-c', 'out/main.s'], { ...edited('', ''), 'out/main.s.map': '{' })).stderr).toMatch(
      /not a version 3/,
    );
  });
});

describeWith('clang-19', 'C', () => {
  test('gets the macros and platform.h, and is compiled as leniently as gcc 4.2 did', async () => {
    const files = {
      'main.c':
        '#include <platform.h>\nint shared;\nmain() { int *p = PORT_LED; return later() + N + (p == XS1_PORT_4F); }',
      'later.c': 'int shared;\nlater() { return 1 + shared; }',
    };
    expect((await simulated(['main.c', 'later.c', '-DN=5', '-w'], files)).status).toBe(7);
  });

  test.each(['-E', '-c'])('%s gives the same bytes each time', async (stop) => {
    const files = { '-': '#include <platform.h>\nint x;' };
    const built = async () => (await xcc([stop, '-g', '-xc', '-', '-o', 'out'], files)).text('out');
    expect(await built()).toBe(await built());
  });

  test('the stack counts calls after a computed goto', async () => {
    const source = `int deep(int n) { volatile int a[200]; return a[n] = n; }
      int main(void) { static void *const to[] = {&&a, &&b}; volatile int i = 1; goto *to[i]; a: return 0; b: return deep(i); }`;
    const { text } = await xcc(['main.c', '-report'], { 'main.c': source });
    expect(Number(/Stack: (\d+),/.exec(text('-'))[1])).toBeGreaterThan(800);
  });

  test('small locals have addresses of their own', async () => {
    const files = {
      'main.c':
        'int add(char *a, char *b) { return *a + *b; }\nint main(void) { char a = 1, b = 4; return add(&a, &b); }',
    };
    expect((await simulated(['main.c'], files)).status).toBe(5);
  });

  test("clang's messages become diagnostics", async () => {
    const { diagnostics } = await xcc(['-c', 'a.c'], { 'a.c': '\nint x = y;' });
    expect(diagnostics).toMatchObject([{ severity: 'error', code: 'clang', at: { path: 'a.c', line: 2, column: 9 } }]);
  });

  test('#pragma stackfunction bounds a recursion in a par, and longjmp returns', async () => {
    const files = {
      'main.xc':
        'int depth(int n); int jump(void);\nint main(void) { int a, b; par { a = depth(5); b = jump(); } return a + b; }',
      'depth.c':
        '#define WORDS (50 * 2)\n#pragma stackfunction WORDS\nint\ndepth(int n) { return n ? depth(n - 1) + 1 : 0; }',
      'jump.c': `#include <setjmp.h>
        static jmp_buf state;
        static void leave(int n) { longjmp(state, n); }
        int jump(void) { volatile int turns = 0; int n = setjmp(state); if (turns++ < 2) leave(n * 20); return n + turns; }`,
    };
    expect((await simulated(Object.keys(files), files)).status).toBe(5 + 23);
  });
});

test('without clang, one message says what to install', async () => {
  const { diagnostics } = await xcc(
    ['a.c', 'b.c'],
    { 'a.c': '', 'b.c': '' },
    { environment: { XCC_CLANG: process.execPath } },
  );
  expect(diagnostics).toMatchObject([{ code: 'no-clang', help: expect.stringContaining('apt install clang-19') }]);
});
