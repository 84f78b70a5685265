// Where the order of evaluation is not fixed, a variable that one part changes may not appear in another (A.6).
//
// This governs operands, arguments, the parts of assignments, inputs and outputs, and lists of values. The target of an
// assignment or input may appear elsewhere in it, but not be changed there (A.6.17, A.8.2, A.8.3).

import type { Expression } from '../../sema/tree';
import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { accessOf, type Context, type LocalEffect, type Stretch } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { findClashes } from '../graph/clashes';
import { unordered } from '../messages/expressions';
import { contains, distinct, isDataMode, overlap, type Access, type Datum, type Demand } from '../summary';

/** The target of an assignment, as a part of it. An element chosen at run time need not be the one changed elsewhere. */
export function storeOf(cx: Context, target: Expression): Stretch {
  const places = cx.places.of(target).filter(({ precision }) => precision === 'exact');
  return { at: target.span, effects: places.map((place) => accessOf(place, 'store', target.span)) };
}

/** Nearly every expression is plainly in order. Only the effects that leave a doubt are kept. */
export function demandAnyOrder(cx: Context, at: Span, stretches: readonly Stretch[]): void {
  stretches = stretches.filter(({ effects }) => effects.length);
  if (stretches.length < 2) return;
  const uses = new Map<Datum, { readonly first: Stretch; shared: boolean; changed: boolean }>();
  let calls = false;
  for (const stretch of stretches)
    for (const effect of stretch.effects) {
      calls ||= effect.kind === 'call';
      if (effect.kind !== 'access' || !isData(effect)) continue;
      let use = uses.get(effect.datum);
      if (!use) uses.set(effect.datum, (use = { first: stretch, shared: false, changed: false }));
      use.shared ||= use.first !== stretch;
      use.changed ||= effect.mode === 'write' || effect.mode === 'lend';
    }
  const inDoubt = (effect: LocalEffect): boolean => {
    if (effect.kind !== 'access' || !isData(effect)) return effect.kind === 'call';
    const { shared, changed } = uses.get(effect.datum)!;
    return (shared && changed) || (calls && effect.datum.storage !== 'automatic');
  };
  const doubtful = stretches.filter(({ effects }) => effects.some(inDoubt));
  if (doubtful.length < 2) return;
  const parts = doubtful.map(({ at, effects }) => ({ at, effects: distinct(effects.filter(inDoubt)) }));
  cx.unit.demands.push({ rule: 'order', at, parts });
}

const isData = ({ mode, vague }: Access): boolean => !vague && isDataMode(mode);

export function judgeOrder({ parts }: Demand, graph: CallGraph, report: Report): void {
  for (const clash of findClashes(graph, parts, { by: 'changed', excuses })) report(unordered(clash, graph));
}

/** `a[i].x` is never `a[j].y`; and in `s.x = f(s)` nothing says that `f` changes `x`. */
function excuses(changer: Access, other: Access): boolean {
  if (other.mode === 'store' && !contains(other, changer)) return true;
  const [a, b] = [changer.lane, other.lane];
  return !!a && !!b && a.stride === b.stride && changer.start === other.start && !overlap(a, b);
}
