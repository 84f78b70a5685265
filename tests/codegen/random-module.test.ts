// Random IR must give the same output as machine code, at every level, as it does on the interpreter.
// CODEGEN_SEEDS=first-last runs more.

import { expect, test } from 'vitest';
import { printStatements } from '../../src/asm/print';
import { generate } from '../../src/codegen/generate';
import { interpret } from '../../src/interp/interpret';
import { verifyModule } from '../../src/ir/verify';
import { MemoryHost } from '../../src/machine/memory-host';
import { optimise } from '../../src/opt/optimise';
import { builtInTarget } from '../../src/platform/targets';
import { simulate } from '../../src/sim/simulate';
import { buildAssembly } from '../support/assembly';
import { seedsFrom } from './random';
import { randomModule } from './random-module';

async function outputOf(start) {
  const host = new MemoryHost();
  const status = (await start({ host, maxCycles: 1e8 })).finish();
  return { status, stdout: host.stdout, stderr: host.stderr };
}

test.for(seedsFrom(process.env.CODEGEN_SEEDS ?? '1-30'))('random module %i', async (seed) => {
  const module = randomModule(seed);
  verifyModule(module);
  const library = () => undefined;
  const expected = await outputOf((options) =>
    interpret([module], { ...options, platform: builtInTarget('XK-1'), library }),
  );
  expect(expected).toMatchObject({ status: 0, stdout: expect.stringMatching(/^[a-p]{64,}$/) });
  optimise(module, { level: 0 });
  for (const level of [0, 2, 's'] as const) {
    const statements = [];
    generate(module, { level, timingInfo: true }, (statement) => statements.push(statement));
    const executable = buildAssembly(printStatements(statements));
    expect(await outputOf((options) => simulate(executable, options)), `level ${level}`).toEqual(expected);
  }
});
