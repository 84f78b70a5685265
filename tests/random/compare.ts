// Runs random programs every way that the toolchain can, and holds each result to gcc's.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { MemoryHost } from '../../src/machine/memory-host';
import { simulate } from '../../src/sim/simulate';
import { interpreted, xcc } from '../support/toolchain';
import { asC, asXc } from './program';

/** What each `{ seed, program }` must print, ending in a line `trap` or `end`. */
export function expectedOutputs(cases, folder) {
  const executable = join(folder, 'expected');
  execFileSync('gcc', ['-w', '-funsigned-char', '-fwrapv', '-xc', '-', '-o', executable], {
    input: asC(cases),
    stdio: 'pipe',
  });
  return execFileSync(executable, { encoding: 'utf8', timeout: 20_000, maxBuffer: 1 << 28 }).match(
    /[\d\n]*(trap|end)\n/g,
  );
}

const transcript = ({ status, stdout, stderr }) =>
  stdout + (!status ? 'end\n' : /out of bounds/.test(stderr) ? 'trap\n' : stderr);

async function simulation(executable, translateAfter) {
  const host = new MemoryHost();
  const run = await simulate(executable, { host, translateAfter, maxCycles: 4e9 });
  const status = await run.finish();
  return { output: transcript({ status, stdout: host.stdout, stderr: host.stderr }), time: run.machine.now };
}

async function simulatedAt(level, files, bothWays) {
  const { ok, executable, stderr } = await xcc(['main.xc', '-w', level], files);
  if (!ok) return stderr;
  const stepped = await simulation(executable, Infinity);
  const translated = bothWays ? await simulation(executable, 2) : stepped;
  const same = translated.output === stepped.output && translated.time === stepped.time;
  return same ? stepped.output : `translation changes the run: ${JSON.stringify([stepped, translated])}`;
}

const ways = {
  'interpreted as lowered': async (files) =>
    transcript(await interpreted(['main.xc', '-w'], files, { optimise: false })),
  'interpreted -O2': async (files) => transcript(await interpreted(['main.xc', '-w', '-O2'], files)),
  ...Object.fromEntries(
    ['-O0', '-O1', '-O2', '-O3', '-Os'].map((level) => [level, (files) => simulatedAt(level, files, level === '-O2')]),
  ),
};

/** The first way of running a program that does not give `expected`, with what it gave. */
export async function difference(program, expected, names = Object.keys(ways)) {
  const files = { 'main.xc': asXc(program) };
  for (const way of names) {
    const output = await ways[way](files).catch((failure) => `${failure.cause?.stack ?? failure.stack}`);
    if (output !== expected) return { way, output };
  }
  return undefined;
}
