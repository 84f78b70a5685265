// The way into the simulator: from the bytes of an executable to a run that is ready to go.

import { Machine } from '../machine/machine';
import { Run, type RunOptions } from '../machine/run';
import { readXe, type Sector } from '../object/xe';
import { embeddedPlatform } from '../platform/embedded';
import { ramSize } from '../platform/resources';
import { Refusal } from '../source/diagnostic';
import { Code } from './code';
import { Core } from './core';
import { Loader } from './loader';
import * as messages from './messages';

export interface SimulateOptions extends RunOptions {
  /** What messages call the executable. */
  readonly path?: string | undefined;
  /** How often an instruction is stepped before it is translated to JavaScript. Infinity turns translation off. */
  readonly translateAfter?: number | undefined;
  /** Keeps threads from running ahead, which makes races through shared memory exact and the run slow. */
  readonly lockstep?: boolean | undefined;
}

const TRANSLATE_AFTER = 1000;

function textOf(sectors: readonly Sector[], kind: 'sysconfig' | 'xn'): string | undefined {
  const sector = sectors.find((each) => each.kind === kind);
  return sector && 'text' in sector ? sector.text : undefined;
}

/** Throws a `Refusal` if the executable is damaged. */
export async function simulate(executable: Uint8Array, options: SimulateOptions): Promise<Run> {
  const { path = 'a.xe', translateAfter = TRANSLATE_AFTER, lockstep = false } = options;
  const sectors = readXe(executable, path);
  const system = textOf(sectors, 'sysconfig');
  if (system === undefined) throw new Refusal(messages.noSystem(path));
  const machine = new Machine(await embeddedPlatform(path, system, textOf(sectors, 'xn')), ramSize);
  const loader = new Loader(machine, sectors, path);
  const run = new Run(machine, () => new Map(), options);

  const coreOptions = { hot: translateAfter, lockstep, observer: undefined };
  for (const tile of machine.tiles) {
    const code = new Code(tile);
    for (const thread of tile.threads) thread.runner = new Core(thread, code, coreOptions);
  }
  loader.start();
  return run;
}
