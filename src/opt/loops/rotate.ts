// Moves a loop's test from its top to its bottom, where one branch both tests and goes round. A copy guards the entry.

import { edgeValues, redirectEdge, removePredecessor } from '../../ir/control-flow';
import { canCopy, Copier } from '../flow/copy';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { findExitTest } from './counting';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

const largestTest = 12;

/** In `while (1) { ...; if (done) break; }` the test is at the bottom already, but for an empty block. */
function dropEmptyLatch(shape: Shape): boolean {
  const { header, latch } = shape;
  const [from] = latch.predecessors;
  if (latch.instructions.length || latch.phis.length || latch.predecessors.length > 1 || latch === header) return false;
  if (from.terminator.op !== 'branch' || from.successors.every((to) => shape.contains(to))) return false;
  if (shape.loops.of(from) !== shape.loop || (from !== header && findExitTest(shape, header))) return false;
  redirectEdge(from, latch, header, edgeValues(latch, header));
  removePredecessor(header, latch);
  shape.fn.blocks.splice(shape.fn.blocks.indexOf(latch), 1);
  return true;
}

function shouldRotate(unit: Unit, shape: Shape): boolean {
  const { header } = shape;
  if (header.terminator.op !== 'branch' || header.successors.every((to) => shape.contains(to))) return false;
  if (!canCopy([header]) || header.instructions.some(({ op }) => op === 'mark')) return false;
  if (unit.level !== 's') return sizeOf([header]) <= largestTest;
  // The guard must cost nothing: it folds away, or it is one branch in place of the jump back.
  const test = findExitTest(shape, header);
  return sizeOf([header]) <= (test?.start.op === 'constant' && test.limit.op === 'constant' ? 3 : 1);
}

export function rotateLoops(unit: Unit): boolean {
  const copier = new Copier(unit.fn);
  let changed = false;
  for (const shape of shapeLoops(unit)) {
    const { header, preheader, latch } = shape;
    if (latch.terminator.op !== 'jump') continue;
    if (dropEmptyLatch(shape)) changed = true;
    else if (shouldRotate(unit, shape)) {
      header.successors.find((to) => shape.contains(to))!.unroll = header.unroll;
      header.unroll = undefined;
      redirectEdge(preheader, header, copier.copy([header]).block(header), edgeValues(preheader, header));
    }
  }
  return copier.finish() || changed;
}
