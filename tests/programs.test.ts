// Runs the XC programs under `tests/programs/`, each of which states what it must do. Files in `parts/` are
// companions. To run some: `npx vitest run tests/programs.test.ts -t concurrency/select`.
//
//   // out: TEXT               the next line of standard output; the whole output must match
//   // exit: N or fails        the exit status (default 0), or any above 0
//   // stderr: REGEX           must occur in the run's standard error
//   // flags: ...              more arguments for xcc, and `// sim: ...` for the run
//   // needs: machine          not for the interpreter
//   code // error: REGEX       xcc refuses the program, with such an error or one of its notes at this line
//   code // warning: REGEX     the same for a warning, and xcc succeeds

import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { describe, expect, test } from 'vitest';
import { splitWords } from '../src/driver/flags';
import { plainDiagnostic } from '../src/source/render';
import { describeWith } from './support/judges';
import { interpreted, simulated, xcc } from './support/toolchain';

/** No program here needs more, and one that never ends must not hang the suite. */
const MOST_CYCLES = ['--max-cycles', '4000000000'];

function readCase(name) {
  const path = resolve('tests/programs', name);
  const lines = readFileSync(path, 'utf8').split('\n');
  const all = (key) => lines.flatMap((line) => line.match(`^// ${key}: ?(.*)`)?.slice(1) ?? []);
  const expected = lines.flatMap((line, index) => {
    const found = line.match(/\S.*\/\/ (error|warning): (.*)/);
    return found ? [{ line: index + 1, severity: found[1], pattern: new RegExp(found[2], 'i') }] : [];
  });
  const args = [basename(name), ...splitWords(all('flags').join(' '))];
  const settings = { directory: dirname(path), sim: [...MOST_CYCLES, ...splitWords(all('sim').join(' '))] };
  return { name: name.replaceAll('\\', '/'), args, settings, expected, all };
}

async function checkDiagnostics({ args, settings, expected }) {
  const { ok, diagnostics, stderr } = await xcc(args, {}, settings);
  expect(ok, stderr).toBe(!expected.some(({ severity }) => severity === 'error'));
  const given = diagnostics.map(plainDiagnostic);
  for (const { line, severity, pattern } of expected) {
    const isThere = (place) => place.line === line && basename(place.file) === args[0];
    const fits = (one) =>
      one.severity === severity && pattern.test(`${one.message} [${one.code}]`) && [one, ...one.notes].some(isThere);
    expect(given.some(fits), `no ${severity} ${pattern} at line ${line} in:\n${stderr}`).toBe(true);
  }
}

function checkRun({ all }, { status, stdout, stderr }) {
  expect(stdout, stderr).toBe(
    all('out')
      .map((line) => `${line}\n`)
      .join(''),
  );
  const [exit = '0'] = all('exit');
  if (exit === 'fails') expect(status).toBeGreaterThan(0);
  else expect(status, stderr).toBe(Number(exit));
  for (const pattern of all('stderr')) expect(stderr).toMatch(new RegExp(pattern, 'i'));
}

function define(program) {
  const { args, settings, expected, all } = program;
  if (expected.length) return test('diagnostics', () => checkDiagnostics(program));
  test.each(['-O0', '-O2', '-Os'])('%s', async (level) =>
    checkRun(program, await simulated([...args, level], {}, settings)),
  );
  if (all('needs').includes('machine')) return;
  test('interpreted', async () => checkRun(program, await interpreted(args, {}, { ...settings, optimise: false })));
  test('interpreted -O2', async () => checkRun(program, await interpreted([...args, '-O2'], {}, settings)));
}

const names = readdirSync('tests/programs', { recursive: true }).filter(
  (name) => name.endsWith('.xc') && !/\bparts\b/.test(name),
);
for (const program of names.sort().map(readCase)) {
  if (program.args.some((arg) => /\.c(pp)?$/.test(arg))) describeWith('clang-19', program.name, () => define(program));
  else describe(program.name, () => define(program));
}
