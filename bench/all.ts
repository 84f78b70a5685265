// Usage: npm run bench -- [NAME...] [PEER_SIMULATOR]
// Runs the named benchmarks, or all. Any other argument is the path of a simulator to compare xsim with.

import { spawnSync } from 'node:child_process';
import { here } from './support';

const benchmarks = ['code-quality', 'io', 'compile-speed', 'check-scaling', 'simulator'];
const args = process.argv.slice(2);
const chosen = benchmarks.filter((name) => args.includes(name));
const peer = args.filter((arg) => !benchmarks.includes(arg));

for (const name of chosen.length ? chosen : benchmarks) {
  console.log(`\n${name}`);
  const { status } = spawnSync(
    process.execPath,
    [...process.execArgv, here(`${name}.ts`), ...(name === 'simulator' ? peer : [])],
    { stdio: 'inherit' },
  );
  if (status !== 0) process.exitCode = 1;
}
