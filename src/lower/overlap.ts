// Run-time checks that two objects are distinct. The checker refuses certain overlaps; these are the ones that
// depend on an index, a condition, a local reference or an alias pointer.

import type { Value } from '../ir/ir';
import type { Expression, Variable } from '../sema/tree';
import { isAliasPointer } from '../sema/type-relations';
import { innermost, type Type } from '../sema/types';
import { elementAddressed, forEachOperand, rootVariable } from '../sema/walk';
import type { Context } from './context';
import { trapUnless } from './lvalues';
import { byteSize, type MemoryPlace } from './places';
import type { Words } from './scalars';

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
  if (lvalue.kind === 'binary') return lvalue.type.kind === 'pointer';
  return 'operand' in lvalue ? isChosenAtRunTime(lvalue.operand) : lvalue.kind === 'conditional';
}

function roots(expression: Expression): (Variable | undefined)[] {
  if (expression.kind === 'conditional') return [...roots(expression.whenTrue), ...roots(expression.whenFalse)];
  if ('base' in expression) return roots(expression.base);
  if (expression.kind === 'binary') return roots(expression.left);
  // What is reached through an unsafe pointer is the programmer's concern.
  if (expression.type.kind === 'pointer' && expression.type.safety === 'unsafe') return [];
  return 'operand' in expression ? roots(expression.operand) : [rootVariable(expression)];
}

/** A local reference may be bound to an element that was chosen at run time. */
const isLocalReference = (root: Variable | undefined): boolean =>
  root?.type.kind === 'reference' && root.storage === 'automatic';

function usesAliasPointer(expression: Expression): boolean {
  const { kind, type } = expression;
  let uses = kind !== 'address' && kind !== 'convert' && kind !== 'binary' && isAliasPointer(type);
  forEachOperand(expression, (operand) => (uses ||= usesAliasPointer(operand)));
  return uses;
}

function mayOverlap(a: Expression, b: Expression): boolean {
  if ([a, b].some((side) => usesAliasPointer(side) || roots(side).some(isLocalReference))) return true;
  const undecided = isChosenAtRunTime(a) || isChosenAtRunTime(b) || (!!elementAddressed(a) && !!elementAddressed(b));
  return undecided && roots(a).some((root) => root && roots(b).includes(root));
}

export function checkApart(cx: Context, claims: readonly Claim[]): void {
  const clearOf = (x: Claim, y: Claim): Value => cx.binary('leu', x.size, cx.binary('sub', y.start, x.start));
  claims.forEach((a, i) => {
    for (const b of claims.slice(0, i)) {
      if ((a.readOnly && b.readOnly) || !mayOverlap(a.expression, b.expression)) continue;
      trapUnless(cx, a.expression, 'alias', () => {
        const unknown = cx.binary('or', cx.binary('eq', a.start, 0), cx.binary('eq', b.start, 0));
        return cx.binary('or', unknown, cx.binary('and', clearOf(a, b), clearOf(b, a)));
      });
    }
  });
}

export interface RestrictedArgument {
  readonly expression: Expression;
  readonly words: Words;
  readonly readOnly: boolean;
}

/**
 * Restricted pointers to elements of one array, as in `swap(&v[0], &v[1])`, divide it: each reaches from its element
 * to the next one's. This narrows their bounds in place, and gives what they then claim.
 */
export function divideArrays(cx: Context, pointers: readonly RestrictedArgument[]): Claim[] {
  const elements = pointers
    .filter(({ expression }) => elementAddressed(expression))
    .map((pointer) => ({ pointer, before: [...pointer.words] }));
  for (const { pointer, before } of elements) {
    const rivals = elements.filter(
      ({ pointer: other }) =>
        other !== pointer && !(pointer.readOnly && other.readOnly) && mayOverlap(pointer.expression, other.expression),
    );
    if (rivals.length)
      pointer.words.splice(
        1,
        2,
        ...shareOf(
          cx,
          before,
          rivals.map((rival) => rival.before),
        ),
      );
  }
  return pointers.map(({ expression, words: [, start, size], readOnly }) => ({ expression, start, size, readOnly }));
}

/** The base and size that are left to a pointer. Where the others are not within its object, that is all of it. */
function shareOf(cx: Context, [address, base, size]: Words, others: readonly Words[]): Words {
  const own = cx.binary('sub', address, base);
  let [start, end] = [cx.value(0), size];
  for (const [otherAddress, otherBase, otherSize] of others) {
    const other = cx.binary('sub', otherAddress, base);
    const same = cx.binary('and', cx.binary('eq', base, otherBase), cx.binary('eq', size, otherSize));
    const precedes = (x: Value, y: Value, limit: Value): Value =>
      cx.binary('and', same, cx.binary('and', cx.binary('ltu', x, y), cx.binary('leu', y, limit)));
    [start] = cx.choose(
      precedes(other, own, size),
      () => [own],
      () => [start],
    );
    [end] = cx.choose(
      precedes(own, other, end),
      () => [other],
      () => [end],
    );
  }
  return [cx.offset(base, start), cx.binary('sub', end, start)];
}
