import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';

test.each(['xcc', 'xsim'])("V8 accepts %s's code cache", (name) => {
  const probe = `process.argv[1] = 'probe';
    process.argv[2] = '--version';
    console.log('rejected:', require(${JSON.stringify(resolve(`dist/${name}.cjs`))}).script.cachedDataRejected)`;
  expect(execFileSync(process.execPath, ['-e', probe], { encoding: 'utf8' })).toContain('rejected: false');
});
