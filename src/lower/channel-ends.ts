// A `chan` is two connected ends. Each `par` deals them out: the first thread to use an element gets the near end,
// and the second the far one.

import type { Value } from '../ir/ir';
import type { Thread, Variable } from '../sema/tree';
import { innermost } from '../sema/types';
import type { Context } from './context';
import { load, newPlace, part, store, type Place } from './places';
import { countOf, forEachElement, resourceKinds } from './resources';
import type { Sharing } from './sharing';

export function elementOf(cx: Context, place: Place, index: Value | number): Place {
  if (place.kind === 'register') return place;
  return part(cx, place, innermost(place.type), cx.scale(cx.value(index), 4));
}

export function allocatePair(cx: Context): [Value, Value] {
  const [near, far] = [0, 1].map(() => cx.machine('getr', [resourceKinds.chanend]));
  cx.machine('setd', [near, far]);
  cx.machine('setd', [far, near]);
  return [near, far];
}

export function declareChannel(cx: Context, variable: Variable): void {
  const { type, name } = variable;
  const [near, far] = [name, `${name}.far`].map((label) => newPlace(cx, type, label, cx.addressed.has(variable)));
  cx.places.set(variable, near);
  cx.farEnds.set(variable, far);
  const setEnds = (index: Value | number, ends: readonly Value[]): void =>
    [near, far].forEach((place, side) => store(cx, elementOf(cx, place, index), [ends[side]]));

  const placed = cx.tile?.links.get(variable);
  if (placed) {
    placed.forEach((link, index) => {
      if (link === 'local') cx.hold('chanends', 2);
      if (link) setEnds(index, link === 'local' ? allocatePair(cx) : [link, link]);
    });
    return;
  }
  cx.hold('chanends', 2 * countOf(type));
  forEachElement(cx, near, (_, index) => setEnds(index, allocatePair(cx)));
  // The program ends with `main`, and may leave data unread in its channels.
  if (cx.fn.name !== 'main' || !cx.isInOutermostBlock) cx.defer(() => free(cx, near, far));
}

function free(cx: Context, near: Place, far: Place): void {
  const element = innermost(near.type);
  forEachElement(cx, near, (end, index) => {
    const ends = [...load(cx, end), ...load(cx, elementOf(cx, far, index))];
    if (element.kind === 'resource' && element.streaming) cx.call('__xc_close_streaming', ends);
    ends.forEach((id) => cx.machine('freer', [id]));
  });
}

/** A thread's own ends of a channel, and the other ends if a `par` within it is to share the channel out. */
export interface ChannelView {
  readonly near: Place;
  readonly far: Place | undefined;
}

export function viewOf(cx: Context, variable: Variable, { users, nested }: Sharing, thread: Thread): ChannelView {
  const near = cx.places.get(variable)!;
  const far = cx.farEnds.get(variable);
  const sides = users.map((element) => element.indexOf(thread));
  if (!far || !sides.includes(1)) return { near, far: nested.has(thread) ? far : undefined };
  if (!sides.includes(0)) return { near: far, far: undefined };
  const mixed = newPlace(cx, variable.type, variable.name, true);
  sides.forEach((side, index) => {
    if (side >= 0) store(cx, elementOf(cx, mixed, index), load(cx, elementOf(cx, side ? far : near, index)));
  });
  return { near: mixed, far: nested.has(thread) ? far : undefined };
}
