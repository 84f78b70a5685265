// Computes what a counted loop leaves in its counters without running it, and deletes a loop that then does nothing.

import { keepOnlyEdge } from '../../ir/control-flow';
import { hasEffect } from '../../ir/effects';
import type { Value } from '../../ir/ir';
import type { Unit } from '../unit';
import { constantTurns, countTurns, findExitTest, isCounted } from './counting';
import { findOutsideUsers, Induction } from './induction';
import { shapeLoops } from './shape';

export function computeFinalValues(unit: Unit): boolean {
  const shapes = shapeLoops(unit).filter(
    (shape) => shape.isInnermost && findExitTest(shape) && shape.exits().length === 1,
  );
  if (!shapes.length) return false;
  const users = findOutsideUsers(unit.fn, shapes[0].loops);
  let changed = false;

  // In program order, so that a loop's users are all replaced before a later loop builds on them.
  for (const shape of shapes.reverse()) {
    const test = findExitTest(shape);
    if (!test || !isCounted(unit, test)) continue;
    const escaping = shape.blocks.flatMap(({ phis, instructions }) =>
      [...phis, ...instructions].filter((value) => users.has(value)),
    );
    const induction = new Induction(shape);
    const even = escaping.filter((value) => induction.stepOf(value) !== undefined);
    const isIdle = even.length === escaping.length && !shape.some(hasEffect);
    if (!isIdle && (!even.length || !unit.forSpeed || (Math.abs(test.step) > 1 && !constantTurns(test)))) continue;
    changed = true;

    const { build } = induction;
    const steps = build.binary('add', countTurns(unit, build, test)!.turns, -1);
    for (const value of even) {
      const final = build.binary('add', induction.startOf(value), build.binary('mul', steps, induction.stepOf(value)!));
      for (const user of users.get(value)!)
        user.args = user.args.map((operand): Value => (operand === value ? final : operand));
    }
    if (isIdle) keepOnlyEdge(unit.fn, shape.latch, shape.exits()[0][1]);
  }
  return changed;
}
