// Holds the preprocessor to gcc's: both must give the same tokens.

import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tokensOf } from '../../src/preprocess/lexer';
import { printTokens } from '../../src/preprocess/print';
import { describeWith } from '../support/judges';
import { preprocessText } from '../support/syntax';

const words = (text) => tokensOf(text.replace(/\n/g, ' '), false).map((token) => token.text);
const GCC = ['-E', '-P', '-undef', '-nostdinc', '-std=gnu99', '-funsigned-char', '-x', 'c'];

function ours(text, options) {
  const { tokens, diagnostics } = preprocessText(text, {}, options);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return words(printTokens(tokens, false));
}

describeWith('gcc', 'against gcc -E', () => {
  test.each(readdirSync('tests/preprocess/cases').filter((name) => name.endsWith('.h')))('%s', (name) => {
    const path = `tests/preprocess/cases/${name}`;
    const expected = words(execFileSync('gcc', [...GCC, '-w', path], { encoding: 'latin1' }));
    expect(expected.length).toBeGreaterThan(10);
    expect(ours(readFileSync(path, 'utf8'), { path })).toEqual(expected);
  });

  // One run of gcc takes all the samples. A sample on whose lines it reports an error is left out.
  function compare(samples) {
    const lines = samples[0].split('\n').length + 1;
    const input = samples.map((sample) => `${sample}\n@@\n`).join('');
    const { stdout, stderr } = spawnSync('gcc', [...GCC, '-w', '-ftrack-macro-expansion=0', '-'], {
      input,
      encoding: 'latin1',
      maxBuffer: 1 << 28,
    });
    const refused = [...stderr.matchAll(/^<stdin>:(\d+)/gm)].map((match) => Math.floor((match[1] - 1) / lines));
    const outputs = stdout.split('@@');
    expect(outputs).toHaveLength(samples.length + 1);
    expect(new Set(refused).size).toBeLessThan(samples.length * 0.8);
    samples.forEach((sample, index) => {
      // The spaces that an empty expansion leaves in a string are gcc's own affair.
      const squeezed = (all) => all.map((word) => word.replaceAll(' ', ''));
      if (!refused.includes(index)) expect(squeezed(ours(sample)), sample).toEqual(squeezed(words(outputs[index])));
    });
  }

  test('random macros', () => {
    const { soup } = fc.letrec((tie) => ({
      soup: fc.array(tie('piece'), { maxLength: 3 }).map((pieces) => pieces.join(' ')),
      piece: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('A', 'B', 'F', 'G', 'V', 'x', 'y', 'x', 'y', '1', '+', '"s\\n"'),
        fc.constantFrom('x ## y', 'x ## 1', 'F ## y', 'y ## y ## x', 'S(x)', 'S(A +y)', 'T(x y)', 'T(-x)'),
        tie('soup').map((inner) => `(${inner})`),
        tie('soup').map((inner) => `F(${inner})`),
        fc.tuple(fc.constantFrom('G', 'V'), tie('soup'), tie('soup')).map(([name, a, b]) => `${name}(${a},${b})`),
      ),
    }));
    const sample = fc
      .array(soup, { minLength: 7, maxLength: 7 })
      .map(([a, b, f, g, v, first, second]) =>
        [
          '#define S(x) #x\n#define T(x) S(x)',
          `#define A ${a}\n#define B ${b}\n#define F(x) ${f}\n#define G(x, y) ${g}\n#define V(x, y...) ${v}`,
          `${first} A B F(${second}) G(${first}, B) V(${second}) ;`.replaceAll('##', ''),
          '#undef A\n#undef B\n#undef F\n#undef G\n#undef V',
        ].join('\n'),
      );
    const small = sample.filter((text) => text.length < 400);
    compare(fc.sample(small, { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 500) }));
  });

  test('random conditions', () => {
    const binary = '* + - << >> < > <= >= == != & ^ | && ||'.split(' ');
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('0', '1', '2u', '7', '63', '0x7fffffffffffffff', '0xffffffffffffffff', "'\\377'", '010', 'X'),
        fc.tuple(fc.constantFrom('-', '~', '!', '+'), tie('value')).map(([sign, inner]) => `${sign} (${inner})`),
        fc.tuple(tie('value'), fc.constantFrom(...binary), tie('value')).map((parts) => parts.join(' ')),
        fc.tuple(tie('value'), fc.constantFrom('/ 3', '% -5', '/ 2u')).map((parts) => parts.join(' ')),
        fc.tuple(tie('value'), tie('value'), tie('value')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const probes = (text) => [text, `(${text}) < 0`, `(${text}) & 2`, `(${text}) >> 40`];
    const sample = value.map((text) =>
      probes(text)
        .map((probe) => `#if ${probe}\nyes\n#else\nno\n#endif`)
        .join('\n'),
    );
    compare(fc.sample(sample, { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 300) }));
  });
});
