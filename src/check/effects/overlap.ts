// Decides whether two lvalues certainly share storage. Where only the run can tell, lowering adds a check.

import { writtenAlike } from '../../sema/alike';
import type { Expression } from '../../sema/tree';
import { contains, overlap } from '../summary';
import type { Place } from './places';

/** An lvalue and its places. A pointer argument has only places. */
export interface Designation {
  readonly lvalue: Expression | undefined;
  readonly places: readonly Place[];
}

export function certainlyOverlap(a: Designation, b: Designation): boolean {
  if (!a.places.some((x) => b.places.some((y) => x.datum === y.datum && overlap(x, y)))) return false;
  if (a.places.some((x) => b.places.some((y) => placesOverlap(x, y)))) return true;
  return !!a.lvalue && !!b.lvalue && pathsOverlap(pathOf(a.lvalue), pathOf(b.lvalue));
}

function placesOverlap(a: Place, b: Place): boolean {
  if (a.datum !== b.datum) return false;
  const holds = (outer: Place, inner: Place): boolean =>
    outer.precision === 'exact' && inner.precision !== 'vague' && contains(outer, inner);
  return a.precision === 'exact' && b.precision === 'exact' ? overlap(a, b) : holds(a, b) || holds(b, a);
}

/** An lvalue's root, then each selection from it. */
function pathOf(lvalue: Expression): Expression[] {
  if (lvalue.kind === 'reinterpret') return [...pathOf(lvalue.operand), lvalue];
  return lvalue.kind === 'index' || lvalue.kind === 'member' ? [...pathOf(lvalue.base), lvalue] : [lvalue];
}

function pathsOverlap(a: readonly Expression[], b: readonly Expression[]): boolean {
  for (let i = 0; i < Math.min(a.length, b.length); i++) {
    const [x, y] = [a[i], b[i]];
    if (x.kind === 'member' && y.kind === 'member' && x.member !== y.member)
      return x.base.type.kind === 'record' && x.base.type.definition.keyword === 'union';
    if (!writtenAlike(x, y)) return false;
  }
  return true;
}
