// Usage: npm run random -- FIRST_SEED COUNT [FOLDER]
// Tries many random programs. Each failure is shrunk and written to the folder, ready for `tests/programs/`.

import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { difference, expectedOutputs } from './compare';
import { asXc, randomProgram, shrink } from './program';

const BATCH = 100;
const [first, count] = process.argv.slice(2, 4).map(Number);
const folder = process.argv[4] ?? mkdtempSync(join(tmpdir(), 'xc-random-'));
const kindOf = ({ output }) =>
  output
    .split('\n')
    .find((line) => !/^(\d*|end|trap)$/.test(line))
    ?.replace(/'.*'|[\d%]+/g, '');

async function keep(seed, program, found) {
  const expectedOf = () => expectedOutputs([{ seed, program }], folder)[0];
  await shrink(program, async () => {
    try {
      const now = await difference(program, expectedOf());
      return now?.way === found.way && kindOf(now) === kindOf(found);
    } catch {
      return false; // gcc refuses what is left.
    }
  });
  const stated = expectedOf().replace(/^\d/gm, '// out: $&').replace('end\n', '').replace('trap\n', '// exit: fails\n');
  writeFileSync(join(folder, `seed-${seed}.xc`), stated + asXc(program));
}

let failures = 0;
const kinds = new Set();
for (let start = first; start < first + count; start += BATCH) {
  const seeds = Array.from({ length: Math.min(BATCH, first + count - start) }, (_, i) => start + i);
  const cases = seeds.map((seed) => ({ seed, program: randomProgram(seed) }));
  const expected = expectedOutputs(cases, folder);
  for (const [i, { seed, program }] of cases.entries()) {
    const found = await difference(program, expected[i]);
    if (!found) continue;
    failures++;
    console.log(`seed ${seed}, ${found.way}: ${kindOf(found) ?? 'wrong output'}`);
    if (!kinds.has(kindOf(found) ?? seed)) await keep(seed, program, found);
    kinds.add(kindOf(found));
  }
  console.log(`${seeds.at(-1) + 1 - first} programs, ${failures} failures${failures ? ` (see ${folder})` : ''}`);
}
process.exitCode = failures ? 1 : 0;
