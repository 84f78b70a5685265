// A function must have one name for each object that it may change (A.6.3.2): no two of its arguments may overlap, and
// none may be a global that it also uses by name. `const` references may overlap each other, and `alias` pointers anything.

import type { Expression } from '../../sema/tree';
import type { Report } from '../../source/diagnostic';
import { accessOf, type Context } from '../effects/context';
import { certainlyOverlap, type Designation } from '../effects/overlap';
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
}

export function checkArguments(cx: Context, callee: string, passed: readonly Passed[]): void {
  passed.forEach((second, i) => {
    const conflicts = (first: Passed): boolean =>
      (first.mode !== 'read' || second.mode !== 'read') &&
      !(first.mayAlias && second.mayAlias) &&
      certainlyOverlap(first, second);
    const first = passed.slice(0, i).find(conflicts);
    if (!first) return;
    const { datum } = second.places.findLast((place) => first.places.some((other) => other.datum === place.datum))!;
    cx.unit.report(aliasedArguments(callee, datum.name, first.argument.span, second.argument.span, second.mode));
  });
}

export function demandUnaliased(cx: Context, call: Invocation, passed: readonly Passed[]): void {
  for (const { argument, places, mode, lentTo, mayAlias } of passed) {
    const globals = mayAlias ? [] : places.filter(({ datum }) => datum.storage !== 'automatic');
    if (!globals.length) continue;
    const at = argument.span;
    const effects = globals.map((place) => accessOf(place, mode, at, mode === 'lend' ? lentTo : undefined));
    cx.unit.demands.push({
      rule: 'alias',
      at,
      parts: [
        { at, effects },
        { at: call.at, effects: [call] },
      ],
    });
  }
}

export function judgeUnaliased({ parts }: Demand, graph: CallGraph, report: Report): void {
  for (const { owner, other } of findClashes(graph, parts, { by: 'claimed' })) {
    const [argument, use] = owner.part === parts[0] ? [owner, other] : [other, owner];
    report(aliasedGlobal(argument.effect, use, graph));
  }
}
