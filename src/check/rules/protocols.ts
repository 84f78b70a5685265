// Warns when the two ends of a channel certainly disagree, or threads certainly wait for ever. Silent when unsure.
//
// Two views of each thread are compared with its peers': the trace of what it must do first, and the repertoire of all
// that it might ever do.

import type { Statement, Variable } from '../../sema/tree';
import { innermost } from '../../sema/types';
import type { Report } from '../../source/diagnostic';
import type { Context, ThreadStretch, UnitContext } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { abandoned, deadlock, disagreement, neverUsed } from '../messages/protocols';
import { agree, arePartners, type Channel } from '../protocol/operations';
import { Outlines } from '../protocol/outlines';
import { Repertoires } from '../protocol/repertoire';
import { replay } from '../protocol/replay';
import { traceOf } from '../protocol/trace';
import { subscripts, usersOf } from './channel-ends';

/** The threads of a `par`, and the channels whose every use is by one of them. */
export interface Network {
  readonly body: Statement;
  readonly threads: readonly ThreadStretch[];
  readonly channels: ReadonlyMap<Variable, readonly Channel[]>;
}

/** Call when a function has been walked. A channel that no `par` deals out has the function as its one thread. */
export function networksOf(cx: Context, whole: ThreadStretch): Network[] {
  if (!cx.log.some(({ kind }) => kind === 'channel')) return [];
  const countUses = (
    threads: readonly ThreadStretch[],
    counts = new Map<Variable, number>(),
  ): Map<Variable, number> => {
    for (const effect of threads.flatMap(({ effects }) => effects))
      if (effect.kind === 'access' && effect.mode === 'chan')
        counts.set(effect.datum.variable!, (counts.get(effect.datum.variable!) ?? 0) + 1);
    return counts;
  };
  const everywhere = countUses([whole]);
  const dealt = new Map<Variable, number>();
  for (const { threads, deals } of cx.pars)
    for (const [variable, count] of countUses(threads))
      if (deals(variable)) dealt.set(variable, (dealt.get(variable) ?? 0) + count);

  const pars = [...cx.pars, { threads: [whole], deals: (variable: Variable) => !dealt.has(variable) }];
  return pars.flatMap(({ threads, deals }) => {
    const here = countUses(threads);
    const channels = new Map<Variable, Channel[]>();
    for (const [{ variable }, elements] of usersOf(threads)) {
      const type = variable && innermost(variable.type);
      if (!variable || type?.kind !== 'resource' || !deals(variable)) continue;
      // One par may leave data in a stream for the next; a use outside any par may let an end escape.
      const streaming = !!type.streaming;
      if (((!streaming && dealt.get(variable)) || here.get(variable)) !== everywhere.get(variable)) continue;
      if (elements.some((users) => users.some(({ access }) => access.mode === 'pair'))) continue;
      const channelOf = (users: (typeof elements)[number], element: number): Channel => {
        const name = variable.name + subscripts(variable.type, element);
        return { variable, element, name, streaming, threads: users.map(({ part }) => threads.indexOf(part)) };
      };
      channels.set(variable, elements.map(channelOf));
    }
    return channels.size ? [{ body: whole.thread.body, threads, channels }] : [];
  });
}

export function checkProtocols({ networks, addressed, report }: UnitContext, graph: CallGraph): void {
  const outlines = new Outlines();
  const repertoires = new Repertoires();
  for (const { body, threads, channels } of networks) {
    const traces = threads.map(({ thread }) => traceOf(thread.body, { body, channels, addressed, outlines }));
    // A program may well end with `exit` while a thread still waits to send more.
    const { exits, open } = graph.footprintOf(threads.flatMap(({ effects }) => effects));
    const reported = new Set<Channel>();
    for (const finding of replay(traces)) {
      if (finding.kind === 'cycle') report(deadlock(finding.steps));
      else if (finding.kind === 'mismatch') {
        reported.add(finding.first.channel);
        report(disagreement(finding.first.channel, finding.first, finding.second));
      } else {
        const { step, peer, last } = finding;
        if (!last) report(neverUsed(step.channel, step, peer === undefined ? undefined : threads[peer].at));
        else if (!exits && !open) report(abandoned(step.channel, step, last));
        reported.add(step.channel);
      }
    }
    for (const elements of channels.values())
      elements.forEach((channel) => reported.has(channel) || compareRepertoires(channel, threads, repertoires, report));
  }
}

function compareRepertoires(
  channel: Channel,
  threads: readonly ThreadStretch[],
  repertoires: Repertoires,
  report: Report,
): void {
  const ends = channel.threads.map((thread) => repertoires.of(threads[thread].thread.body, channel));
  const [near, far = { operations: [], onlyCases: true }] = ends;
  if (!near || ends.includes(undefined) || (near.onlyCases && far.onlyCases)) return;
  const [first, second] = [near.operations, far.operations];
  if (!first.length || !second.length) {
    // Whatever else it does, an end that is written to and that nothing reads is of no use.
    const sent = [...first, ...second].find(({ kind }) => kind === 'output' || kind === 'master');
    const idle = threads.at(channel.threads[first.length ? 1 : 0] ?? threads.length);
    if (sent && [...first, ...second].every(({ kind }) => kind === sent.kind))
      report(neverUsed(channel, sent, idle?.at));
    return;
  }
  if (first.some((a) => second.some((b) => agree(a, b, channel.streaming)))) return;
  const a = first.find((a) => second.some((b) => arePartners(a, b))) ?? first[0];
  report(disagreement(channel, a, second.find((b) => arePartners(a, b)) ?? second[0]));
}
