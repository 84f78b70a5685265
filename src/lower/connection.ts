// Interface connections. Each end's value is the address of a record, which both ends share when on one tile.

import type { Value } from '../ir/ir';
import type { Thread, Variable } from '../sema/tree';
import { innermost } from '../sema/types';
import { allocatePair, elementOf } from './channel-ends';
import type { Context } from './context';
import { load, newPlace, store } from './places';
import { countOf, forEachElement } from './resources';
import { isConnectionType, type Sharing } from './sharing';
import { connectionRecord, taskRuntime } from './task-runtime';

const recordBytes = 4 * connectionRecord.words;

export function declareConnection(cx: Context, variable: Variable): void {
  const { type, name } = variable;
  const records = cx.slot(`${name}.records`, recordBytes * countOf(type));
  const ends = newPlace(cx, type, name, cx.addressed.has(variable));
  cx.places.set(variable, ends);
  forEachElement(cx, ends, (end, index) => store(cx, end, [cx.offset(records, cx.scale(index, recordBytes))]));
}

function hasNotifications({ type }: Variable): boolean {
  const element = innermost(type);
  return element.kind === 'interface' && !!element.definition.methods?.some(({ notification }) => notification);
}

/**
 * Gives channels, to the end of the current scope, to the connections that this `par` is the first to share out.
 * Calls to a distributed task, or within a combined group, go by no channel; notifications always do.
 */
export function openConnections(
  cx: Context,
  sharing: ReadonlyMap<Variable, Sharing>,
  threads: readonly Thread[],
  isDirect: (variable: Variable, element: number, users: readonly Thread[]) => boolean,
): void {
  for (const [variable, { users, nested }] of sharing) {
    if (!isConnectionType(variable.type) || cx.openConnections.has(variable)) continue;
    if (users.every((element) => element.length < 2 && element.every((thread) => nested.has(thread)))) continue;
    cx.openConnections.add(variable);
    users.forEach((element, index) => {
      if (!element.some((thread) => threads.includes(thread))) return;
      const [record] = load(cx, elementOf(cx, cx.places.get(variable)!, index));
      cx.emit('clear', [record, recordBytes], 4);
      const setEnds = (ends: readonly Value[]): void => cx.storeWords(record, ends, connectionRecord.serverEnd);
      const link = cx.tile?.links.get(variable)?.[index];
      if (link && link !== 'local') {
        setEnds([link, link]);
        cx.storeWords(record, [1], connectionRecord.remote);
      } else if (hasNotifications(variable) || !isDirect(variable, index, element)) {
        cx.hold('chanends', 2);
        setEnds(allocatePair(cx));
        cx.defer(() => cx.call(taskRuntime.close, [record]));
      }
    });
  }
}
