// What a `select` evaluates before it waits must change nothing, and do no input or output (A.8.5): it is evaluated for
// every case, chosen or not. That covers guards, the start of a replicator, what names a case's resource, the
// operands of its input, and the arguments of a select function.

import type { Report } from '../../source/diagnostic';
import type { Context, LocalEffect, Stretch } from '../effects/context';
import type { CallGraph, Footprint } from '../graph/call-graph';
import { impureGuard } from '../messages/select';
import { distinct, type Demand } from '../summary';

export function demandPure(
  cx: Context,
  label: 'guard' | 'input' | 'argument' | 'resource' | 'replicator',
  { at, effects }: Stretch,
): void {
  const acts = (effect: LocalEffect): boolean =>
    effect.kind !== 'access' || effect.mode === 'write' || effect.mode === 'lend';
  if (effects.some(acts))
    cx.unit.demands.push({ rule: 'guard', at, parts: [{ at, label, effects: distinct(effects.filter(acts)) }] });
}

export function judgePure({ parts }: Demand, graph: CallGraph, report: Report): void {
  for (const part of parts) {
    const change = part.effects.find((effect) => effect.kind === 'access' && graph.changes(effect));
    const acts = ({ changed, communicates }: Footprint): boolean => communicates || changed !== 0;
    if (change) report(impureGuard(part, { effect: change, chain: [] }));
    else if (acts(graph.footprintOf(part.effects))) report(impureGuard(part, graph.explain(part.effects, acts)));
  }
}
