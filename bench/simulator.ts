// The simulator's speed. Usage, after a build: tsx bench/simulator.ts [PEER_SIMULATOR]
//
// Each workload is built at -O2 and sized by a trial run. The peer, such as AXE, runs the same executable and must
// print the same. Times include start-up and the host's compiler threads.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

interface Workload {
  readonly name: string;
  readonly flags: readonly string[];
  readonly instructions: number;
}

const TRIAL_TURNS = 20;

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const program = (name: string): string => here(`simulator/${name}.xc`);

const resets: Record<string, string> = { 'vm.xc': 'm.pc = 0' };
const kernels = readdirSync(here('kernels')).map((file): Workload => ({
  name: basename(file, '.xc'),
  flags: [program('kernel-loop'), `-I${here('kernels')}`, `-DKERNEL="${file}"`, `-DRESET=${resets[file] ?? ''}`],
  instructions: 1.5e9,
}));
const others: Workload[] = [
  { name: 'eight threads', flags: [program('eight-threads')], instructions: 1.5e9 },
  { name: 'channel pipeline', flags: [program('pipeline'), '-DSTREAMING='], instructions: 1e8 },
  { name: 'streaming pipeline', flags: [program('pipeline'), '-DSTREAMING=streaming'], instructions: 1.5e8 },
  { name: 'clocked port', flags: [program('clocked-port')], instructions: 5e7 },
];

/** The processor time of all finished children, where Linux tells it; elsewhere the time of day. In seconds. */
function clock(): number {
  if (process.platform !== 'linux') return performance.now() / 1000;
  const fields = readFileSync('/proc/self/stat', 'utf8').replace(/.*\) /, '').split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function execute(command: string, args: readonly string[]): { output: string; seconds: number } {
  const start = clock();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { output: stdout, seconds: clock() - start };
}

const tool = (name: string, ...args: string[]): ReturnType<typeof execute> =>
  execute(process.execPath, [here(`../dist/${name}.cjs`), ...args]);
const instructionsIn = (stats: string): number => Number(/(\d+) +in total/.exec(stats)?.[1]);
const rounded = (value: number): number => Number(value.toPrecision(3));

function measure({ name, flags, instructions }: Workload, executable: string, peer: string | undefined): object {
  const build = (turns: number): unknown => tool('xcc', '-O2', `-DTURNS=${turns}`, ...flags, '-o', executable);
  build(TRIAL_TURNS);
  build(Math.ceil((TRIAL_TURNS * instructions) / instructionsIn(tool('xsim', '--stats', executable).output)));

  const [own, other] = [tool('xsim', '--stats', executable), peer ? execute(peer, [executable]) : undefined];
  if (other && !own.output.startsWith(other.output)) throw new Error(`${name}: the simulators' outputs differ`);
  const millions = instructionsIn(own.output) / 1e6;
  const comparison = other && {
    'peer MIPS': rounded(millions / other.seconds),
    'xsim / peer': rounded(other.seconds / own.seconds),
  };
  return { workload: name, seconds: rounded(own.seconds), 'xsim MIPS': rounded(millions / own.seconds), ...comparison };
}

const folder = mkdtempSync(join(tmpdir(), 'xc-bench-'));
try {
  console.table([...kernels, ...others].map((each) => measure(each, join(folder, 'a.xe'), process.argv[2])));
} finally {
  rmSync(folder, { recursive: true });
}
