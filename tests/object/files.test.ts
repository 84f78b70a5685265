import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { Archive, writeArchive } from '../../src/object/archive';
import { dump, splitXe } from '../../src/object/dump';
import { Image } from '../../src/object/image';
import { readObject } from '../../src/object/read-object';
import { writeObject } from '../../src/object/write-object';
import { readXe, writeXe } from '../../src/object/xe';
import { buildAssembly, objectBytes } from '../support/assembly';
import { describeWith, scratchFolder } from '../support/judges';

const fixture = (name) => new Uint8Array(readFileSync(new URL(`fixtures/${name}`, import.meta.url)));
const source = (name) => Buffer.from(fixture(name)).toString('latin1');
const folder = scratchFolder();

test('the XE checksum is the one that loaders expect', () => {
  const sector = writeXe([{ kind: 'goto', node: 0, tile: 0, address: 0 }]).subarray(8, 40);
  expect(Buffer.from(sector).toString('hex')).toBe(`05000000${'14'.padEnd(48, '0')}a6bd0508`);
});

test.each([
  ['the stored executable', () => fixture('version1.xe')],
  ['the stored object and archive', () => buildAssembly([fixture('version1.o'), fixture('version1.a')])],
])('%s still run, and keep their lines and marks', async (_, executable) => {
  const host = new MemoryHost();
  expect([await runExecutable(executable(), 'a.xe', [], host), host.stdout]).toEqual([123, 'hi!\n']);
  const image = new Image(splitXe(executable(), 'a.xe').get('image_n0c0.elf'), 'a.xe');
  expect(image.placeAt(image.symbol('main').value)).toEqual({ path: 'main.xc', line: 3, column: 5 });
  expect(image.xtaMarks()).toMatchObject([{ kind: 'call', text: 'greeting', at: { path: 'main.xc', line: 3 } }]);
});

test('an object is the same after it is written and read, and linking does not depend on what was linked before', () => {
  const bytes = objectBytes(source('main.s'));
  expect(writeObject(readObject(bytes, 'main.o'))).toEqual(bytes);
  const build = () => buildAssembly([bytes, source('greet.s')]);
  expect(build()).toEqual(build());
});

test('says what is wrong with a file', () => {
  const object = fixture('version1.o');
  expect(() => readObject(object.subarray(0, 300), 'a.o')).toThrow(/damaged/);
  expect(() => readObject(fixture('main.s'), 'a.o')).toThrow(/not an object file/);
  expect(() => readObject(object.with(18, 62), 'a.o')).toThrow(/not for an XS1 processor/);
  // Byte 8 is the first sector's type.
  for (const at of [8, 200]) expect(() => readXe(fixture('version1.xe').with(at, 0xaa), 'a.xe')).toThrow(/checksum/);
});

test('disassembly names the targets in an executable, and shows the relocations of an object', () => {
  const linked = dump(fixture('version1.xe'), 'a.xe', { disassemble: true, sourceLines: (_, line) => `line ${line}` });
  expect(linked).toMatch(/<main>:\n\/\/ main.xc:3: line 3\n +\w+: +41 77 +entsp 1\n/);
  expect(linked).toMatch(/ldw r0, dp\[\d+\] +\/\/ 0x\w+ <choice>/);
  expect(dump(fixture('version1.a'), 'l.a', { disassemble: true, syms: true })).toMatch(
    /l.a\(greet.o\):[^]*\*undefined\* +_DoSyscall[^]*bu _DoSyscall/,
  );
});

describeWith(['llvm-ar-19', 'llvm-nm-19'], 'archives', () => {
  const members = [
    { name: 'a_name_of_more_than_sixteen.o', bytes: objectBytes('.globl one\none: nop') },
    { name: 'odd.txt', bytes: Uint8Array.of(1, 2, 3) },
    { name: 'two.o', bytes: objectBytes('.globl two\ntwo: nop') },
  ];

  test("LLVM reads ours, and we read LLVM's in each of its formats", () => {
    writeFileSync(join(folder, 'ours.a'), writeArchive(members));
    execFileSync('llvm-ar-19', ['x', 'ours.a'], { cwd: folder });
    expect(
      execFileSync('llvm-nm-19', ['--print-armap', '--quiet', 'ours.a'], { cwd: folder, encoding: 'utf8' }),
    ).toMatch(/one in a_name_of_more_than_sixteen.o\ntwo in two.o/);
    for (const format of ['gnu', 'bsd']) {
      execFileSync('llvm-ar-19', ['rcs', `--format=${format}`, `${format}.a`, ...members.map(({ name }) => name)], {
        cwd: folder,
      });
      const archive = new Archive(new Uint8Array(readFileSync(join(folder, `${format}.a`))), format);
      expect(archive.member(archive.symbols().get('two'))).toEqual(members[2]);
    }
  });
});
