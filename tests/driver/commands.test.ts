// The built commands, as processes, and the built API.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/judges';

const folder = scratchFolder();
const write = (name, text) => writeFileSync(join(folder, name), text);
const node = (args, options) => spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', ...options });
const command = (name) => (args, options) => node([resolve(`dist/${name}.cjs`), ...args], options);
const [xcc, xsim, xmake, xta] = ['xcc', 'xsim', 'xmake', 'xta'].map(command);

write('main.xc', '#include <stdio.h>\nint main(void) { printf("hello\\n"); return 3; }');

test('xcc builds, runs and interprets', () => {
  expect(xcc(['main.xc', '-target=XK-1', '-O2'])).toMatchObject({ status: 0, stdout: '', stderr: '' });
  for (const run of [
    xsim(['a.xe']),
    xcc(['main.xc', '--run']),
    xcc(['main.xc', '--interpret', '--', '--max-cycles', '9999999']),
  ])
    expect(run).toMatchObject({ status: 3, stdout: 'hello\n', stderr: '' });
});

test('a program deeper than the stack is compiled, and warned of once', () => {
  const input = `#warning once\nint main(void) { int x = 1; return x${' + x'.repeat(10_000)} - 10000; }`;
  const { status, stderr } = xcc(['-', '--run'], { input });
  expect([status, stderr.match(/^\S*: (warning|error).*/gm)]).toEqual([
    1,
    ['<stdin>:1:2: warning: #warning once [cpp]'],
  ]);
});

test('diagnostics come as JSON, or in colour', () => {
  const { status, stderr } = xcc(['-', '-fdiagnostics-format=json'], { input: 'int x = ;' });
  expect([status, JSON.parse(stderr)]).toMatchObject([1, [{ severity: 'error', code: 'syntax', line: 1, column: 9 }]]);
  const coloured = (variables) =>
    xcc([], { env: { ...process.env, NO_COLOR: '', ...variables } }).stderr.includes('\x1b[');
  expect([coloured({ FORCE_COLOR: '1' }), coloured({ FORCE_COLOR: '1', NO_COLOR: '1' })]).toEqual([true, false]);
});

test('an output that cannot be written costs no file', () => {
  symlinkSync('main.xc', join(folder, 'alias'));
  const before = [readdirSync(folder), readFileSync(join(folder, 'main.xc'), 'utf8')];
  const cases = { alias: /overwrite an input/, 'none/a.s': /no such file or folder/, '.': /it is a folder/ };
  for (const [output, expected] of Object.entries(
    existsSync('/dev/full') ? { ...cases, '/dev/full': /disk is full/ } : cases,
  ))
    expect(xcc(['-S', 'main.xc', '-o', output])).toMatchObject({ status: 1, stderr: expect.stringMatching(expected) });
  expect([readdirSync(folder), readFileSync(join(folder, 'main.xc'), 'utf8')]).toEqual(before);
});

test('nothing that a build has read is written over', () => {
  write('args', 'main.xc');
  write('pins.vcd', '');
  write('libempty.a', '!<arch>\n');
  for (const output of ['args', 'libempty.a'])
    expect(xcc(['@args', '-L.', '-lempty', '-o', output]).stderr).toContain('would overwrite an input');
  const run = ['main.xc', '--run', '--', '--stimulus', 'pins.vcd', '--trace-to', 'pins.vcd'];
  expect(xcc(run).stderr).toContain('would overwrite an input');
});

test('a misspelt option gets a suggestion', () => {
  expect(xsim(['a.xe', '--stat']).stderr).toContain("help: did you mean '--stats'?");
});

test('--emit prints the tree and the IR', () => {
  expect(JSON.parse(xcc(['main.xc', '--emit=ast']).stdout).items).toMatchObject([
    { kind: 'function', span: 'main.xc:2:1' },
  ]);
  expect(xcc(['main.xc', '--emit', 'ir']).stdout).toMatch(/main[^]*return/);
});

test.each(Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).bin))(
  'the help of %s fits a terminal and has an example',
  (name) => {
    const { stdout } = command(name)(['--help']);
    expect(stdout).toMatch(new RegExp(`^Usage: ${name} [^]*Examples:\n  ${name}`));
    expect(stdout.split('\n').filter((line) => line.length > 90)).toEqual([]);
  },
);

test('xta follows calls that are deeper than the stack, and takes commands from its input', () => {
  const chain = Array.from({ length: 2000 }, (_, n) => `.type f${n}, @function\nf${n}: bu f${n + 1}\n`);
  write('deep.s', `.globl main\n.align 4\nmain:\n${chain.join('')}f2000: retsp 0`);
  write('deep.xta', 'analyze function main');
  expect(xcc(['deep.s', 'deep.xta', '-report', '-o', 'deep.xe']).stdout.match(/PASSED/g)).toHaveLength(1);
  // 2,001 instructions of 10 ns, none of which waits for a fetch.
  const { status, stdout } = xta(['deep.xe'], { input: 'help\nanalyze function main\nset required - 20 us' });
  expect([status, /worst case (.*)/.exec(stdout.slice(stdout.indexOf('Route 0')))[1]]).toEqual([1, '20.01 us']);
  expect(stdout.split('\n').filter((line) => line.length > 100)).toEqual([]);
});

test('xmake gives the same bytes with any number of threads', () => {
  mkdirSync(join(folder, 'app'));
  write('app/Makefile', 'TARGET = XK-1\nUSED_MODULES =');
  write('app/main.xc', 'int a(void); int b(void);\nint main(void) { return a() + b(); }');
  for (const name of 'ab') write(`app/${name}.xc`, `int ${name}(void) { return 2; }`);
  const built = (jobs) => {
    expect(xmake(['-C', 'app', jobs, 'clean', 'all'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('[4/4] Linking'),
    });
    return readFileSync(join(folder, 'app/bin/app.xe'), 'base64');
  };
  expect(built('-j3')).toBe(built('-j1'));
});

test('the example in docs/api.md runs', () => {
  const example = /```js\n([^]*?)```/.exec(readFileSync('docs/api.md', 'utf8'))[1];
  expect(node(['--input-type=module', '-e', example], { cwd: '.' })).toMatchObject({ stdout: '42\n', stderr: '' });
});

test("the API reports mistakes in its results, and reads none of the user's disk", async () => {
  const { compile, link, simulate } = await import(resolve('dist/index.cjs'));
  expect(await compile('a.xc', '\n#include "package.json"')).toMatchObject({
    object: undefined,
    diagnostics: [{ code: 'missing-header', file: 'a.xc', line: 2 }],
  });
  expect(await link([new Uint8Array(9)])).toMatchObject({
    executable: undefined,
    diagnostics: [{ severity: 'error' }],
  });
  expect(await simulate(new Uint8Array(9))).toMatchObject({ status: 1, stderr: expect.stringContaining('error') });
});
