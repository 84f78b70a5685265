// Judges a summary: of one file when compiling, and of the whole program when linking.

import type { Diagnostic, Report } from '../source/diagnostic';
import { CallGraph } from './graph/call-graph';
import { judgeUnaliased } from './rules/aliasing';
import { judgeConversation } from './rules/conversations';
import { judgeDisjoint } from './rules/disjoint';
import { judgePure } from './rules/guards';
import { judgeHidden, judgeOwnedStatics } from './rules/hidden';
import { judgeIdentifiers } from './rules/identifiers';
import { judgeOrder } from './rules/order';
import { judgeTiles } from './rules/tiles';
import { judgeNoChannel } from './rules/transactions';
import type { Datum, Demand, Summary } from './summary';

type Judge = (demand: Demand, graph: CallGraph, report: Report, statics: readonly Datum[]) => void;

const judges: Readonly<Record<Demand['rule'], Judge>> = {
  par: judgeDisjoint,
  order: judgeOrder,
  alias: judgeUnaliased,
  hidden: judgeHidden,
  guard: judgePure,
  transaction: judgeNoChannel,
  tile: judgeTiles,
};

export function judge(summary: Summary, report: Report, graph = new CallGraph(summary)): void {
  for (const demand of summary.demands) judges[demand.rule](demand, graph, report, summary.statics);
  for (const conversation of summary.conversations) judgeConversation(conversation, report);
  judgeOwnedStatics(summary, report);
  judgeIdentifiers(summary, report);
}

/** Drops repeats: the copies of a replicated thread have their faults in the same places. */
export function reportingOnce(report: Report): Report {
  const seen = new Set<string>();
  return (diagnostic: Diagnostic) => {
    const { at, code, message } = diagnostic;
    const where = !at ? '' : 'file' in at ? `${at.file.path} ${at.start}` : `${at.path} ${at.line} ${at.column}`;
    const key = `${where} ${code} ${/'.*?'/.exec(message)}`;
    if (!seen.has(key)) report(diagnostic);
    seen.add(key);
  };
}
