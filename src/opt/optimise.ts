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
import { prune, timedNames } from './calls/references';
import { removeTailRecursion } from './calls/tail-recursion';
import { cleanFlow } from './flow/clean';
import { shortenChoices } from './flow/diamonds';
import { mergeRangeTests } from './flow/range-tests';
import { sinkValues } from './flow/sink';
import { threadJumps } from './flow/thread';
import { removeRedundantConditions } from './io/conditions';
import { hoistSelects } from './io/selects';
import { carryLoads } from './loops/carry';
import { hoistChecks } from './loops/checks';
import { computeFinalValues } from './loops/final-values';
import { hoistInvariants } from './loops/hoist';
import { replaceIdioms } from './loops/idioms';
import { separateIncrements } from './loops/increments';
import { addProvenCounts, anchorCounts, releaseCounts } from './loops/marks';
import { promoteMemory } from './loops/promote-memory';
import { useReciprocals } from './loops/reciprocals';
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
import { applyRanges, hasOpenQuestions } from './ranges/apply';
import { surveyContents } from './ranges/survey';
import { removeDeadCode } from './scalar/dead-code';
import { expandDivisions } from './scalar/division';
import { simplify } from './scalar/simplify';
import { Unit } from './unit';
import type { Level } from './unit';

export type { Level };

export interface Options {
  readonly level: Level;
  /** The text of the `.xta` files of the build. */
  readonly timingScripts?: readonly string[] | undefined;
  /** Called with each function that a pass has changed. */
  readonly afterPass?: ((pass: string, fn: IrFunction) => void) | undefined;
}

/** `run` says whether it changed anything. A pass with `rounds` is tried again, after tidying, for as long as it does. */
type Pass = readonly [name: string, levels: readonly Level[], run: (unit: Unit) => boolean, rounds?: number];
/** `tidy` simplifies and `sweep` only drops dead code. Neither runs unless a pass has changed something. */
type Step = Pass | 'tidy' | 'sweep';

const always: readonly Level[] = [0, 1, 2, 3, 's'];
const optimising: readonly Level[] = [1, 2, 3, 's'];
const notForSize: readonly Level[] = [1, 2, 3];
const forSpeed: readonly Level[] = [2, 3];
const thorough: readonly Level[] = [2, 3, 's'];

const earlySteps: readonly Step[] = [
  ['start', optimising, () => true],
  ['inline', always, inlineCalls],
  'tidy',
  ['promote slots', optimising, promoteSlots, 2],
  ['forward memory', optimising, forwardMemory],
  'tidy',
  ['thread jumps', optimising, threadJumps, 2],
  ['remove tail recursion', thorough, removeTailRecursion],
  'tidy',
];

const lateSteps: readonly Step[] = [
  ['substitute arguments', optimising, substituteArguments],
  ['fold constant data', optimising, readsConstantData],
  'tidy',
  // Before rotation, while a loop's test still dominates its body.
  ['apply ranges', optimising, applyRanges],
  ['rotate loops', optimising, rotateLoops],
  'tidy',
  ['hoist invariants', optimising, hoistInvariants],
  ['promote memory', optimising, promoteMemory],
  ['unroll wholly', optimising, unrollWholly, 4],
  ['merge range tests', optimising, mergeRangeTests],
  ['promote slots', optimising, promoteSlots],
  ['forward memory', optimising, forwardMemory],
  'tidy',
  ['thread jumps', optimising, threadJumps, 2],
  ['shorten choices', optimising, shortenChoices, 2],
  // The passes down to `reduce loops` rely on the facts that this leaves.
  ['apply ranges again', optimising, (unit) => hasOpenQuestions(unit) && applyRanges(unit)],
  ['remove dead stores', optimising, removeDeadStores],
  'tidy',
  ['hoist checks', optimising, hoistChecks],
  'tidy',
  ['replace idioms', thorough, replaceIdioms],
  'sweep',
  ['compute final values', optimising, computeFinalValues],
  ['carry loads', forSpeed, carryLoads],
  ['use reciprocals', forSpeed, useReciprocals],
  ['expand divisions', notForSize, expandDivisions],
  'tidy',
  ['unroll partly', optimising, unrollPartly],
  'tidy',
  ['reduce loops', optimising, reduceLoops],
  'sweep',
  ['hoist invariants', optimising, hoistInvariants],
  'tidy',
  ['hoist selects', optimising, hoistSelects],
  ['remove redundant conditions', optimising, removeRedundantConditions],
  ['release counts', always, releaseCounts],
  'tidy',
];

const mostTidyRounds = 4;

function tidy(unit: Unit): void {
  cleanFlow(unit.fn, true);
  for (let round = 1; ; round++) {
    const thinned = simplify(unit);
    if (!(removeDeadCode(unit) || thinned) || round === mostTidyRounds || !cleanFlow(unit.fn, true)) return;
  }
}

/** Says whether any pass changed the function. */
function runSteps(unit: Unit, steps: readonly Step[], { level, afterPass }: Options): boolean {
  let changed = false;
  let isTidy = true;
  const tidyUp = (step: 'tidy' | 'sweep'): void => {
    if (isTidy) return;
    (step === 'tidy' ? tidy : removeDeadCode)(unit);
    isTidy = step === 'tidy';
    afterPass?.(step, unit.fn);
  };
  for (const step of steps) {
    if (typeof step === 'string') tidyUp(step);
    else if (step[1].includes(level)) {
      const [name, , run, rounds] = step;
      for (let round = 0; round < (rounds ?? 1) && run(unit); round++) {
        changed = true;
        isTidy = false;
        afterPass?.(name, unit.fn);
        if (rounds) tidyUp('tidy');
      }
    }
  }
  return changed;
}

/** These leave nothing to simplify, and undo the shapes that the loop passes need. */
function finish(unit: Unit, { afterPass }: Options): void {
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
  const program = new Program(module, options.level, timedNames(module, options.timingScripts));
  const units = new Map(module.functions.map((fn) => [fn, new Unit(fn, program)]));
  const calleesFirst = (): Unit[] => {
    const { order, usage } = prune(module);
    program.usage = usage;
    const list = order.map((fn) => units.get(fn)!);
    if (options.level === 2 || options.level === 3) program.hot = findHotFunctions(list.toReversed());
    return list;
  };
  const forEach = (list: readonly Unit[], work: (unit: Unit) => void): void => {
    for (const unit of list) {
      workingOn(unit.fn.span, () => work(unit));
      unit.forget();
    }
  };

  const all = calleesFirst();
  let changed = false;
  forEach(all, (unit) => {
    removeUnreachableBlocks(unit.fn);
    anchorCounts(unit);
    if (runSteps(unit, earlySteps, options)) changed = true;
    program.summaries.set(unit.fn.name, options.level === 0 ? unknownSummary : summarise(unit.fn, program));
  });
  const remaining = (changed ? calleesFirst() : all).reverse();
  if (options.level !== 0) {
    program.globalUses = findGlobalUses(program);
    surveyContents(program, remaining);
  }
  forEach(remaining, (unit) => {
    runSteps(unit, lateSteps, options);
    finish(unit, options);
  });
  if (options.level === 0) return;
  dropUnusedArguments(remaining);
  prune(module);
}
