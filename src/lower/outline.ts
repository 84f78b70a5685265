// Moves a thread's statement into a function of its own, and hands it the variables that it uses.
//
// A variable in a register goes by value. If the thread changes it, no other thread may use it, so the thread can
// keep it in a register too: it goes through a word of memory on the way in and on the way out.

import type { Value } from '../ir/ir';
import type { Statement, Variable } from '../sema/tree';
import { unsignedType } from '../sema/types';
import type { ChannelView } from './channel-ends';
import type { Context } from './context';
import { inMemory } from './lvalues';
import { load, registerPlace, store, type Place } from './places';
import type { Words } from './scalars';
import { usageOf } from './usage';

export interface Captures {
  /** What the thread must be given. */
  readonly words: Words;
  readonly names: readonly string[];
  /** In the new function: makes the variables available from `received`. */
  open(inner: Context, received: Words): void;
  /** In the old function, after the thread has ended: takes back what it changed. */
  close(): void;
}

export function capture(cx: Context, body: Statement, views: ReadonlyMap<Variable, ChannelView>): Captures {
  const { used, declared, assigned, usesChannel } = usageOf(body);
  const words: Words = [];
  const names: string[] = [];
  const openers: ((inner: Context, received: Words) => void)[] = [];
  const closers: (() => void)[] = [];

  function pass(name: string, value: Value): (inner: Context, received: Words) => Value {
    if (value.op === 'constant') return (inner) => inner.value(value.data);
    const index = words.push(value) - 1;
    names.push(name);
    return (_, received) => received[index];
  }

  /** `receive` is given the thread's own place. */
  function passPlace(
    name: string,
    place: Place,
    changed: boolean,
    receive: (inner: Context, own: Place) => void,
  ): void {
    if (place.kind === 'memory') {
      const [address, length, remote] = [place.address, place.length, place.remote].map(
        (word) => word && pass(name, word),
      );
      const rows = place.rows?.map((word) => pass(name, word));
      openers.push((inner, received) =>
        receive(inner, {
          ...place,
          address: address!(inner, received),
          length: length?.(inner, received),
          rows: rows?.map((word) => word(inner, received)),
          remote: remote?.(inner, received),
        }),
      );
      return;
    }
    const shared = changed ? inMemory(cx, place) : undefined;
    const passed = (shared ? [shared.address] : load(cx, place)).map((word) => pass(name, word));
    if (shared) closers.push(() => store(cx, place, load(cx, shared)));
    openers.push((inner, received) => {
      const own = registerPlace(place.type);
      const values = passed.map((word) => word(inner, received));
      const memory = shared && { ...shared, address: values[0] };
      receive(inner, own);
      store(inner, own, memory ? load(inner, memory) : values);
      if (memory) inner.defer(() => store(inner, memory, load(inner, own)));
    });
  }

  for (const variable of used) {
    if (declared.has(variable)) continue;
    const view = views.get(variable);
    const { name } = variable;
    passPlace(name, view?.near ?? cx.places.get(variable)!, assigned.has(variable), (inner, own) =>
      inner.places.set(variable, own),
    );
    if (view?.far) passPlace(name, view.far, false, (inner, own) => inner.farEnds.set(variable, own));
  }
  // The one thread that uses a transaction's channel carries the transaction on.
  const { lastOut } = cx.around;
  if (lastOut && usesChannel)
    passPlace('last_out', { kind: 'register', type: unsignedType, words: [lastOut] }, true, (inner, own) => {
      if (own.kind === 'register') inner.around = { lastOut: own.words[0] };
    });
  return {
    words,
    names,
    open(inner, received) {
      inner.openConnections = new Set(cx.openConnections);
      openers.forEach((open) => open(inner, received));
    },
    close: () => closers.forEach((close) => close()),
  };
}
