// The optimiser: the table of passes, and the order in which a module's functions go through it.
//
// The early passes take callees first, so that each function is lean and summarised before it is inlined or called.
// The late passes take callers first, so that what they prove about arguments reaches the callee.

import { removeUnreachableBlocks } from '../ir/control-flow';
import type { IrFunction, Module } from '../ir/ir';
import { workingOn } from '../source/diagnostic';
import { inlineCalls } from './calls/inline';
import { prune } from './calls/references';
import { cleanFlow } from './flow/clean';
import { threadJumps } from './flow/thread';
import { findGlobalUses } from './memory/address-uses';
import { removeDeadStores } from './memory/dead-stores';
import { forwardMemory } from './memory/forward';
import { promoteSlots } from './memory/promote-slots';
import { summarise, unknownSummary } from './memory/summaries';
import { Program } from './program';
import { removeDeadCode } from './scalar/dead-code';
import { simplify } from './scalar/simplify';
import { Unit } from './unit';
import type { Level } from './unit';

export type { Level };

export interface Options {
  readonly level: Level;
  /** Called with each function that a pass has changed. */
  readonly afterPass?: ((pass: string, fn: IrFunction) => void) | undefined;
}

/** `run` says whether it changed anything. If so the function is tidied before the next pass. */
type Pass = readonly [name: string, levels: readonly Level[], run: (unit: Unit) => boolean];

const always: readonly Level[] = [0, 1, 2, 3, 's'];
const optimising: readonly Level[] = [1, 2, 3, 's'];

const earlyPasses: readonly Pass[] = [
  ['start', always, () => true],
  ['inline', always, inlineCalls],
  ['promote slots', optimising, promoteSlots],
  ['forward memory', optimising, forwardMemory],
  ['thread jumps', optimising, threadJumps],
];

const latePasses: readonly Pass[] = [
  ['start', optimising, () => true],
  ['forward memory', optimising, forwardMemory],
  ['remove dead stores', optimising, removeDeadStores],
  ['finish', optimising, ({ fn }) => cleanFlow(fn, false)],
];

const mostTidyRounds = 4;

function tidy(unit: Unit, keepLoopShapes: boolean): void {
  for (let round = 1; ; round++) {
    simplify(unit);
    removeUnreachableBlocks(unit.fn);
    removeDeadCode(unit);
    if (!cleanFlow(unit.fn, keepLoopShapes)) return;
    if (round === mostTidyRounds) return removeDeadCode(unit);
  }
}

function runPasses(unit: Unit, passes: readonly Pass[], { level, afterPass }: Options): void {
  for (const [name, levels, run] of passes) {
    if (!levels.includes(level) || !run(unit)) continue;
    afterPass?.(name, unit.fn);
    tidy(unit, name !== 'finish');
    afterPass?.(`tidy after ${name}`, unit.fn);
  }
}

/** Rewrites the module in place. */
export function optimise(module: Module, options: Options): void {
  const program = new Program(module, options.level);
  const survey = (): IrFunction[] => {
    const { order, usage } = prune(module);
    program.usage = usage;
    return order;
  };

  for (const fn of survey()) {
    workingOn(fn.span, () => runPasses(new Unit(fn, program), earlyPasses, options));
    program.summaries.set(fn.name, options.level === 0 ? unknownSummary : summarise(fn, program));
  }
  const callersFirst = survey().reverse();
  if (options.level === 0) return;

  program.globalUses = findGlobalUses(program);
  for (const fn of callersFirst) workingOn(fn.span, () => runPasses(new Unit(fn, program), latePasses, options));
  prune(module);
}
