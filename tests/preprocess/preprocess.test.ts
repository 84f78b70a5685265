import { describe, expect, test } from 'vitest';
import { floatValue, integerValue, literalBytes } from '../../src/preprocess/literals';
import { tokensOf } from '../../src/preprocess/lexer';
import { printTokens } from '../../src/preprocess/print';
import { locate } from '../../src/source/lines';
import { preprocessText } from '../support/syntax';

const output = (...args) => printTokens(preprocessText(...args).tokens, false).trim();
const complaints = (...args) =>
  preprocessText(...args).diagnostics.map(({ at, code, message }) => `${locate(at).line}: ${message} [${code}]`);

describe('positions', () => {
  test('a token from a body takes the outermost use, and one from an argument keeps its own', () => {
    const text = '#define INNER(x) (x + 1)\n#define OUTER(y) INNER(y)\nint a = OUTER(\n  b);';
    const { tokens } = preprocessText(text);
    const [b, plus] = ['b', '+'].map((wanted) => tokens.find((token) => token.text === wanted));
    expect([locate(b).line, locate(b).column, b.expansion]).toEqual([4, 3, undefined]);
    expect(text.slice(plus.start, plus.end)).toBe('OUTER(\n  b)');
    expect([plus.expansion.macro, plus.expansion.outer.macro]).toEqual(['INNER', 'OUTER']);
    expect(locate(plus.expansion.spelling)).toMatchObject({ line: 1, column: 21 });
  });

  test('continued lines keep their numbers', () => {
    const { tokens } = preprocessText('a \\\n b\\  \nc d');
    expect(tokens.map((token) => `${token.text}@${locate(token).line}:${locate(token).column}`)).toEqual([
      'a@1:1',
      'bc@2:2',
      'd@3:3',
      '@3:4',
    ]);
  });

  test('-E text keeps lines, marks files, and gives pragmas a line of their own', () => {
    const { tokens } = preprocessText('one\n#include "a.h"\n\n  two _Pragma("ordered") three', { 'a.h': '\nheader' });
    expect(printTokens(tokens, true).split('\n')).toEqual([
      '# 1 "main.xc"',
      'one',
      '# 2 "a.h"',
      'header',
      '# 4 "main.xc"',
      '  two',
      '# 4 "main.xc"',
      '#pragma ordered',
      '# 4 "main.xc"',
      `${' '.repeat(25)}three`,
      '',
    ]);
  });
});

describe('headers', () => {
  test('are found through backslashes, and with a warning in the wrong case', () => {
    const headers = { 'Sub/Types.h': 'found' };
    expect(complaints('#include "Sub\\Types.h"', headers)).toEqual([]);
    expect(output('#include "sub\\types.H"', headers)).toBe('found');
    expect(complaints('#include <sub/types.h>', headers)).toEqual([
      expect.stringMatching(/Sub\/Types.h.*include-case/),
    ]);
    expect(complaints('#include "a.h"', { 'A.h': '', 'a.H': '' })).toEqual([expect.stringMatching(/several files/)]);
  });

  test('are listed once each', () => {
    const { headers } = preprocessText('#include "a.h"\n#include "a.h"\n#include <stddef.h>', {
      'a.h': '#pragma once',
    });
    expect(headers).toEqual([
      { path: 'a.h', system: false },
      { path: 'stdlib/include/stddef.h', system: true },
    ]);
  });

  test('#include_next goes on down the path', () => {
    const headers = { 'a/x.h': 'first\n#include_next <x.h>', 'b/x.h': 'second' };
    expect(output('#include <x.h>', headers, { user: ['a', 'b'] })).toBe('first\nsecond');
  });
});

test('assembly keeps its names whole and loses its # comments', () => {
  const text = "#define F(name) name.nstackwords, name##_end: # it's\n# don't\n.set F(go)\nldc r0, 'a' # 'x";
  expect(output(text, {}, { assembly: true }).split('\n').slice(0, 2)).toEqual([
    ".set go.nstackwords, go_end: # it's",
    "ldc r0, 'a' # 'x",
  ]);
});

test.each([
  ['#if 1\n', /1: this '#if' has no '#endif'/],
  ['#if 1\n#else\n#elif 1\n#endif', /3: '#elif' after '#else'/],
  ['#endif', /without '#if'/],
  ['#if 1 +\n#endif', /expected a value at the end of the line/],
  ['#if 1.5\n#endif', /a whole number/],
  ['#if defined(\n#endif', /'defined' needs/],
  ['#inclde "a.h"', /unknown directive '#inclde'/],
  ['#define 3 x', /needs the name of a macro/],
  ['#define\u00a0X 1', /no-break space/],
  ['#include \u201ca.h\u201d', /left curly double quote/],
  ['#define f(a, a) 1', /two parameters named 'a'/],
  ['#define f(a) #b', /must be followed by/],
  ['#define f(a) a ##', /a token on each side/],
  ['#define f(a) a\nf(1, 2)', /2: macro 'f' takes 1 argument, but is given 2/],
  ['#define f(a) a\nf(1', /no closing '\)'/],
  ['#define a 1\n#define a  1 /* same */\n#define a 2', /3: .*macro-redefined/],
  ['/* open', /no closing '\*\/'/],
  ['// C:\\\nint lost;', /takes in the next line/],
  ['#error no  way', /#error no way/],
  ['#include "main.xc"', /nested more than 200 deep/],
  [
    `#define a0 x x\n${Array.from({ length: 40 }, (_, n) => `#define a${n + 1} a${n} a${n}\n`).join('')}a40`,
    /limit of/,
  ],
  [`#define d(x) x ## x\n#define e(x) d(x)\n${'e('.repeat(40)}a${')'.repeat(40)}`, /limit of/],
  [`#if ${'('.repeat(5000)}\n#endif`, /nested more than/],
])('reports fault %#', (text, expected) => {
  expect(complaints(text, { 'main.xc': text })).toEqual([expect.stringMatching(expected)]);
});

describe('literals', () => {
  const read = (reader, text) => reader(tokensOf(text, false)[0], ({ message }) => expect.fail(message));

  test('integers', () => {
    expect(read(integerValue, '0b101u')).toEqual({ value: 5n, decimal: false, unsigned: true, longs: 0 });
    expect(read(integerValue, '017LL')).toEqual({ value: 15n, decimal: false, unsigned: false, longs: 2 });
    expect(read(integerValue, '18446744073709551615lU')).toMatchObject({
      value: 2n ** 64n - 1n,
      decimal: true,
      longs: 1,
    });
  });

  test.each([
    '0.1',
    '1e23',
    '5e-324',
    '2.4703282292062327e-324',
    '1.7976931348623157e308',
    '1e309',
    '.5e1',
    '9007199254740993.',
  ])('%s rounds as the host does', (text) => expect(read(floatValue, text).value).toBe(Number(text)));

  test('a float is rounded once', () => {
    // Just above the midpoint of 1 and the next float, but nearest to the midpoint as a double.
    expect(read(floatValue, '1.00000005960464477539062501f').value).toBe(1 + 2 ** -23);
    expect(read(floatValue, '0x1.8p-1').value).toBe(0.75);
  });

  test('escapes', () => {
    expect(read(literalBytes, String.raw`"\a\0\1011\x7\xfF\?\u00e9"`)).toBe('\x07\0A1\x07\xff?\xc3\xa9');
  });
});
