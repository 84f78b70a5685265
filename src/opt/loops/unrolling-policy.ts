// Decides how far each loop is unrolled.
//
// A taken branch costs no more than any other instruction, so unrolling saves only the counting, the moves between
// variables that shift along, and whatever known indices fold away. `#pragma loop unroll` overrides every estimate.

import { isObservable } from '../../ir/effects';
import { isDivision } from '../../ir/operations';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { constantTurns, factsOf } from './counting';
import type { ExitTest } from './counting';
import type { Shape } from './shape';
import { sizeFoldedAway, simulateTurns } from './simulate';

/** In instructions after unrolling. */
const limits = { whole: 12, wholeIfAllFolds: 800, fewTurns: 160, partial: 32, shifting: 130, pragma: 16000 };
const mostWholeTurns = 16;
/** A loop this short spends much of its time on starting and counting, and hides the loop round it. */
const fewTurns = 4;
/** The instructions that count and test. */
const overhead = 3;
/** Unrolling in part must save an instruction in this many. */
const leastSaving = 8;
/** The turns for which unrolling in part is worth its size. */
const enoughTurns = 12;

const isHot = ({ fn, program }: Unit, { loop }: Shape): boolean => loop.parent !== undefined || program.hot.has(fn);
const generosity = ({ level }: Unit): number => (level === 3 ? 2 : 1);

/** The turns of a loop that is to be unrolled wholly. */
export function chooseWholeTurns(unit: Unit, shape: Shape): number | undefined {
  const { program } = unit;
  const { unroll } = shape.header;
  if (unroll !== undefined)
    return simulateTurns(
      program,
      shape,
      Math.min(unroll === 'fully' ? Infinity : unroll, limits.pragma / sizeOf(shape.blocks)),
    );
  const turns = simulateTurns(program, shape, shape.isInnermost ? mostWholeTurns : fewTurns);
  if (turns === undefined || turns === 1) return turns;
  if (shape.some((node) => isObservable(node) || node.op === 'mark')) return undefined;

  const size = sizeOf(shape.blocks);
  const folded = Math.min(sizeFoldedAway(program, shape), size - 1);
  const unrolled = (size - folded) * turns;
  if (!unit.mayGrow) return (size - overhead) * turns < size ? turns : undefined;
  const heat = isHot(unit, shape) ? 1 : unit.fn.linkage === 'external' ? 0.3 : 0;
  const forFolding = (limits.wholeIfAllFolds * folded) / size;
  const allowance = heat * Math.max(forFolding, turns <= fewTurns && shape.loop.parent ? limits.fewTurns : 0);
  return unrolled <= generosity(unit) * (limits.whole + allowance) ? turns : undefined;
}

/** How many turns of a loop to make in each round. */
export function chooseFactor(unit: Unit, shape: Shape, test: ExitTest | undefined): number {
  const { unroll, phis } = shape.header;
  const size = Math.max(1, sizeOf(shape.blocks) - overhead);
  if (unroll !== undefined) return unroll === 'fully' ? 1 : Math.min(unroll, Math.floor(limits.pragma / size));
  if (!test || !unit.mayGrow || !shape.isInnermost) return 1;
  if (shape.some((node) => isObservable(node) || isDivision(node.op) || node.op === 'mark')) return 1;
  const turns = constantTurns(test);
  const expected = turns ?? factsOf(unit, test)?.likelyMostTurns ?? Infinity;
  // An external function that is told how many turns to make may be the hot loop of another file.
  if (
    expected < enoughTurns ||
    !(isHot(unit, shape) || (unit.fn.linkage === 'external' && test.limit.op === 'parameter'))
  )
    return 1;

  // Only words can be reached at an offset for nothing.
  const stillCounts = shape.some((node) => (node.op === 'load' || node.op === 'store') && node.data.width < 4);
  const moves = phis.filter((phi) => phis.some((other) => other === shape.nextOf(phi))).length;
  if (size + shape.blocks.length - 1 > leastSaving * generosity(unit) * (2 - +stillCounts + moves)) return 1;
  const most = Math.floor((generosity(unit) * (moves > 1 ? limits.shifting : limits.partial)) / size);
  if (turns === undefined) return most > 3 ? 4 : most > 1 && !stillCounts ? 2 : 1;
  // The turns left over are copies too.
  for (let factor = Math.min(most, size <= 3 && !stillCounts ? 8 : 4); factor > 1; factor--)
    if (factor + (turns % factor) <= most) return factor;
  return 1;
}
