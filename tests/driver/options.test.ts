import { describe, expect, test } from 'vitest';
import { explain } from '../../src/driver/explain';
import { splitWords } from '../../src/driver/flags';
import { nodeHost } from '../../src/driver/node-host';
import { WarningPolicy } from '../../src/driver/warnings';
import { writeArchive } from '../../src/object/archive';
import { simulated, xcc } from '../support/toolchain';

const MAIN = { 'main.xc': 'int main(void) { return 0; }' };
const preprocessed = async (text, args = [], files = {}, settings = {}) =>
  (await xcc(['-E', '-P', 'main.xc', ...args], { 'main.xc': text, ...files }, settings)).text('-').trim();

describe('the preprocessor options', () => {
  test('-D and -U act in order, joined or apart', async () => {
    const args = ['-DA', '-D', 'B=x=y', '-DC=1', '-UC', '-UD', '-DD=', '-DF(x)=x+x'];
    expect(await preprocessed('A B C [D] F(2)', args)).toBe('1 x=y C [] 2+2');
  });

  test('the target sets the macros and platform.h', async () => {
    const text = '#include <platform.h>\n__XS1_G__ __XS1_L__ __STDC__ __DATE__ PORT_UART_TX';
    const last = async (...args) => (await preprocessed(text, ...args)).split('\n').at(-1);
    expect(await last()).toMatch(/^__XS1_G__ 1 __STDC__ "Jan {2}1 1970" on tile\[0\]/);
    const environment = { XCC_DEFAULT_TARGET: 'XC-1A', SOURCE_DATE_EPOCH: '1000000000' };
    expect(await last([], {}, { environment })).toMatch(/^1 __XS1_L__ __STDC__ "Sep {2}9 2001"/);
  });

  test('folders are searched in the order of their kinds', async () => {
    const files = { 'q/a.h': 'quote', 'i/a.h': 'user', 's/a.h': 'system', 's/b.h': 'system', 'e/b.h': 'variable' };
    const text = '#include "a.h"\n#include <a.h>\n#include <b.h>';
    const environment = { XCC_INCLUDE_PATH: 'e' };
    expect(await preprocessed(text, ['-isystem', 's', '-Ii', '-iquoteq'], files, { environment })).toBe(
      'quote\nuser\nvariable',
    );
  });

  test('-MMD writes a rule that make can read', async () => {
    const files = { 'main.xc': '#include <stddef.h>\n#include "my $file.h"', 'my $file.h': '' };
    const { text } = await xcc(['-c', 'main.xc', '-MMD', '-MP', '-o', 'out/main.o'], files);
    expect(text('out/main.d')).toBe('out/main.o: main.xc \\\n  my\\ $$file.h\n\nmy\\ $$file.h:\n');
    const other = await xcc(['-M', 'main.xc', '-MT', 'a', '-MT', 'b'], files);
    expect(other.text('-')).toMatch(/^a b: main.xc \\\n.*stddef\.h/);
  });
});

describe('stages', () => {
  test.each([
    [['-c'], ['main.o']],
    [['-S', '-c'], ['main.s']],
    [
      ['-S', '-g', '-o', 'x.s'],
      ['x.s', 'x.s.map'],
    ],
    [['-fsyntax-only'], []],
    [['-###', '-o', 'a.xe'], []],
    [
      ['-save-temps', '-oa.xe'],
      ['main.xi', 'main.s', 'main.o', 'a.xe'],
    ],
    [
      ['-Wm,--map,m', '-report'],
      ['m', '-'],
    ],
  ])('%j writes %j', async (args, written) => {
    const built = await xcc(['main.xc', ...args], MAIN);
    expect([built.stderr, ...built.written.keys()]).toEqual(['', ...written]);
  });

  test('each saved file builds the same program', async () => {
    const files = {
      'main.xc': '#include <print.h>\n#pragma unsafe arrays\nint main(void) { printstr("é"); return 3; }',
    };
    const { written } = await xcc(['main.xc', '-save-temps'], files);
    for (const [name, bytes] of written)
      expect(await simulated([name], { [name]: bytes })).toMatchObject({ status: 3, stdout: 'é' });
  });

  test('-x, response files and libraries', async () => {
    const { written } = await xcc(['-c', '-x', 'xc', 'seven.txt'], { 'seven.txt': 'int seven(void) { return 7; }' });
    const files = {
      'main.xc': 'int seven(void);\nint main(void) { return seven() * TIMES; }',
      'my libs/libseven.a': writeArchive([{ name: 'seven.o', bytes: written.get('seven.o') }]),
      args: '-lseven "-Lmy libs"\r\n@more',
      more: "'-DTIMES=1 + 1'",
    };
    expect((await simulated(['@args', 'main.xc', '-lm'], files)).status).toBe(8);
  });

  test('the flags of real Makefiles pass without a word', async () => {
    const flags =
      '-g -g3 -O33 -Wall -fxscope -lxscope -lxscope_uart -lflash -fsubword-select -Wno-timing -Wcodes -fllvm --wno226 ' +
      '-fcomment-asm --show-report -falways-inline -fno-error=timing-syntax -fno-xta-info -fschedule -Xassembler -x ' +
      '-std=c99 -fresource-checks -funroll-loops -pass-exit-codes -default-clkblk XS1_CLKBLK_5 -target XK-1A -s';
    expect(await xcc(['main.xc', ...flags.split(' ')], MAIN)).toMatchObject({ ok: true, stderr: '' });
  });

  test('a file with errors does not hide those of the next, and nothing is written', async () => {
    const built = await xcc(['a.xc', 'b.xc', '-o', 'a.xe'], { 'a.xc': '#include "no.h"', 'b.xc': 'int x = ;' });
    expect([...built.diagnostics.map(({ code }) => code), ...built.written.keys()]).toEqual([
      'missing-header',
      'syntax',
    ]);
  });
});

test.each([
  [[], /no input files/],
  [['main.xc', '-o'], /'-o' needs a value/],
  [['main.xc', '-Ofast'], /unknown option '-Ofast'/],
  [['main.xc', '-x', 'ada'], /'-x' takes xc/],
  [['main.xc', '-foverlay'], /not supported/],
  [['main.xc', '-default-clkblk', '7'], /XS1_CLKBLK_REF/],
  [['-c', 'main.xc', 'other.xc', '-o', 'x.o'], /one for each source/],
  [['@loop'], /includes itself/],
  [['main.xc', '-o', 'main.xc'], /overwrite an input/],
  [['-o', 'other.xc', 'main.xc'], /overwrite a source/],
  [['-E', 'uses.xc', '-o', 'used.inc'], /overwrite an input/],
  [['main.xc', '-nostartfiles'], /_start/],
  [['docs'], /'docs': it is a folder/],
  [['binary.xc'], /is a binary file/],
])('%j is refused', async (args, expected) => {
  const built = await xcc(args, {
    ...MAIN,
    'other.xc': '',
    'uses.xc': '#include "used.inc"',
    'used.inc': '',
    loop: '@loop',
    'binary.xc': 'ab\0\0cd',
  });
  expect([built.ok, built.written.size]).toEqual([false, 0]);
  expect(built.diagnostics.map(({ message }) => message)).toEqual([expect.stringMatching(expected)]);
});

describe('warnings', () => {
  test.each([
    ['', 'comment', 'warning'],
    ['', 'parentheses', undefined],
    ['-Wall', 'parentheses', 'warning'],
    ['-Wno-parentheses -Wall', 'parentheses', undefined],
    ['-Wno-unused -Wall', 'unused-variable', undefined],
    ['-Wall', 'unused-parameter', undefined],
    ['-Wall -Wextra', 'unused-parameter', 'warning'],
    ['-Wall', 'sign-compare', undefined],
    ['-Wall -Wextra', 'shadow', undefined],
    ['-Werror', 'comment', 'error'],
    ['-Werror', 'shadow', undefined],
    ['-Werror=shadow', 'shadow', 'error'],
    ['-Wno-error=comment -Werror', 'comment', 'warning'],
    ['-Werror -w', 'comment', undefined],
    ['', 'timing', 'error'],
    ['-Wno-error=timing-syntax', 'timing', 'warning'],
    ['-Wlarger-than-10', 'larger-than', 'warning'],
  ])('with %j, %s is %s', (flags, code, severity) => {
    expect(new WarningPolicy(splitWords(flags)).severityOf(code)).toBe(severity);
  });

  test('-Werror stops the build, and a system header gives no warning', async () => {
    const files = { 'main.xc': '#include <a.h>', 'h/a.h': '/* /* */' };
    const built = async (...args) => (await xcc(['-c', 'main.xc', '-Werror', ...args], files)).written.size;
    expect([await built('-Ih'), await built('-isystemh'), await built('-isystemh', '-Wsystem-headers')]).toEqual([
      0, 1, 0,
    ]);
  });

  test('a flood is cut short', async () => {
    const { diagnostics } = await xcc(['main.xc'], { 'main.xc': '#error\n'.repeat(500) });
    expect([diagnostics.length, diagnostics.at(-1).message]).toEqual([101, 'further errors are not shown']);
  });

  test('--explain prints the rule and both examples', () => {
    expect(explain('[bad-literal]', nodeHost('.'))).toMatch(
      /^bad-literal\n\nA number.*Wrong:\n\n {4}int month = 09;\n\nRight:/s,
    );
    expect(() => explain('sintax', nodeHost('.'))).toThrow("no diagnostic has the code 'sintax'");
  });
});
