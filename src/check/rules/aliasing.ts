// A function must have one name for each object that it may change (A.6.3.2): no two of its arguments may overlap, and
// none may be a global that it also uses by name. `const` references may overlap each other, and `alias` pointers anything.

import type { Expression } from '../../sema/tree';
import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { accessOf, type Context, type UnitContext } from '../effects/context';
import { certainlyOverlap, type Designation } from '../effects/overlap';
import type { Place } from '../effects/places';
import type { CallGraph } from '../graph/call-graph';
import { findClashes } from '../graph/clashes';
import { aliasedArguments, aliasedGlobal } from '../messages/expressions';
import type { Demand, Invocation, Mode, Parameter } from '../summary';

/** An argument that gives the callee the object itself. */
export interface Passed extends Designation {
  readonly argument: Expression;
  readonly mode: Mode;
  readonly lentTo: Parameter | undefined;
  readonly mayAlias: boolean;
  /** For a restricted pointer that is written as the address of an element. Two of them divide their array. */
  readonly element?: Designation | undefined;
}

export function checkArguments(cx: Context, callee: string, passed: readonly Passed[]): void {
  passed.forEach((second, i) => {
    const conflicts = (first: Passed): boolean =>
      (first.mode !== 'read' || second.mode !== 'read') &&
      !(first.mayAlias && second.mayAlias) &&
      (first.element && second.element
        ? certainlyOverlap(first.element, second.element)
        : certainlyOverlap(first, second));
    const first = passed.slice(0, i).find(conflicts);
    if (!first) return;
    const { datum } = second.places.findLast((place) => first.places.some((other) => other.datum === place.datum))!;
    cx.unit.report(aliasedArguments(callee, datum.name, first.argument.span, second.argument.span, second.mode));
  });
}

export interface Handover extends Passed {
  readonly call: Invocation;
}

/** An argument that is the calling function's own `alias` parameter at `position`. */
export interface PassedOn extends Handover {
  readonly position: number;
}

export function demandUnaliased(cx: Context, call: Invocation, passed: readonly Passed[]): void {
  for (const argument of passed) {
    for (const { datum } of argument.places) {
      const position = datum.nature === 'unknown' && datum.variable ? cx.parameters.indexOf(datum.variable) : -1;
      if (position >= 0) cx.passedOn.push({ ...argument, call, position });
    }
    const places = argument.places.filter(({ datum }) => datum.storage !== 'automatic');
    if (!places.length) continue;
    if (argument.mayAlias) cx.unit.aliasedGlobals.push({ ...argument, call, places });
    else demand(cx.unit, argument.argument.span, places, { ...argument, call });
  }
}

/** A function may pass its `alias` parameter on to one that relies on having no other name for the object. */
export function demandUnaliasedFurtherOn(unit: UnitContext): void {
  for (const global of unit.aliasedGlobals) {
    const reached = new Set<Handover>([global]);
    for (const handover of reached) {
      const { mayAlias, lentTo } = handover;
      if (!mayAlias) demand(unit, global.argument.span, global.places, handover);
      else
        for (const next of unit.passedOn.get(lentTo!.routine) ?? [])
          if (next.position === lentTo!.position) reached.add(next);
    }
  }
}

function demand(unit: UnitContext, at: Span, places: readonly Place[], { call, mode, lentTo }: Handover): void {
  const effects = places.map((place) => accessOf(place, mode, at, mode === 'lend' ? lentTo : undefined));
  unit.demands.push({
    rule: 'alias',
    at,
    parts: [
      { at, effects },
      { at: call.at, effects: [call] },
    ],
  });
}

export function judgeUnaliased({ parts }: Demand, graph: CallGraph, report: Report): void {
  for (const { owner, other } of findClashes(graph, parts, { by: 'claimed' })) {
    const [argument, use] = owner.part === parts[0] ? [owner, other] : [other, owner];
    report(aliasedGlobal(argument.effect, use, graph));
  }
}
