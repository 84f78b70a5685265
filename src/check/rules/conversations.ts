// Warns when nothing that one end of a channel might ever do agrees with anything that the other might.
//
// This needs no knowledge of order, so it follows the ends through any loop, any depth of calls, and other files.

import type { Report } from '../../source/diagnostic';
import { disagreement, neverUsed } from '../messages/protocols';
import { agree, arePartners, type Chain, type Operation } from '../protocol/operations';
import type { Conversation, EndUse, Routine } from '../summary';

type Possibility = Operation & Pick<EndUse, 'when'>;

/** Gives whether other files have the last word. */
export function judgeConversation(conversation: Conversation, report: Report): boolean {
  const { name, streaming, ends } = conversation;
  const repertoires = ends.map(({ routine }) => repertoireOf(routine, conversation.element));
  if (repertoires.includes('unknown')) return false;
  const [near, far = []] = repertoires;
  if (typeof near === 'string' || typeof far === 'string') return true;

  const all = [...near, ...far];
  if (!near.length || !far.length) {
    const waiting = all.find(({ when }) => when === 'always');
    if (waiting) report(neverUsed(name, waiting, ends.at(near.length ? 1 : 0)?.at));
  } else if (all.some(({ when }) => when !== 'chosen') && !near.some((a) => far.some((b) => agree(a, b, streaming)))) {
    const first = near.find((a) => far.some((b) => arePartners(a, b))) ?? near[0];
    report(disagreement(name, first, far.find((b) => arePartners(first, b)) ?? far[0]));
  }
  return false;
}

/** `elsewhere`: the end goes to a function of which nothing is known yet. */
function repertoireOf(thread: Routine, element: number): Possibility[] | 'unknown' | 'elsewhere' {
  const found: Possibility[] = [];
  const seen = new Map<readonly EndUse[], Set<number>>();
  let isOpen = false;
  const queue = [{ uses: thread.ends[0] ?? [], element, always: true, chain: undefined as Chain | undefined }];
  for (const { uses, element, always, chain } of queue)
    for (const { start, end, deed, when, at } of uses) {
      if (element < start || element >= end) continue;
      if (deed.kind === 'unknown') return 'unknown';
      if (deed.kind !== 'passed') {
        found.push({ ...deed, at, chain, when: always || when === 'chosen' ? when : 'sometimes' });
        continue;
      }
      const { routine, position } = deed.to;
      const inner = routine.ends[position];
      if (!inner && routine.defined) return 'unknown';
      isOpen ||= !inner;
      if (!inner || seen.get(inner)?.has(element - start)) continue;
      seen.set(inner, (seen.get(inner) ?? new Set<number>()).add(element - start));
      queue.push({
        uses: inner,
        element: element - start,
        always: always && when === 'always',
        chain: { name: routine.name, outer: chain },
      });
    }
  return isOpen ? 'elsewhere' : found;
}
