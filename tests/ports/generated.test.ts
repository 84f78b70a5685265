// Generated port programs log the same data and times however fast their instructions run.

import { expect, test } from 'vitest';
import { interpreted, simulated } from '../support/toolchain';
import { portProgram } from './generator';

test.each([1, 3, 7, 10])('seed %i', async (seed) => {
  const { source, loopbacks } = portProgram(seed);
  const run = (execute, level) => execute(['main.xc', level, '-w'], { 'main.xc': source }, { sim: loopbacks });
  const slow = await run(simulated, '-O0');
  expect(slow).toMatchObject({ status: 0, stderr: '' });
  expect(await run(interpreted, '-O2')).toEqual(slow);
});
