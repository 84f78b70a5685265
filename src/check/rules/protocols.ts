// Warns when the two ends of a channel certainly disagree, or threads certainly wait for ever. Silent when unsure.
//
// The trace of what each thread must do first is played against the others'. A channel on which that settles nothing
// is left to `conversations.ts`.

import type { Statement, Variable } from '../../sema/tree';
import { innermost } from '../../sema/types';
import type { Context, ThreadStretch, UnitContext } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { abandoned, deadlock, disagreement, neverUsed } from '../messages/protocols';
import { endUsesIn } from '../protocol/end-uses';
import type { Channel } from '../protocol/operations';
import { Outlines } from '../protocol/outlines';
import { replay } from '../protocol/replay';
import { traceOf } from '../protocol/trace';
import { newRoutine, type Conversation } from '../summary';
import { subscripts, usersOf } from './channel-ends';
import { judgeConversation } from './conversations';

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

/** Gives the channels on which other files have the last word. */
export function checkProtocols(unit: UnitContext, graph: CallGraph): Conversation[] {
  const { networks, addressed, report } = unit;
  const outlines = new Outlines();
  return networks.flatMap(({ body, threads, channels }) => {
    const traces = threads.map(({ thread }) => traceOf(thread.body, { body, channels, addressed, outlines }));
    // A program may well end with `exit` while a thread still waits to send more.
    const { exits, open } = graph.footprintOf(threads.flatMap(({ effects }) => effects));
    const reported = new Set<Channel>();
    for (const finding of replay(traces)) {
      if (finding.kind === 'cycle') report(deadlock(finding.steps));
      else if (finding.kind === 'mismatch') {
        reported.add(finding.first.channel);
        report(disagreement(finding.first.channel.name, finding.first, finding.second));
      } else {
        const { step, peer, last } = finding;
        if (!last) report(neverUsed(step.channel.name, step, peer === undefined ? undefined : threads[peer].at));
        else if (!exits && !open) report(abandoned(step.channel.name, step, last));
        reported.add(step.channel);
      }
    }

    const uses = threads.map(({ thread }) => endUsesIn(unit, thread.body));
    const conversationOn = ({ variable, name, element, streaming, threads: users }: Channel): Conversation => {
      const ends = users.map((thread) => {
        const routine = newRoutine('thread', false);
        const own = uses[thread].get(variable)?.filter(({ start, end }) => start <= element && element < end);
        routine.ends.push(own ?? []);
        return { routine, at: threads[thread].at };
      });
      return { name, element, streaming, ends };
    };
    // Where both traces are complete they have said all, except of a stream that is written and never read.
    const isSettled = (channel: Channel): boolean =>
      reported.has(channel) ||
      channel.threads.every((thread) => traces[thread].complete && !(channel.streaming && traces[thread].steps.length));
    const unsettled = [...channels.values()].flat().filter((channel) => !isSettled(channel));
    return unsettled.map(conversationOn).filter((conversation) => judgeConversation(conversation, report));
  });
}
