// Runs random programs every way that the toolchain can, and holds each result to gcc's. A program is parsed and
// checked once, and lowered afresh for each way.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { assemble } from '../../src/asm/assemble';
import { check } from '../../src/check/check';
import { startJob } from '../../src/driver/build';
import { generated, optimised } from '../../src/driver/compile';
import { libraryModules } from '../../src/driver/library';
import { linkProgram } from '../../src/driver/linking';
import { nodeHost } from '../../src/driver/node-host';
import { defaultOptions, kindOf } from '../../src/driver/options';
import { preprocessInput } from '../../src/driver/preprocessing';
import { interpret } from '../../src/interp/interpret';
import { lower } from '../../src/lower/lower';
import { MemoryHost } from '../../src/machine/memory-host';
import { analyse } from '../../src/sema/analyse';
import { simulate } from '../../src/sim/simulate';
import { sourceFile } from '../../src/source/span';
import { parse } from '../../src/syntax/parse';
import '../support/toolchain'; // Builds the library.
import { asC, asXc } from './program';

const PATH = 'main.xc';
const host = nodeHost(process.cwd());
const library = libraryModules(host);

/** What each `{ seed, program }` must print, ending in a line `trap` or `end`. */
export function expectedOutputs(cases, folder) {
  const executable = join(folder, 'expected');
  const flags = ['-w', '-funsigned-char', '-fwrapv', '-xc', '-', '-o', executable];
  execFileSync('gcc', flags, { input: asC(cases), stdio: 'pipe' });
  return execFileSync(executable, { encoding: 'utf8', timeout: 20_000 }).match(/[\d\n]*(trap|end)\n/g);
}

function show({ severity, message }) {
  if (severity === 'error') throw new Error(message);
}

async function execute(start) {
  const world = new MemoryHost();
  const run = await start({ host: world, maxCycles: 4e9 });
  const ending = !run.finish() ? 'end\n' : /out of bounds/.test(world.stderr) ? 'trap\n' : world.stderr;
  return { output: world.stdout + ending, time: run.machine.now };
}

/** Gives each way's name and output in turn. */
async function* outputs(program, verify) {
  const jobAt = (level) => startJob({ ...defaultOptions(), level }, { host, show, verify });
  const first = await jobAt(0);
  const { tokens } = preprocessInput(first, { path: PATH, ...kindOf(PATH) }, sourceFile(PATH, asXc(program)));
  const unit = analyse(parse(tokens, show), show, { path: PATH });
  check(unit, show);
  const interpreted = (module) =>
    execute((options) => interpret([module], { platform: first.platform, library, ...options }));
  yield ['interpreted as lowered', (await interpreted(lower(unit, show))).output];

  for (const level of [0, 1, 2, 3, 's']) {
    const job = await jobAt(level);
    const module = optimised(job, lower(unit, show));
    if (level === 2) yield ['interpreted at -O2', (await interpreted(module)).output];
    const executable = await linkProgram(job, [assemble(generated(job, { module }), PATH, show)]);
    const simulated = (translateAfter) => execute((options) => simulate(executable, { translateAfter, ...options }));
    const stepped = await simulated(Infinity);
    yield [`-O${level}`, stepped.output];
    if (level !== 2) continue;
    const translated = await simulated(2);
    yield ['translated', translated.time === stepped.time ? translated.output : 'the cycles differ'];
  }
}

/** The first way of running a program that does not give `expected`, with what it gave. */
export async function difference(program, expected, verify) {
  try {
    for await (const [way, output] of outputs(program, verify)) if (output !== expected) return { way, output };
  } catch (failure) {
    return { way: 'building', output: String(failure.cause ?? failure) };
  }
}
