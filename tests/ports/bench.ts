// Runs a program against a bench that is given as a function, on the simulator and on the interpreter.

import { attachProbes } from '../../src/driver/simulation/probes';
import { buildModules } from '../../src/driver/build';
import { readFlags } from '../../src/driver/flags';
import { libraryModules } from '../../src/driver/library';
import { interpret } from '../../src/interp/interpret';
import { MemoryHost } from '../../src/machine/memory-host';
import { benchProbe } from '../../src/probe/bench';
import { simulate } from '../../src/sim/simulate';
import { xcc } from '../support/toolchain';

const prelude = '#include <platform.h>\n#include <print.h>\n';

async function finish(start, main, options) {
  const host = new MemoryHost();
  const run = await start({ host, maxCycles: 5e9 });
  const print = (bytes) => host.writeOutput('stdout', bytes);
  const report = ({ message }) => run.print('stderr', `${message}\n`);
  await attachProbes(run, options, { print, report, inputs: [] });
  run.attach(
    benchProbe({ platform: run.machine.platform, portNames: run.portNames, print, report }, 'bench', main, ''),
  );
  return { status: run.finish(), stdout: host.stdout, stderr: host.stderr };
}

/** Gives the outcome on each executor. `options` are those of the probes. */
export async function withBench(source, main, options = {}, flags = []) {
  const args = ['main.xc', '-O2', '-w', ...flags];
  const { ok, stderr, executable, host } = await xcc(args, { 'main.xc': prelude + source });
  if (!ok) throw new Error(stderr);
  const show = () => {};
  const { modules, platform } = await buildModules(readFlags(args, host, show).options, {
    host,
    show,
    optimise: false,
  });
  const library = libraryModules(host);
  return [
    await finish((settings) => simulate(executable, settings), main, options),
    await finish((settings) => interpret(modules, { ...settings, platform, library }), main, options),
  ];
}
