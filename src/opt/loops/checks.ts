// Takes bounds checks out of counted loops, by testing the first and last index before the loop.
//
// If the loop is certain to make every check and does nothing observable, that test itself traps, as the language
// allows (XC 9.9, A.12). Otherwise it chooses between the loop without its checks and a copy that keeps them.

import { edgeValues, terminate } from '../../ir/control-flow';
import { isObservable } from '../../ir/effects';
import type { Instruction, NodeOf, Value } from '../../ir/ir';
import { addEdge } from '../../ir/nodes';
import { canCopy } from '../flow/copy';
import type { Copier } from '../flow/copy';
import { isConstant } from '../scalar/bits';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { countTurns, factsOf, findExitTest } from './counting';
import type { TurnCount } from './counting';
import { Induction } from './induction';
import { transformLoops } from './shape';
import type { Shape } from './shape';

const largestCopy = 60;

/** Conditions that all hold just when the check would pass in every turn. */
function conditionsFor(
  induction: Induction,
  shape: Shape,
  condition: Value,
  { turns, isExact }: TurnCount,
): Value[] | undefined {
  if (shape.isInvariant(condition)) return [condition];
  if (condition.op !== 'ltu' || !shape.isInvariant(condition.args[1])) return undefined;
  const [index, bound] = condition.args;
  const step = induction.stepOf(index);
  if (typeof step !== 'number' || !step) return undefined;

  const { build } = induction;
  const first = induction.startOf(index);
  const fits = build.binary('ltu', first, bound);
  const left = build.binary('sub', bound, first);
  if (step === 1 && isExact) return [isConstant(first, 0) ? build.value(1) : fits, build.binary('leu', turns, left)];
  const room = step > 0 ? build.binary('add', left, -1) : first;
  const steps = build.binary('add', turns, -1);
  if (steps.op === 'constant' && steps.data * Math.abs(step) < 0x7fffffff)
    return [fits, build.binary('leu', steps.data * Math.abs(step), room)];
  return [fits, build.binary('leu', steps, build.binary('divu', room, Math.abs(step)))];
}

function hoistFrom(unit: Unit, shape: Shape, copier: Copier): boolean {
  const ownBlocks = shape.blocks.filter((block) => shape.loops.of(block) === shape.loop);
  const checks = ownBlocks.flatMap(({ instructions }) =>
    instructions.filter((node): node is NodeOf<'check'> => node.op === 'check'),
  );
  const test = checks.length ? findExitTest(shape) : undefined;
  const induction = new Induction(shape);
  const { build } = induction;
  const count = test && countTurns(unit, build, test);
  if (!test || !count) return false;

  const isSeen = (node: Instruction | Shape['header']['terminator']): boolean =>
    node.op === 'call' ? unit.program.summaryOf(node.data.callee).opaque : isObservable(node);
  const runsToEnd = !count.proviso && shape.exits().length === 1 && !shape.some(isSeen);
  const mayCopy =
    unit.mayGrow &&
    shape.isInnermost &&
    sizeOf(shape.blocks) <= largestCopy &&
    canCopy(shape.blocks) &&
    !shape.some((node) => node.op === 'mark' || (node.op === 'call' && isSeen(node)));
  const doubtful: NodeOf<'check'>[] = [];
  const needed = new Set<Value>(count.proviso ? [count.proviso] : []);

  for (const check of checks) {
    build.span = check.span;
    const conditions = conditionsFor(induction, shape, check.args[0], count)?.filter((value) => !isConstant(value, 1));
    if (!conditions || conditions.some((value) => isConstant(value, 0))) continue;
    const isCheaper = unit.level !== 's' || conditions.length < 2;
    if ((!conditions.length && !count.proviso) || (runsToEnd && isCheaper && shape.runsEveryTurn(check.block!))) {
      for (const condition of conditions) build.emit('check', [condition], check.data);
      check.args = [build.value(1)];
    } else if (mayCopy) {
      doubtful.push(check);
      for (const condition of conditions) needed.add(condition);
    }
  }
  if (!doubtful.length) return true;

  const { header, preheader } = shape;
  const allHold = [...needed].reduce(
    (all, value) => build.binary('and', all, build.binary('ne', value, 0)),
    build.value(1),
  );
  const careful = copier.copy(shape.blocks).block(header);
  careful.unroll = 1;
  edgeValues(preheader, header).forEach((value, index) => careful.phis[index].args.push(value));
  addEdge(preheader, careful);
  terminate(unit.fn, preheader, 'branch', [allHold], undefined, preheader.terminator.span);
  for (const check of doubtful) check.args = [build.value(1)];
  const facts = factsOf(unit, test);
  if (facts) unit.facts.exits.set(test.counter, { ...facts, stopsInTime: true });
  return true;
}

export function hoistChecks(unit: Unit): boolean {
  return transformLoops(unit, (shape, copier) => hoistFrom(unit, shape, copier));
}
