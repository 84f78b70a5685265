import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { readXe } from '../../src/object/xe';
import { buildAssembly, objectBytes } from '../support/assembly';
import { describeWith, scratchFolder } from '../support/judges';
import { datum, func } from './support';

async function run(sources) {
  const host = new MemoryHost();
  const status = await runExecutable(buildAssembly(sources), 'a.xe', [], host);
  return { status, stdout: host.stdout, stderr: host.stderr };
}

const say = (name) =>
  func(
    name,
    `entsp 2\nldc r0, '${name}'\nstw r0, sp[1]\nldc r0, 6\nldc r1, 1\nldaw r2, sp[1]\nldc r3, 1\nbl _DoSyscall\nretsp 2`,
  );

test('runs constructors in order, then main, then destructors in reverse, and exits with the result', async () => {
  const tables =
    '.section .init_array\n.word d\n.section .init_array.200\n.word b\n.section .ctors\n.word a\n.section .dtors\n.word g, f\n.section .init\nbl c';
  const main = func('main', 'entsp 1\nbl e\nldc r0, 42\nretsp 1');
  expect(await run([[...'abcdefg'].map(say).join('') + main, tables])).toMatchObject({ status: 42, stdout: 'abcdefg' });
});

test('a new thread finds its data, and its exceptions are caught', async () => {
  const fork =
    'getr r0, 3\ngetst r1, res[r0]\nldap r11, .Lslave\ninit t[r1]:pc, r11\nmsync res[r0]\nmjoin res[r0]\nldw r0, dp[x]\nretsp 0\n.Lslave:';
  const data = datum('.dp.bss', 'x') + datum('.cp.rodata', 'k', '.word 7');
  expect((await run(func('main', `${fork} ldw r0, cp[k]\nstw r0, dp[x]\nssync`) + data)).status).toBe(7);
  expect((await run(func('main', `${fork} ldc r0, 0\n.trap_info "on purpose"; ecallf r0`) + data)).stderr).toMatch(
    /1.s:15.*on purpose/,
  );
});

const folder = scratchFolder();
const C_PROGRAM = `
  int _DoSyscall(int, ...);
  extern const int table[];
  static __attribute__((noinline)) int unused_soon(int x) { return x * 3; }
  int eliminated(int x) { return unused_soon(x) + 0x12345678; }
  int common, zeros[40];
  const int table[] = {2, 3, 5};
  __attribute__((noinline)) int pick(int n) {
    switch (n) {
      ${Array.from({ length: 40 }, (_, n) => `case ${n}: zeros[${39 - n}] += n * ${n + 1000}; break;`).join('\n')}
    }
    return zeros[39 - n];
  }
  __attribute__((noinline)) int fibonacci(int n) { return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2); }
  int (*volatile indirect)(int) = fibonacci;
  __attribute__((constructor)) static void prepare(void) { common = 2; }
  int main(int argc, char **argv) {
    _DoSyscall(6, 1, "hello\\n", 6);
    return pick(37) == 37 * 1037 && argv[argc] == 0 ? indirect(10) + table[common] : 0;
  }`;

describeWith(['clang-19', 'llvm-readelf-19', 'llvm-dwarfdump-19'], "clang's output", () => {
  test.each(['-O0 -gdwarf-4', '-O2 -g -fcommon', '-Os -g -ffunction-sections -fdata-sections'])(
    'links and runs at %s, and LLVM accepts the files',
    async (flags) => {
      const assembly = execFileSync(
        'clang-19',
        ['-target', 'xcore', ...flags.split(' '), '-S', '-x', 'c', '-', '-o', '-'],
        { input: C_PROGRAM, encoding: 'latin1' },
      );
      expect(await run(assembly)).toMatchObject({ status: 60, stdout: 'hello\n' });
      const files = {
        'c.o': objectBytes(assembly),
        'c.elf': readXe(buildAssembly(assembly), '').find(({ kind }) => kind === 'elf').bytes,
      };
      for (const [name, bytes] of Object.entries(files)) {
        writeFileSync(join(folder, name), bytes);
        for (const [judge, option] of [
          ['llvm-readelf-19', '--all'],
          ['llvm-dwarfdump-19', '--verify'],
        ]) {
          const { status, stdout, stderr } = spawnSync(judge, [option, join(folder, name)], { encoding: 'utf8' });
          expect([status, stderr], stdout).toEqual([0, '']);
        }
      }
    },
  );
});
