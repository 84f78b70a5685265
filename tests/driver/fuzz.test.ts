// Seeded mutations of the test programs must give a result or diagnostics, and never a fault. FUZZ_RUNS sets how many.

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { renderDiagnostic } from '../../src/source/render';
import { parseText } from '../support/syntax';
import { xcc } from '../support/toolchain';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1000);

const read = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => readFileSync(`${folder}/${name}`, 'utf8'));
const piecesOf = (text) => text.match(/\w+\s*|[<:>=+&|#-]{2}\s*|[^]/g) ?? [''];

const ODD = [
  '\\\n',
  '#',
  '##',
  '"',
  "'",
  '/*',
  '\n#if ',
  '\n#else\n',
  '\n#define ',
  '\n#pragma ',
  '_Pragma',
  '\u00a0',
  '(',
  '{',
  '}',
  '...',
];

/** Each edit replaces a few pieces with as many or fewer from elsewhere in the same text, or with something odd. */
function mutations(texts, mostEdits, odd) {
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.nat(), fc.nat(2), fc.option(fc.constantFrom(...odd), { freq: 2 }));
  return fc
    .tuple(fc.constantFrom(...texts.map(piecesOf)), fc.array(edit, { minLength: 1, maxLength: mostEdits }))
    .map(([whole, edits]) => {
      const pieces = [...whole];
      for (const [at, removed, from, taken, extra] of edits)
        pieces.splice(
          at % whole.length,
          removed,
          ...(extra ? [extra] : whole.slice(from % whole.length).slice(0, taken)),
        );
      return pieces.join('');
    });
}

const samples = (arbitrary, numRuns) =>
  fc.sample(arbitrary, { seed: Number(process.env.FUZZ_SEED ?? 9), numRuns, unbiased: true });
const withoutComments = (text) => text.replace(/\/\/.*/g, '');
const programs = read('tests/programs', /\.xc$/).map(withoutComments);

test('the preprocessor and the parser', { timeout: 60_000 + RUNS * 10 }, () => {
  const texts = [...programs, ...read('tests/syntax', /\.xc$/), ...read('tests/preprocess/cases', /\.h$/)];
  const own = texts.map((text) => text.replace(/^#include <.*/gm, ''));
  let refused = 0;
  for (const text of samples(mutations(own, 6, ODD), RUNS)) {
    let result;
    expect(() => (result = parseText(text)), text).not.toThrow();
    const errors = result.diagnostics.filter(({ severity }) => severity === 'error');
    expect(errors.length > 0, text).toBe(!result.unit);
    for (const error of errors) expect(renderDiagnostic(error, { program: 'xcc' }), text).toMatch(/error: \S/);
    refused += Number(!result.unit);
  }
  expect(refused).toBeGreaterThan(RUNS / 2);
});

test('the whole compiler, on the mutations that still parse', { timeout: 60_000 + RUNS * 20 }, async () => {
  const words = [
    'void ',
    'chanend ',
    'const ',
    'static ',
    '&',
    '?',
    '*',
    'null ',
    '[]',
    '[0]',
    'par ',
    '0 ',
    '1.5 ',
    'long ',
    'break;',
  ];
  const small = programs.filter((text) => text.length < 2500);
  const faults = [];
  let compiled = 0;
  for (const text of samples(mutations(small, 1, words), Math.ceil(RUNS / 5))) {
    const built = await xcc(['main.xc', '-c', compiled % 2 ? '-O2' : '-O0'], { 'main.xc': text }).catch((fault) => {
      faults.push(`${String(fault.message).split('\n').slice(0, 3).join('\n')}\n${text}`);
    });
    compiled += Number(!!built?.ok);
  }
  expect(faults).toEqual([]);
  expect(compiled).toBeGreaterThan(0);
});
