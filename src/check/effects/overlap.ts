// Decides whether two lvalues certainly share storage. Where only the run can tell, lowering adds a check.

import type { Expression } from '../../sema/tree';
import { forEachOperand } from '../../sema/walk';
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
    if (!areEqual(x, y)) return false;
  }
  return true;
}

export function operandsOf(expression: Expression): Expression[] {
  const operands: Expression[] = [];
  forEachOperand(expression, (operand) => operands.push(operand));
  return operands;
}

/** Whether two expressions are written alike and have no effect, and so have one value. */
function areEqual(first: Expression, second: Expression): boolean {
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a.kind !== b.kind || a.type.kind !== b.type.kind || detailOf(a) === undefined || detailOf(a) !== detailOf(b))
      return false;
    const others = operandsOf(b);
    operandsOf(a).forEach((operand, i) => pending.push([operand, others[i]]));
  }
  return true;
}

/** What tells an expression from others of its kind with the same operands; undefined if that is never enough. */
function detailOf(expression: Expression): unknown {
  switch (expression.kind) {
    case 'integer':
      return expression.value;
    case 'variable':
      return expression.variable;
    case 'member':
      return expression.member;
    case 'unary':
    case 'binary':
    case 'compare':
    case 'logical':
      return expression.operator;
    case 'convert':
      return expression.type.kind === 'integer' ? `${expression.type.signed} ${expression.type.rank}` : undefined;
    case 'index':
    case 'dereference':
    case 'conditional':
      return expression.kind;
    default:
      return undefined;
  }
}
