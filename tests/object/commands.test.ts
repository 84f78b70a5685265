// xar and xobjdump, as the built commands.

import { spawnSync } from 'node:child_process';
import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { objectBytes } from '../support/assembly';
import { scratchFolder } from '../support/judges';

const folder = scratchFolder();
const command = (name) => (line) =>
  spawnSync(process.execPath, [resolve(`dist/${name}.cjs`), ...line.split(' ')], { cwd: folder, encoding: 'utf8' });
const [xar, xobjdump] = ['xar', 'xobjdump'].map(command);
const write = (name, content) => writeFileSync(join(folder, name), content);
const read = (name) => new Uint8Array(readFileSync(join(folder, name)));

test('xar adds, replaces, deletes and extracts members, and overwrites nothing that is not an archive', () => {
  for (const name of 'abc') write(`${name}.o`, objectBytes(`${name}: nop`));
  expect(xar('rcs l.a a.o b.o c.o').status).toBe(0);
  const changed = objectBytes('changed: nop');
  write('a.o', changed);
  xar('-r l.a a.o');
  xar('d l.a b.o');
  rmSync(join(folder, 'a.o'));
  xar('x l.a a.o');
  expect([xar('t l.a').stdout, read('a.o')]).toEqual(['a.o\nc.o\n', changed]);
  expect(xar('r a.o c.o')).toMatchObject({ status: 1, stderr: expect.stringContaining('not an archive') });
  expect(read('a.o')).toEqual(changed);
});

test('xobjdump interleaves the source, and splits an executable', () => {
  copyFileSync(new URL('fixtures/version1.xe', import.meta.url), join(folder, 'a.xe'));
  write('main.xc', '\n\n  greet("hi!");\n');
  expect(xobjdump('-S a.xe').stdout).toMatch(/<main>:\n\/\/ main.xc:3: greet\("hi!"\);\n.*entsp 1/);
  expect(xobjdump('--split a.xe').stdout).toBe('image_n0c0.elf\nconfig.xml\nplatform_def.xn\n');
  expect(xobjdump('--split --split-dir parts -d a.xe -o new.s').status).toBe(0);
  expect(read('parts/image_n0c0.elf')).toEqual(read('image_n0c0.elf'));
  expect(xobjdump('-d a.xe -o a.xe')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('overwrite an input'),
  });
});
