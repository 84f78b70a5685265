// A loop that divides by the same unsigned variable in every turn divides once, for the reciprocal, and then multiplies.

import { isObservable } from '../../ir/effects';
import type { Instruction, Value } from '../../ir/ir';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import type { Unit } from '../unit';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

const dividesBy = ({ op, args }: Instruction): Value | undefined =>
  (op === 'divu' || op === 'remu') && args[1].op !== 'constant' ? args[1] : undefined;

/** The reciprocal is rounded down, so the quotient may be one too small, which the remainder then shows. */
function multiplyInstead(build: Builder, { op, args: [x, y] }: Instruction, reciprocal: Value): Value {
  const [, estimate] = build.wide('lmul', x, reciprocal, 0, 0);
  const rest = build.binary('sub', x, build.binary('mul', estimate, y));
  const isShort = build.binary('leu', y, rest);
  return op === 'divu'
    ? build.binary('add', estimate, isShort)
    : build.binary('sub', rest, build.binary('mul', isShort, y));
}

function reduceDivisions(shape: Shape, replacements: Replacements): void {
  const reciprocals = new Map<Value, Value>();
  // A divisor of zero now traps before the loop, so the division must come before anything that would show that.
  for (const node of shape.certainStart(isObservable)) {
    const divisor = dividesBy(node);
    if (divisor && shape.isInvariant(divisor) && !reciprocals.has(divisor))
      reciprocals.set(divisor, new Builder(shape.fn, shape.preheader, node.span).binary('divu', -1, divisor));
  }
  const build = new Builder(shape.fn, shape.header);
  for (const block of reciprocals.size ? shape.blocks : []) {
    for (const node of build.refill(block)) {
      const reciprocal = reciprocals.get(dividesBy(node)!);
      build.span = node.span;
      if (reciprocal) replacements.set(node, multiplyInstead(build, node, reciprocal));
      else build.append(node);
    }
  }
}

export function useReciprocals(unit: Unit): boolean {
  if (!unit.fn.blocks.some(({ instructions }) => instructions.some(dividesBy))) return false;
  const replacements = new Replacements(unit.fn);
  for (const shape of shapeLoops(unit).reverse()) reduceDivisions(shape, replacements);
  return replacements.apply();
}
