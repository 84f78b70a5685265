// The simulator's speed. Usage, after a build: [WORKLOADS=PATTERN] tsx bench/simulator.ts [PEER_SIMULATOR]
//
// Each workload whose name matches the pattern is built at -O2 and sized by a trial run. The peer, such as AXE, runs
// the same executable and must print the same. Times include start-up and the host's compiler threads.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { portId } from '../src/platform/resources';
import { execute, here, kernels, type Outcome, scratch, tool } from './support';

interface Workload {
  readonly name: string;
  readonly flags: readonly string[];
  /** Roughly how many to run. */
  readonly instructions: number;
  /** The pairs of ports to loop back. */
  readonly wires: readonly (readonly [string, string])[];
}

const TRIAL_TURNS = 20;

const workload = (name: string, instructions: number, program: string, ...flags: string[]): Workload => ({
  name,
  instructions,
  flags: [here(`simulator/${program}.xc`), ...flags],
  wires: [],
});

function kernelWorkload(path: string): Workload {
  const file = basename(path);
  const flags = [`-I${here('kernels')}`, `-DKERNEL="${file}"`, `-DRESET=${file === 'vm.xc' ? 'm.pc = 0' : ''}`];
  return workload(basename(file, '.xc'), 1.5e9, 'kernel-loop', ...flags);
}

const [plain, streaming] = ['-DSTREAMING=', '-DSTREAMING=streaming'];
const fourTiles = ['-DTILES=4', '-target=XC-1A'];
const loopedPort = (name: string, ...flags: string[]): Workload => ({
  ...workload(name, 2e7, 'looped-port', ...flags),
  wires: [
    ['4A', '4C'],
    ['1C', '1D'],
    ['1G', '1H'],
  ],
});

const workloads: Workload[] = [
  ...kernels().map(kernelWorkload),
  workload('eight threads', 1.5e9, 'eight-threads'),
  workload('channel pipeline', 1e8, 'pipeline', plain),
  workload('streaming pipeline', 2.5e8, 'pipeline', streaming),
  workload('transaction pipeline', 3e8, 'transactions'),
  workload('four-tile pipeline', 4e7, 'pipeline', plain, ...fourTiles),
  workload('four-tile streaming pipeline', 8e7, 'pipeline', streaming, ...fourTiles),
  workload('select server', 1e8, 'select-server'),
  workload('interface server', 5e8, 'interface-server'),
  workload('clocked port', 5e7, 'clocked-port'),
  loopedPort('looped-back port'),
  loopedPort('looped-back port with a strobe', '-DSTROBED'),
  loopedPort('looped-back port with a strobe and a clock', '-DSTROBED', '-DPIN_CLOCK'),
  { ...workload('looped-back serial line', 2e7, 'serial-line'), wires: [['1A', '1B']] },
];

/** The processor time of all finished children, where Linux tells it; elsewhere the time of day. In seconds. */
function clock(): number {
  if (process.platform !== 'linux') return performance.now() / 1000;
  const fields = readFileSync('/proc/self/stat', 'utf8').replace(/.*\) /, '').split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function timed(run: () => Outcome): { output: string; seconds: number } {
  const start = clock();
  return { output: run().output, seconds: clock() - start };
}

const instructionsIn = (stats: string): number => Number(/(\d+) +in total/.exec(stats)?.[1]);
const rounded = (value: number): number => Number(value.toPrecision(3));

function measure({ name, flags, instructions, wires }: Workload, executable: string, peer: string | undefined): object {
  const args = [...wires.flatMap((ends) => ['--loopback', ...ends.map((end) => `${portId(end)}`)]), executable];
  const build = (turns: number): Outcome => tool('xcc', '-O2', `-DTURNS=${turns}`, ...flags, '-o', executable);
  const simulate = (): Outcome => tool('xsim', '--stats', ...args);
  build(TRIAL_TURNS);
  build(Math.ceil((TRIAL_TURNS * instructions) / instructionsIn(simulate().output)));

  const [own, other] = [timed(simulate), peer ? timed(() => execute(peer, ...args)) : undefined];
  if (other && !own.output.startsWith(other.output)) throw new Error(`${name}: the simulators' outputs differ`);
  const millions = instructionsIn(own.output) / 1e6;
  const comparison = other && {
    'peer MIPS': rounded(millions / other.seconds),
    'xsim / peer': rounded(other.seconds / own.seconds),
  };
  return { workload: name, seconds: rounded(own.seconds), 'xsim MIPS': rounded(millions / own.seconds), ...comparison };
}

const pattern = new RegExp(process.env.WORKLOADS ?? '');
const chosen = workloads.filter(({ name }) => pattern.test(name));
const executable = scratch()('a.xe');
if (chosen.length) console.table(chosen.map((each) => measure(each, executable, process.argv[2])));
else console.error(`WORKLOADS matches none of: ${workloads.map(({ name }) => name).join(', ')}`);
process.exitCode = chosen.length ? 0 : 1;
