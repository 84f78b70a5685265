// The way into the simulator: from the bytes of an executable to a run that is ready to go.

import { printInstruction } from '../isa/print';
import { Machine } from '../machine/machine';
import { Run, type RunOptions } from '../machine/run';
import { readXe, type Sector } from '../object/xe';
import { embeddedPlatform } from '../platform/embedded';
import { Refusal } from '../source/diagnostic';
import { Code } from './code';
import { Core, type CoreOptions, type Observer } from './core';
import { Loader } from './loader';
import * as messages from './messages';
import { Profiler } from './observers/profile';
import { StackWatch } from './observers/stack-watch';
import { Tracer, type TraceOptions } from './observers/trace';

export interface SimulateOptions extends RunOptions {
  /** What messages call the executable. */
  readonly path?: string | undefined;
  /** How often an instruction is stepped before it is translated to JavaScript. Infinity turns translation off. */
  readonly translateAfter?: number | undefined;
  /** Keeps threads from running ahead, which makes races through shared memory exact and the run slow. */
  readonly lockstep?: boolean | undefined;
  readonly trace?: TraceOptions | undefined;
  readonly profile?: boolean | undefined;
  readonly warnStack?: boolean | undefined;
}

const TRANSLATE_AFTER = 4000;

function textOf(sectors: readonly Sector[], kind: 'sysconfig' | 'xn'): string | undefined {
  const sector = sectors.find((each) => each.kind === kind);
  return sector && 'text' in sector ? sector.text : undefined;
}

const issueReporter: Observer = {
  after({ thread }, { address, instruction }) {
    thread.tile.issueWatcher?.(thread, address, instruction ? printInstruction(instruction) : '');
  },
};

function chosenObservers(run: Run, { trace, profile, warnStack }: SimulateOptions): Observer[] {
  const observers: Observer[] = [];
  if (trace) observers.push(new Tracer(trace));
  if (warnStack) observers.push(new StackWatch(run));
  if (profile) {
    const profiler = new Profiler();
    observers.push(profiler);
    run.attach({ attach() {}, finish: () => run.print('stdout', profiler.describe()) });
  }
  return observers;
}

function combine(observers: readonly Observer[]): Observer | undefined {
  if (observers.length < 2) return observers.at(0);
  return {
    fetchNoOp: (...args) => observers.forEach((each) => each.fetchNoOp?.(...args)),
    before: (...args) => observers.forEach((each) => each.before?.(...args)),
    after: (...args) => observers.forEach((each) => each.after(...args)),
  };
}

/** Throws a `Refusal` if the executable is damaged. */
export async function simulate(executable: Uint8Array, options: SimulateOptions): Promise<Run> {
  const { path = 'a.xe', translateAfter = TRANSLATE_AFTER, lockstep = false } = options;
  const sectors = readXe(executable, path);
  const system = textOf(sectors, 'sysconfig');
  if (system === undefined) throw new Refusal(messages.noSystem(path));
  const machine = new Machine(await embeddedPlatform(path, system, textOf(sectors, 'xn')));
  const loader = new Loader(machine, sectors, path);
  const portNames = (index: number): Map<number, string> => {
    const image = loader.finalImage(machine.tiles[index]);
    return image?.resourceNames() ?? new Map();
  };
  const run = new Run(machine, portNames, options);

  const coreOptions: CoreOptions = {
    hot: translateAfter,
    lockstep: lockstep || !!options.trace || !!options.warnStack,
    observer: undefined,
  };
  const observers = chosenObservers(run, options);
  // Probes are attached after this returns, and may ask to see each instruction.
  const beforeFirstInstruction = (): void => {
    if (machine.tiles.some(({ issueWatcher }) => issueWatcher)) {
      observers.push(issueReporter);
      coreOptions.lockstep = true;
    }
    coreOptions.observer = combine(observers);
    if (observers.length) coreOptions.hot = Infinity;
  };
  machine.alarm(beforeFirstInstruction).set(0);
  for (const tile of machine.tiles) {
    const code = new Code(tile);
    for (const thread of tile.threads) thread.runner = new Core(thread, code, coreOptions);
  }
  loader.start();
  return run;
}
