// Holds the generated parser to ohm-js's own matcher, on the test programs and on mutations of them.

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as ohm from 'ohm-js';
import { expect, test } from 'vitest';
import { parse } from '../../src/syntax/parse';
import { parseText } from '../support/syntax';

const grammar = ohm.grammar(readFileSync('grammar/xc.ohm', 'utf8'));

function typedefUses(node, found = new Set()) {
  if (node.kind === 'typedefName') found.add(node.span);
  for (const [key, child] of Object.entries(node))
    if (!/span|Brace|nullable/i.test(key) && child instanceof Object) typedefUses(child, found);
  return found;
}

/** ohm-js is slow, so it is spared the system headers, which one test covers. */
function matches(tokens, marked, withHeaders = false) {
  const own = tokens.filter(({ kind, file }) => kind !== 'pragma' && (withHeaders || !file.system));
  return grammar.match(own.map((token) => (marked.has(token) ? '`' : '') + token.text).join(' ')).succeeded();
}

const programs = readdirSync('tests/programs', { recursive: true }).filter((name) => name.endsWith('.xc'));
const parseFile = (path) => parseText(readFileSync(path, 'utf8'), { 'platform.h': '#include <xs1.h>' }, { path });

test('ohm-js accepts every test program that the parser accepts', () => {
  const parsed = programs.map((name) => ({ name, ...parseFile(`tests/programs/${name}`) })).filter(({ unit }) => unit);
  expect(parsed.length).toBeGreaterThan(programs.length / 2);
  expect(parsed.filter(({ tokens, unit }) => !matches(tokens, typedefUses(unit))).map(({ name }) => name)).toEqual([]);
});

test('ohm-js accepts the headers', () => {
  const { tokens, unit } = parseText('#include <xs1.h>\n#include <stdio.h>\n#include <stdlib.h>');
  expect(matches(tokens, typedefUses(unit), true)).toBe(true);
});

test('the two agree on every form, and on mutations', () => {
  const lines = readFileSync('tests/syntax/forms.xc', 'utf8')
    .split('\n')
    .filter((line) => /^[^/]/.test(line));
  const samples = lines.map((line) => parseText(line));
  expect(
    samples
      .filter(({ unit, tokens }) => !unit || !matches(tokens, typedefUses(unit)))
      .map(({ tokens }) => tokens[0].file.text),
  ).toEqual([]);

  const all = samples.flatMap(({ tokens }) => tokens.slice(0, -1));
  const mutation = fc.tuple(
    fc.constantFrom(...samples),
    fc.nat(),
    fc.nat(1),
    fc.option(fc.constantFrom(...all), { freq: 2 }),
  );
  let accepted = 0;
  const numRuns = Number(process.env.FUZZ_RUNS ?? 600);
  for (const [sample, place, removed, added] of fc.sample(mutation, { seed: 3, numRuns })) {
    const tokens = sample.tokens.toSpliced(
      place % (sample.tokens.length - 1),
      removed,
      ...(added ? [{ ...added }] : []),
    );
    const errors = [];
    const unit = parse(tokens, (diagnostic) => errors.push(diagnostic));
    const text = tokens.map((token) => token.text).join(' ');
    expect(errors.length > 0, text).toBe(!unit);
    if (unit) expect(matches(tokens, typedefUses(unit)), text).toBe(true);
    // The actions refuse a few things that the grammar allows, but never in these words.
    else if (
      /^expected (an expression|a statement|'[)\]}(]') before/.test(errors[0].message) &&
      !/\b(T|clock)\b/.test(text)
    )
      expect(matches(tokens, new Set()), text).toBe(false);
    accepted += Number(!!unit);
  }
  expect(accepted).toBeGreaterThan(numRuns / 20);
});
