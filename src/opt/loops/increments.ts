// Lets a counter and its next value share a register, by ending the life of the one where the other begins.
//
// Value numbering and the folding of constants both make the two overlap, so this runs after the last simplification.

import type { AnyNode, Instruction, Value } from '../../ir/ir';
import { constant, createNode } from '../../ir/nodes';
import { immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

const largestLoop = 500;

const isStepFrom = (counter: Value, node: AnyNode): node is Instruction =>
  (node.op === 'add' || node.op === 'offset') && node.args[0] === counter && node.args[1].op === 'constant';

function separate(shape: Shape, counter: Value, nodes: readonly AnyNode[]): void {
  const { fn, dominators } = shape;
  const next = shape.nextOf(counter);
  const step = nodes.find(
    (node) => isStepFrom(counter, node) && (node === next || (next.op === 'phi' && next.args.includes(node))),
  );
  if (!step || !isStepFrom(counter, step)) return;
  const later = nodes.slice(nodes.indexOf(step) + 1);
  const users = later.filter(({ args }) => args.includes(counter));
  if (!users.length) return;

  const gapTo = (user: AnyNode): number => immediate(user as Value)! - immediate(step)!;

  if (
    users.every(
      (user) =>
        user.op === 'add' &&
        isStepFrom(counter, user) &&
        Math.abs(gapTo(user)) < 12 &&
        dominators.dominates(step.block!, user.block!),
    )
  ) {
    for (const user of users) user.args = [step, constant(fn, gapTo(user))];
    return;
  }
  if (step !== next) return;
  // The step is made again at the end. What is left of the first is often dead, or folds into an address.
  const { instructions, terminator } = shape.latch;
  const [condition] = terminator.args;
  const position =
    condition?.args.includes(step) && condition === instructions.at(-1) ? instructions.length - 1 : instructions.length;
  const again = createNode(fn, step.op as 'add', step.args.slice(), undefined, shape.latch, step.span);
  instructions.splice(position, 0, again);
  for (const node of [...instructions.slice(position + 1), terminator])
    node.args = node.args.map((value) => (value === step ? again : value));
  counter.args[shape.header.predecessors.indexOf(shape.latch)] = again;
}

export function separateIncrements(unit: Unit): void {
  for (const shape of shapeLoops(unit)) {
    const nodes = shape.blocks.flatMap(({ instructions, terminator }): AnyNode[] => [...instructions, terminator]);
    if (nodes.length <= largestLoop) for (const phi of shape.header.phis) separate(shape, phi, nodes);
  }
}
