// Run-time checks that two objects are distinct. The checker refuses certain overlaps; these are the ones that
// depend on an index, a condition, a local reference or an alias pointer.

import type { Value } from '../ir/ir';
import type { Expression, Variable } from '../sema/tree';
import { innermost, type Type } from '../sema/types';
import { forEachOperand, rootVariable } from '../sema/walk';
import type { Context } from './context';
import { require } from './lvalues';
import { byteSize, type MemoryPlace } from './places';

/** What an argument or an assignment lays claim to. A resource is its identifier, with a size of one. */
export interface Claim {
  readonly expression: Expression;
  /** Zero for null, and for a pointer whose object is not known. */
  readonly start: Value;
  readonly size: Value;
  readonly readOnly: boolean;
}

export function placeClaim(cx: Context, expression: Expression, place: MemoryPlace, as: Type = place.type): Claim {
  return { expression, start: place.address, size: byteSize(cx, place), readOnly: !!innermost(as).const };
}

export function isChosenAtRunTime(lvalue: Expression): boolean {
  if (lvalue.kind === 'index') return lvalue.index.kind !== 'integer' || isChosenAtRunTime(lvalue.base);
  if (lvalue.kind === 'member') return isChosenAtRunTime(lvalue.base);
  return 'operand' in lvalue ? isChosenAtRunTime(lvalue.operand) : lvalue.kind === 'conditional';
}

function roots(expression: Expression): (Variable | undefined)[] {
  if (expression.kind === 'conditional') return [...roots(expression.whenTrue), ...roots(expression.whenFalse)];
  if ('base' in expression) return roots(expression.base);
  return 'operand' in expression ? roots(expression.operand) : [rootVariable(expression)];
}

/** A local reference may be bound to an element that was chosen at run time. */
const isLocalReference = (root: Variable | undefined): boolean =>
  root?.type.kind === 'reference' && root.storage === 'automatic';

function usesAliasPointer(expression: Expression): boolean {
  const { kind, type } = expression;
  let uses = kind !== 'address' && kind !== 'convert' && type.kind === 'pointer' && type.safety === 'alias';
  forEachOperand(expression, (operand) => (uses ||= usesAliasPointer(operand)));
  return uses;
}

function mayOverlap(a: Expression, b: Expression): boolean {
  if ([a, b].some((side) => usesAliasPointer(side) || roots(side).some(isLocalReference))) return true;
  return (isChosenAtRunTime(a) || isChosenAtRunTime(b)) && roots(a).some((root) => root && roots(b).includes(root));
}

export function checkApart(cx: Context, claims: readonly Claim[]): void {
  const clearOf = (x: Claim, y: Claim): Value => cx.binary('leu', x.size, cx.binary('sub', y.start, x.start));
  claims.forEach((a, i) => {
    for (const b of claims.slice(0, i)) {
      if ((a.readOnly && b.readOnly) || !mayOverlap(a.expression, b.expression)) continue;
      require(cx, a.expression, 'alias', () => {
        const unknown = cx.binary('or', cx.binary('eq', a.start, 0), cx.binary('eq', b.start, 0));
        return cx.binary('or', unknown, cx.binary('and', clearOf(a, b), clearOf(b, a)));
      });
    }
  });
}
