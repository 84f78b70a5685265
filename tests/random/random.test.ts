import { expect, test } from 'vitest';
import { describeWith, scratchFolder } from '../support/judges';
import { difference, expectedOutputs } from './compare';
import { randomProgram } from './program';

describeWith('gcc', 'random programs', () => {
  const folder = scratchFolder();
  const cases = Array.from({ length: 25 }, (_, seed) => ({ seed, program: randomProgram(seed) }));
  let expected;
  test.each(cases)('seed $seed gives what gcc gives', async ({ seed, program }) => {
    expected ??= expectedOutputs(cases, folder);
    expect(await difference(program, expected[seed], true)).toBeUndefined();
  });
});
