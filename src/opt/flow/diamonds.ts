// Shortens two-way choices: what both arms compute is computed before the branch, and a choice that arithmetic on the
// condition can make needs no branch.

import { edgeValues, keepOnlyEdge, removeUnreachableBlocks } from '../../ir/control-flow';
import { isPure } from '../../ir/effects';
import type { Block, Value } from '../../ir/ir';
import { resultCount } from '../../ir/nodes';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import { immediate, isConstant, isPowerOfTwo, possibleBits, trailingZeros } from '../scalar/bits';
import { isComparison, opposites } from '../scalar/comparisons';
import { sameComputation } from '../scalar/value-table';
import type { Unit } from '../unit';

/** How far into each arm twins are sought. */
const reach = 6;

function hoistTwins({ facts }: Unit, block: Block, replacements: Replacements): void {
  const [first, second] = block.successors;
  if (first.predecessors.length > 1 || second.predecessors.length > 1) return;
  for (const node of first.instructions.slice(0, reach)) {
    if (
      !isPure(node) ||
      node.op === 'result' ||
      resultCount(node) > 1 ||
      node.args.some((value) => value.block === first)
    )
      continue;
    const twin = second.instructions
      .slice(0, reach)
      .find((other) => (replacements.update(other), sameComputation(node, other)));
    if (!twin) continue;
    replacements.set(twin, node);
    facts.ranges.delete(node);
    first.instructions.splice(first.instructions.indexOf(node), 1);
    second.instructions.splice(second.instructions.indexOf(twin), 1);
    node.block = block;
    block.instructions.push(node);
  }
}

/** `x - y` if that is a known constant. */
function difference(x: Value, y: Value): number | undefined {
  if (x.op === 'constant' && y.op === 'constant') return (x.data - y.data) | 0;
  if (x.op === 'add' && x.args[0] === y) return immediate(x);
  return y.op === 'add' && y.args[0] === x && y.args[1].op === 'constant' ? -y.args[1].data : undefined;
}

/** How to get `condition ? chosen : other` in one instruction from a condition that is 0 or 1. */
function formula(
  chosen: Value,
  other: Value,
  isAvailable: (value: Value) => boolean,
): ['add' | 'sub' | 'mul' | 'and', Value] | undefined {
  const step = difference(chosen, other);
  if ((step === 1 || step === -1) && isAvailable(other)) return [step > 0 ? 'add' : 'sub', other];
  if (!isConstant(other, 0)) return undefined;
  if (isComparison(chosen.op)) return ['and', chosen];
  return isAvailable(chosen) ? ['mul', chosen] : undefined;
}

function flatten(unit: Unit, block: Block, replacements: Replacements): void {
  const isArm = ({ predecessors, instructions, terminator }: Block): boolean =>
    predecessors.length === 1 && terminator.op === 'jump' && instructions.length < 2 && instructions.every(isPure);
  const arms = block.successors.map((to) => (isArm(to) ? to : block));
  const [join, otherJoin] = block.successors.map((to) => (isArm(to) ? to.successors[0] : to));
  if (join !== otherJoin) return;
  const [whenTrue, whenFalse] = arms.map((from) => edgeValues(from, join));
  const differing = join.phis.filter((_, index) => whenTrue[index] !== whenFalse[index]);
  if (differing.length !== 1) return;
  const index = join.phis.indexOf(differing[0]);

  const [condition] = block.terminator.args;
  const bit = possibleBits(condition);
  const isAvailable = (value: Value): boolean => value.block === block || !arms.includes(value.block!);
  const direct = isPowerOfTwo(bit) ? formula(whenTrue[index], whenFalse[index], isAvailable) : undefined;
  // Any other condition costs a shift or a comparison, which only a choice between constants repays.
  if (bit !== 1 && (whenTrue[index].op !== 'constant' || whenFalse[index].op !== 'constant')) return;
  // The opposite of a comparison with a constant is another; otherwise it costs an instruction.
  const invertsFreely =
    (condition.op === 'lts' || condition.op === 'ltu') && condition.args.some(({ op }) => op === 'constant');
  const mayInvert = invertsFreely || (isConstant(whenTrue[index], 0) && isConstant(whenFalse[index], 1));
  const found = direct ?? (mayInvert ? formula(whenFalse[index], whenTrue[index], isAvailable) : undefined);
  if (!found) return;

  const build = new Builder(unit.fn, block);
  for (const arm of arms)
    if (arm !== block) for (const node of arm.instructions.splice(0)) unit.facts.ranges.delete(build.append(node));
  const flag = direct
    ? build.binary('shr', condition, trailingZeros(bit))
    : invertsFreely
      ? build.binary(opposites[condition.op as 'lts'], condition.args[1], condition.args[0])
      : build.binary('eq', condition, 0);
  differing[0].args[join.predecessors.indexOf(arms[0])] = build.binary(found[0], replacements.resolve(found[1]), flag);
  keepOnlyEdge(unit.fn, block, block.successors[0]);
}

export function shortenChoices(unit: Unit): boolean {
  const { fn } = unit;
  const replacements = new Replacements(fn);
  let changed = false;
  for (const block of fn.blocks) {
    if (block.terminator.op !== 'branch') continue;
    hoistTwins(unit, block, replacements);
    flatten(unit, block, replacements);
    changed ||= block.successors.length === 1;
  }
  if (changed) removeUnreachableBlocks(fn);
  return replacements.apply() || changed;
}
