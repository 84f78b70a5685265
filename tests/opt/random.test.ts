// Optimised programs must print what they printed before, and trap if and only if they did. OPT_SEEDS=first-last runs more.

import { expect, test } from 'vitest';
import { seedsFrom } from '../codegen/random';
import { interpreted } from '../support/toolchain';
import { randomLoops } from './random-loops';

test.for(seedsFrom(process.env.OPT_SEEDS ?? '1-20'))('random loops %i', async (seed) => {
  const files = { 'main.xc': randomLoops(seed) };
  const run = async (level, cycles, settings) => {
    const { stdout, stderr } = await interpreted(['main.xc', '-w', level], files, {
      ...settings,
      sim: ['--max-cycles', cycles],
    });
    return { stdout, traps: /bounds|division/.test(stderr), ends: !stderr.includes('--max-cycles') };
  };
  const expected = await run('-O0', '400000', { optimise: false });
  // Of a program that runs on and on, only the start can be compared.
  const actual = await run(['-O2', '-O3', '-Os'][seed % 3], expected.ends ? '8000000' : '400000');
  const length = Math.min(actual.stdout.length, expected.stdout.length);
  if (expected.ends) expect(actual).toEqual(expected);
  else expect(actual.stdout.slice(0, length)).toBe(expected.stdout.slice(0, length));
});
