// A thread may change an object, or use a resource, only if no other thread of the same `par` touches it (A.8.8).

import type { Report } from '../../source/diagnostic';
import type { Context, LocalEffect, ParStretches } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { findClashes } from '../graph/clashes';
import { sharedInPar } from '../messages/threads';
import { distinct, isDealtMode, type Demand } from '../summary';

export function demandDisjoint(cx: Context, { at, threads }: ParStretches): void {
  const matters = (effect: LocalEffect): boolean =>
    effect.kind === 'access' ? !isDealtMode(effect.mode) && isRealObject(effect.datum.nature) : effect.kind === 'call';
  const parts = threads
    .map(({ at, label, tile, effects }) => ({ at, label, tile, effects: distinct(effects.filter(matters)) }))
    .filter(({ effects }) => effects.length);
  if (parts.length > 1) cx.unit.demands.push({ rule: 'par', at, parts });
}

const isRealObject = (nature: string): boolean => nature === 'variable' || nature === 'pointee';

export function judgeDisjoint({ at, parts }: Demand, graph: CallGraph, report: Report): void {
  for (const clash of findClashes(graph, parts, { by: 'claimed' })) report(sharedInPar(at, clash, graph));
}
