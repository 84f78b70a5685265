// What the generated assembly says: the ABI's directives, and the instructions that a person would have written.

import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { describeWith, scratchFolder } from '../support/judges';
import { xcc } from '../support/toolchain';

async function compile(source, ...flags) {
  const built = await xcc(['-S', '-O2', '-w', ...flags, 'a.xc', '-o', 'a.s'], {
    'a.xc': `#include <xs1.h>\n${source}`,
  });
  expect(built.stderr).toBe('');
  return built
    .text('a.s')
    .replace(/[ \t]+/g, ' ')
    .replace(/^ /gm, '');
}

/** The mnemonics of the function `f`. */
async function mnemonics(source, ...flags) {
  const [, body] = (await compile(source, ...flags)).match(/^f:\n([^]*?)^\.size f/m);
  return body.match(/^[a-z]\w*/gm).join(' ');
}

describe('the ABI', () => {
  test('puts data in its sections, with bounds, types and elimination blocks', async () => {
    const text = await compile(
      'int zero[3]; short small = -2; const int fixed[2] = {1, 2}; extern int other[]; int f(int i) { return other[i]; }',
    );
    expect(text).toMatch(/\.section \.dp\.bss, "awd", @nobits\n\.globl zero, "a\(3:si\)"[^]*?\.set zero\.globound, 3/);
    expect(text).toMatch(
      /\.section \.dp\.data, "awd", @progbits[^]*?\.cc_top small\.data, small\n\.align 4\nsmall:\n\.word 65534/,
    );
    expect(text).toMatch(/\.section \.cp\.rodata, "ac", @progbits\n\.globl fixed/);
    expect(text).toMatch(/ldc r\d+, other\.globound/);
    expect(text).toContain('.extern other, "a(*:si)"');
    expect(text).toContain('.globl f, "f{si}(si)"');
  });

  test('passes further arguments from sp[1], and further results after them', async () => {
    const text = await compile(
      '{int, int, int, int, int} f(int a, int b, int c, int d, int e, int g) { return {a, b, c, d, g}; }',
    );
    expect(text).toMatch(/ldw r11, sp\[2\]\n(\.loc.*\n)?stw r11, sp\[3\]\n(\.loc.*\n)?retsp 0/);
  });

  test('takes the greatest need of calls in sequence, and the sum for a par', async () => {
    const text = await compile('void g(void); void h(void); void f(void) { g(); par { g(); h(); } }');
    expect(text).toContain('.linkset f.nstackwords, 2 + (g.nstackwords $M g.nstackwords + 1 + h.nstackwords)');
    expect(text).toContain('.linkset f.maxthreads, 1 $M g.maxthreads $M g.maxthreads + h.maxthreads');
  });

  test('lets variables of different scopes share the frame', async () => {
    const source = 'void g(int a[]); void f(void) { { int a[100]; g(a); } { int b[100]; g(b); } }';
    expect(await compile(source)).toContain('entsp 101\n');
  });
});

test.for([
  ['a scaled index', '#pragma unsafe arrays\nint f(int a[], int i) { return a[i]; }', 'ldw retsp'],
  ['a bounds check', 'int f(int a[], int i) { return a[i]; }', 'lsu ecallf ldw retsp'],
  ['a global word', 'int g[9]; void f(int x) { g[5] = x; }', 'stw retsp'],
  ['a mask', 'unsigned f(unsigned x) { return x & 0xffff; }', 'zext retsp'],
  ['clearing bits', 'unsigned f(unsigned x, unsigned y) { return x & ~y; }', 'andnot retsp'],
  ['a scaled sum', 'int f(int x, int y) { return x + 4 * y; }', 'ldaw retsp'],
  ['a constant product and a sum', 'int f(int x, int y) { return x * 31 + y; }', 'ldc lmul retsp'],
  [
    'a sum of products',
    'int f(int w, int x, int y, int z) { return w * x + y * z; }',
    /^(mov )?mul maccu (mov )?retsp$/,
  ],
  ['a streaming transfer', 'void f(streaming chanend c, int x) { c <: x; }', 'out retsp'],
  ['a shifted output', 'unsigned f(out port p, unsigned x) { p <: >> x; return x; }', 'outshr mov retsp'],
  [
    'an early return',
    'int g(int); int f(int x) { if (!x) return 0; return g(x) + 1; }',
    /^b[tf] (retsp entsp|entsp .* retsp retsp$)/,
  ],
  [
    'a dense switch',
    'void g(int); void f(int x) { switch (x) { case 0: g(5); break; case 1: g(9); g(1); break; case 2: x++; g(x); break; case 3: g(7); g(2); g(3); break; } }',
    /shr bt bru/,
  ],
])('selects %s', async ([, source, expected]) => {
  expect(await mnemonics(source)).toMatch(typeof expected === 'string' ? new RegExp(`^${expected}$`) : expected);
});

test('ends each case of a select loop with its own wait', async () => {
  const source = `void f(streaming chanend a, streaming chanend b) {
    while (1) select { case a :> int x: b <: x; break; case b :> int x: a <: x; break; } }`;
  expect(await mnemonics(source)).toMatch(/waiteu in out waiteu in out waiteu$/);
});

test('branches to a function of the same file, except with -g', async () => {
  const source = 'int g(int x) { return x ? g(x - 1) * g(x / 2) : 1; } int f(int x) { return g(x + 1); }';
  expect(await mnemonics(source, '-Os')).toBe('add bu');
  expect(await mnemonics(source, '-Os', '-g')).toBe('entsp add bl retsp');
});

test('interleaves the source with -fverbose-asm', async () => {
  expect(await compile('int f(int x) {\n  return x * x;\n}', '-fverbose-asm')).toMatch(
    /\/\/ 3: return x \* x;\n\.loc 1 3 \d+\nmul/,
  );
});

test('marks what the timing analyser needs, unless told not to', async () => {
  const source = `void g(void);\nvoid f(out port p) {\n#pragma xta endpoint "first"\np <: 1;\n#pragma xta call "helper"\ng();\npar { g(); g(); } }
    #pragma xta command "analyze function f"`;
  const text = await compile(source);
  expect(text).toMatch(/\.xtaendpoint "first", ".*", "a\.xc", 5\nout /);
  expect(text).toMatch(/\.xtacall "helper", ".*", "a\.xc", 7\nbl g/);
  expect(text).toMatch(/\.xtathreadstart\nbl g\n\.xtathreadstop\nssync/);
  expect(text).toContain('.xtacommand "analyze function f"');
  expect(await compile(source, '-fno-xta-info')).not.toContain('.xta');
});

describeWith('llvm-dwarfdump-19', 'debug information', () => {
  const path = join(scratchFolder(), 'a.o');

  test('describes functions, globals and their types', async () => {
    const source = `enum colour { RED, GREEN = -3 };
      struct node { struct node * unsafe next; char name[4]; enum colour shade; } list[3];
      const short table[2][3] = {{1}};
      unsigned f(int &x, chanend c) { static long long total; return total += x; }`;
    writeFileSync(path, (await xcc(['-c', '-g', '-w', 'a.xc', '-o', 'a.o'], { 'a.xc': source })).written.get('a.o'));
    const dump = (...args) => spawnSync('llvm-dwarfdump-19', [...args, path], { encoding: 'utf8' }).stdout;
    expect(dump('--verify')).toContain('No errors.');
    const text = dump();
    for (const type of ['node[3]', 'node *', 'const short[2][3]', 'unsigned int', 'int &', 'chanend', 'long long'])
      expect(text).toContain(`"${type}")`);
    expect(text).toMatch(/"GREEN"\)\s+DW_AT_const_value\s+\(-3\)/);
    expect(text).toMatch(/"shade"\)\s+DW_AT_data_member_location\s+\(8\)/);
    expect(text).toMatch(/DW_TAG_subprogram\s+DW_AT_name\s+\("f"\)\s+DW_AT_decl_file.*\s+DW_AT_decl_line\s+\(4\)/);
  });
});
