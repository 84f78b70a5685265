// A statement that stores several values must store them in different objects, and none may help to locate another
// (A.8.2, A.8.3). Targets that are elements chosen at run time are compared then.

import type { Expression } from '../../sema/tree';
import type { Span } from '../../source/span';
import { accessOf, type Context, type Stretch } from '../effects/context';
import { certainlyOverlap } from '../effects/overlap';
import type { Place } from '../effects/places';
import { sameTarget } from '../messages/expressions';
import { demandAnyOrder } from './order';

export interface Target {
  readonly lvalue: Expression;
  readonly places: readonly Place[];
  /** The effects of locating it. */
  readonly indices: Stretch;
}

export function checkTargets(cx: Context, at: Span, targets: readonly Target[]): void {
  if (targets.length < 2) return;
  targets.forEach((target, i) => {
    const { lvalue, places } = target;
    const twin = targets.slice(0, i).find((other) => certainlyOverlap(other, target));
    if (twin) cx.unit.report(sameTarget(places[0].datum.name, twin.lvalue.span, lvalue.span));
    const stored = { at: lvalue.span, effects: places.map((place) => accessOf(place, 'write', lvalue.span)) };
    for (const other of targets) if (other !== target) demandAnyOrder(cx, at, [stored, other.indices]);
  });
}
