// The optimiser: the table of passes, and the order in which a module's functions go through it.
//
// The early passes take callees first, so that each function is lean and summarised before it is inlined or called.
// The late passes take callers first, so that what they prove about arguments reaches the callee.

import { removeUnreachableBlocks } from '../ir/control-flow';
import type { IrFunction, Module } from '../ir/ir';
import { workingOn } from '../source/diagnostic';
import { dropUnusedArguments, substituteArguments } from './calls/arguments';
import { findHotFunctions } from './calls/heat';
import { inlineCalls } from './calls/inline';
import { prune } from './calls/references';
import { removeTailRecursion } from './calls/tail-recursion';
import { cleanFlow } from './flow/clean';
import { shortenChoices } from './flow/diamonds';
import { sinkValues } from './flow/sink';
import { threadJumps } from './flow/thread';
import { removeRedundantConditions } from './io/conditions';
import { hoistSelects } from './io/selects';
import { hoistChecks } from './loops/checks';
import { computeFinalValues } from './loops/final-values';
import { hoistInvariants } from './loops/hoist';
import { replaceIdioms } from './loops/idioms';
import { separateIncrements } from './loops/increments';
import { addProvenCounts, anchorCounts, releaseCounts } from './loops/marks';
import { promoteMemory } from './loops/promote-memory';
import { reduceLoops } from './loops/reduce';
import { rotateLoops } from './loops/rotate';
import { unrollPartly, unrollWholly } from './loops/unroll';
import { findGlobalUses } from './memory/address-uses';
import { readsConstantData } from './memory/constants';
import { removeDeadStores } from './memory/dead-stores';
import { forwardMemory } from './memory/forward';
import { promoteSlots } from './memory/promote-slots';
import { summarise, unknownSummary } from './memory/summaries';
import { Program } from './program';
import { applyRanges } from './ranges/apply';
import { removeDeadCode } from './scalar/dead-code';
import { expandDivisions } from './scalar/division';
import { simplify } from './scalar/simplify';
import { Unit } from './unit';
import type { Level } from './unit';

export type { Level };

export interface Options {
  readonly level: Level;
  /** Called with each function that a pass has changed. */
  readonly afterPass?: ((pass: string, fn: IrFunction) => void) | undefined;
}

/**
 * `run` says whether it changed anything. If so the function is tidied before the next pass, and a pass with `rounds`
 * is then tried again.
 */
type Pass = readonly [name: string, levels: readonly Level[], run: (unit: Unit) => boolean, rounds?: number];

const always: readonly Level[] = [0, 1, 2, 3, 's'];
const optimising: readonly Level[] = [1, 2, 3, 's'];
const notForSize: readonly Level[] = [1, 2, 3];
const thorough: readonly Level[] = [2, 3, 's'];

const earlyPasses: readonly Pass[] = [
  ['start', always, () => true],
  ['inline', always, inlineCalls],
  ['promote slots', optimising, promoteSlots, 2],
  ['forward memory', optimising, forwardMemory],
  ['thread jumps', optimising, threadJumps, 2],
  ['remove tail recursion', thorough, removeTailRecursion],
];

const latePasses: readonly Pass[] = [
  ['substitute arguments', optimising, substituteArguments],
  ['fold constant data', optimising, readsConstantData],
  // Before rotation, while a loop's test still dominates its body.
  ['apply ranges', optimising, applyRanges],
  ['rotate loops', optimising, rotateLoops],
  ['hoist invariants', optimising, hoistInvariants],
  ['promote memory', optimising, promoteMemory],
  ['unroll wholly', optimising, unrollWholly, 4],
  ['promote slots', optimising, promoteSlots],
  ['forward memory', optimising, forwardMemory],
  ['thread jumps', optimising, threadJumps],
  ['shorten choices', optimising, shortenChoices],
  // The passes down to `reduce loops` rely on the facts that this leaves.
  ['apply ranges', optimising, applyRanges],
  ['remove dead stores', optimising, removeDeadStores],
  ['hoist checks', optimising, hoistChecks],
  ['replace idioms', thorough, replaceIdioms],
  ['compute final values', optimising, computeFinalValues],
  ['expand divisions', notForSize, expandDivisions],
  ['unroll partly', optimising, unrollPartly],
  ['reduce loops', optimising, reduceLoops],
  ['hoist invariants', optimising, hoistInvariants],
  ['hoist selects', optimising, hoistSelects],
  ['remove redundant conditions', optimising, removeRedundantConditions],
  ['release counts', always, releaseCounts],
];

const mostTidyRounds = 4;

function tidy(unit: Unit): void {
  for (let round = 1; ; round++) {
    simplify(unit);
    removeUnreachableBlocks(unit.fn);
    removeDeadCode(unit);
    if (!cleanFlow(unit.fn, true)) return;
    if (round === mostTidyRounds) return removeDeadCode(unit);
  }
}

function runPasses(unit: Unit, passes: readonly Pass[], { level, afterPass }: Options): void {
  for (const [name, levels, run, rounds = 1] of passes) {
    if (!levels.includes(level)) continue;
    for (let round = 0; round < rounds && run(unit); round++) {
      afterPass?.(name, unit.fn);
      tidy(unit);
      afterPass?.(`tidy after ${name}`, unit.fn);
    }
  }
}

/** These leave nothing to simplify, and undo the shapes that the loop passes need. */
function finish(unit: Unit, { afterPass }: Options): void {
  removeUnreachableBlocks(unit.fn);
  addProvenCounts(unit);
  if (unit.level !== 0) {
    sinkValues(unit);
    separateIncrements(unit);
  }
  cleanFlow(unit.fn, false);
  removeDeadCode(unit);
  afterPass?.('finish', unit.fn);
}

/** Rewrites the module in place. */
export function optimise(module: Module, options: Options): void {
  const program = new Program(module, options.level);
  const units = new Map(module.functions.map((fn) => [fn, new Unit(fn, program)]));
  const calleesFirst = (): Unit[] => {
    const { order, usage } = prune(module);
    program.usage = usage;
    const list = order.map((fn) => units.get(fn)!);
    if (options.level === 2 || options.level === 3) program.hot = findHotFunctions(list.toReversed());
    return list;
  };
  const forEach = (list: readonly Unit[], work: (unit: Unit) => void): void => {
    for (const unit of list) workingOn(unit.fn.span, () => work(unit));
  };

  forEach(calleesFirst(), (unit) => {
    anchorCounts(unit);
    runPasses(unit, earlyPasses, options);
    program.summaries.set(unit.fn.name, options.level === 0 ? unknownSummary : summarise(unit.fn, program));
  });
  const remaining = calleesFirst().reverse();
  if (options.level !== 0) program.globalUses = findGlobalUses(program);
  forEach(remaining, (unit) => runPasses(unit, latePasses, options));
  if (options.level !== 0) dropUnusedArguments(remaining);
  forEach(remaining, (unit) => finish(unit, options));
  prune(module);
}
