// The ways in which a select's resources are tied to its cases.
//
// An ordinary select points the hardware's vectors at its own blocks. One that waits together with code in other
// functions describes its cases to the runtime in a list instead.

import type { Block, Reached, Select, Value } from '../ir/ir';
import { selectRuntime } from '../ir/select-runtime';
import type { SsaVariable } from '../ir/variables';
import type { Context } from './context';

/** Where control goes for each case. The payload, of 16 bits, is what was given when the case was enabled. */
export class Landings {
  readonly blocks: Block[];
  readonly payload: SsaVariable = new Map();

  constructor(
    private readonly cx: Context,
    count: number,
  ) {
    this.blocks = Array.from({ length: count }, () => cx.newBlock());
    cx.forget(this.payload);
  }

  go(target: number, payload: Value | undefined): void {
    if (payload) this.cx.write(this.payload, payload);
    this.cx.jump(this.blocks[target]);
  }

  /** Goes by the two words at `address`, a target and its payload. Only `possible` targets occur. */
  goBy(address: Value, possible: ReadonlySet<number>): void {
    const { cx } = this;
    const [first, ...rest] = possible;
    if (first === undefined) return cx.terminate('unreachable', [], undefined);
    cx.write(this.payload, cx.loadWord(address, 1));
    cx.switch(
      cx.loadWord(address),
      rest.map((target) => [target, this.blocks[target]]),
      this.blocks[first],
    );
  }
}

export interface Wiring {
  /** `condition` is given only if `takesConditions`. */
  enable(resource: Value, target: number, payload: Value | undefined, condition?: Value): void;
  readonly takesConditions?: boolean;
  /** Where present, sets a resource's vector ahead of its guard, from where it can leave a loop. */
  aim?(resource: Value, target: number): void;
  /** Where present, enables an interface end, for which several cases may be waiting. */
  readonly listen?: Wiring['enable'];
  /** Where present, timers are not set up: the runtime waits for the earliest of these times. */
  deadline?(timer: Value, time: Value, target: number, payload: Value | undefined): void;
  /** Where present, select functions of other files can be called. */
  call?(callee: string, args: readonly Value[]): void;
  /** Chooses a case that needs no event. */
  take(target: number, payload: Value | undefined): void;
}

/** A wiring for a select that waits where it stands. */
export interface WaitingWiring extends Wiring {
  /** Leaves for a landing. If `blocking` is zero and nothing is ready, it goes to `idle`. */
  wait(blocking: Value, idle: Block): void;
}

export function directWiring(cx: Context, landings: Landings, ordered: boolean): WaitingWiring {
  const select: Select = { span: cx.span };
  const dispatch = cx.newBlock();
  const vectors: { target: number; hasPayload: boolean }[] = [];
  // Hardware has no priorities, so an ordered select looks for an event before it enables each further case.
  let pollFirst = false;
  const poll = (otherwise: Block): void => cx.terminate('poll', [], undefined, [dispatch, otherwise]);
  const pollAndGoOn = (): void => {
    const next = cx.newBlock();
    poll(next);
    cx.enter(next);
  };
  const aimed = new Set<number>();
  const setVector = (resource: Value, target: number, hasPayload: boolean): void => {
    let index = vectors.findIndex((vector) => vector.target === target);
    if (index < 0) index = vectors.push({ target, hasPayload }) - 1;
    cx.emit('vector', [resource], { select, index });
  };
  cx.machine('clre', []);
  return {
    takesConditions: true,
    aim(resource, target) {
      setVector(resource, target, false);
      aimed.add(target);
    },
    enable(resource, target, payload, condition) {
      if (ordered && (pollFirst || payload)) pollAndGoOn();
      pollFirst = true;
      if (!aimed.has(target)) setVector(resource, target, !!payload);
      if (payload) cx.machine('setev', [resource, payload]);
      if (condition) cx.machine('eet', [resource, condition]);
      else cx.machine('eeu', [resource]);
    },
    take: (target, payload) => landings.go(target, payload),
    wait(blocking, idle) {
      cx.span = select.span;
      cx.choose(
        blocking,
        () => cx.terminate('wait', [], undefined, vectors.length ? [dispatch] : []),
        () => (vectors.length ? poll(idle) : cx.jump(idle)),
      );
      const entries = vectors.map(() => cx.newBlock());
      cx.enter(dispatch);
      cx.terminate('dispatch', [], select, entries);
      vectors.forEach(({ target, hasPayload }, i) => {
        cx.enter(entries[i]);
        landings.go(target, hasPayload ? cx.binary('zext', cx.machine('geted', []), 16) : undefined);
      });
    },
  };
}

/** Memory that is filled from the start, one record after another, as cases are enabled. */
export class RecordList {
  private readonly used: SsaVariable = new Map();

  constructor(
    private readonly cx: Context,
    readonly start: Value,
    private readonly words: number,
  ) {
    cx.write(this.used, 0);
  }

  get offset(): Value {
    return this.cx.read(this.used);
  }

  get end(): Value {
    return this.cx.offset(this.start, this.offset);
  }

  append(words: readonly (Value | number)[]): void {
    const { cx } = this;
    const used = cx.binary('add', this.offset, 4 * words.length);
    cx.check(cx.binary('leu', used, 4 * this.words), 'manyCases');
    cx.storeWords(this.end, words);
    cx.write(this.used, used);
  }
}

export interface ListSizes {
  /** The most cases that can be enabled, apart from calls. */
  readonly cases: number;
  readonly listWords: number;
  readonly reaches: readonly Reached[];
}

/** For a select that calls select functions of other files; see `ir/select-runtime.ts`. */
export function callingWiring(cx: Context, landings: Landings, sizes: ListSizes, again: Block): WaitingWiring {
  const { span } = cx;
  const { entry, firstToken, handled, idle: idleToken } = selectRuntime;
  const list = new RecordList(cx, cx.slot('entries', 4 * sizes.listWords), sizes.listWords);
  const table = new RecordList(cx, cx.slot('cases', 8 * sizes.cases), 2 * sizes.cases);
  const targets = new Set<number>();
  return {
    enable(resource, target, payload) {
      targets.add(target);
      cx.machine('setv', [resource, cx.symbol(selectRuntime.ownVector)]);
      cx.machine('setev', [resource, cx.binary('add', table.offset, firstToken)]);
      table.append([target, payload ?? 0]);
      list.append([entry.resource, resource]);
    },
    call: (callee, args) => list.append([cx.symbol(callee), args.length, ...args]),
    take: (target, payload) => landings.go(target, payload),
    wait(blocking, idle) {
      cx.span = span;
      const [token] = cx.call(selectRuntime.run, [list.start, list.end, blocking], 1, { reaches: sizes.reaches });
      const own = cx.newBlock();
      const outcomes: [number, Block][] = [
        [handled, cx.around.break!.target],
        [selectRuntime.again, again],
      ];
      cx.switch(token, blocking === cx.value(1) ? outcomes : [...outcomes, [idleToken, idle]], own);
      cx.enter(own);
      landings.goBy(cx.offset(table.start, cx.binary('sub', token, firstToken)), targets);
    },
  };
}
