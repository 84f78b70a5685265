// No channel may be declared in a transaction, or in any function that it calls (A.8.9): the transaction holds a route
// open, and a second channel could wait for that route for ever.

import type { Report } from '../../source/diagnostic';
import type { Context, Stretch } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { channelInTransaction } from '../messages/threads';
import { distinct, type Demand } from '../summary';

export function demandNoChannel(cx: Context, { at, effects }: Stretch): void {
  const suspects = distinct(effects.filter(({ kind }) => kind === 'call' || kind === 'channel'));
  if (suspects.length) cx.unit.demands.push({ rule: 'transaction', at, parts: [{ at, effects: suspects }] });
}

export function judgeNoChannel({ at, parts }: Demand, graph: CallGraph, report: Report): void {
  for (const { effects } of parts)
    if (graph.footprintOf(effects).declaresChannel)
      report(
        channelInTransaction(
          at,
          graph.explain(effects, ({ declaresChannel }) => declaresChannel),
        ),
      );
}
