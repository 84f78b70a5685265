// The ranges of the values in global data: in constant tables, and in private variables all of whose stores are known.
// This is what removes the checks on indices that are themselves kept in memory.

import type { Global, NodeOf } from '../../ir/ir';
import { baseOf } from '../memory/address-uses';
import { decompose, strideOf } from '../memory/aliases';
import type { MemoryAccess } from '../memory/aliases';
import { neverChanges, readInitial } from '../memory/constants';
import type { Program } from '../program';
import { anything, exactly, includes, loadRange, union } from './intervals';
import type { Interval } from './intervals';
import type { Knowledge } from './knowledge';

/** The bytes of an object that an access may touch: `width` of them from `phase` plus any multiple of `stride`. */
interface Reach {
  readonly width: number;
  readonly phase: number;
  readonly stride: number;
  readonly distance: Interval;
}

interface Write extends Reach {
  readonly value: Interval;
  readonly growths: number;
}

/** A store of a sum is probably counting, and is given up at once. Others follow what they copy for this long. */
const mostGrowths = 3;

function reachOf({ args: [address], data: { width } }: MemoryAccess, knowledge: Knowledge): Reach {
  const { constant, scales } = decompose(address, width, undefined);
  return { width, phase: constant, stride: strideOf(scales), distance: knowledge.distanceOf(address) };
}

function mayMeet(a: Reach, b: Reach): boolean {
  if (a.distance.high + a.width <= b.distance.low || b.distance.high + b.width <= a.distance.low) return false;
  const stride = strideOf([a.stride, b.stride]);
  const gap = (((b.phase - a.phase) % stride) + stride) % stride;
  return !(gap >= a.width && gap + b.width <= stride);
}

export class Contents {
  /** For each variable that is followed, what its stores have been seen to write. */
  readonly writes = new Map<string, Map<MemoryAccess, Write>>();
  private readonly initial = new Map<string, Interval>();

  constructor(private readonly program: Program) {}

  rangeOf(load: NodeOf<'load'>, knowledge: Knowledge): Interval {
    const { width, signed, mode } = load.data;
    const ofType = loadRange(width, signed);
    const base = baseOf(load.args[0]);
    if (base.op !== 'symbol' || mode !== 'plain') return ofType;
    const global = this.program.globals.get(base.data);
    const writes = this.writes.get(base.data);
    if (!global || global.addresses.length || !(writes || neverChanges(this.program, base.data))) return ofType;

    const reach = reachOf(load, knowledge);
    let range = this.initialRange(global, load, reach);
    for (const write of writes?.values() ?? [])
      if (mayMeet(write, reach)) range = write.width === width ? union(range, write.value) : anything;
    return includes(ofType, range) ? range : ofType;
  }

  /** Says whether the store does more than was known. Once none does, `narrowing` takes back what was given up. */
  record(store: NodeOf<'store'>, knowledge: Knowledge, narrowing: boolean): boolean {
    const base = baseOf(store.args[0]);
    const writes = base.op === 'symbol' ? this.writes.get(base.data) : undefined;
    if (!writes) return false;
    const reach = reachOf(store, knowledge);
    const value = knowledge.of(store.args[1]);
    const old = narrowing ? undefined : writes.get(store);
    if (old && includes(old.value, value) && includes(old.distance, reach.distance)) return false;
    const growths = old ? old.growths + 1 : 0;
    const grow = (was: Interval | undefined, now: Interval): Interval =>
      growths > (store.args[1].op === 'add' ? 0 : mostGrowths) && !includes(was!, now) ? anything : union(was, now);
    writes.set(store, {
      ...reach,
      distance: grow(old?.distance, reach.distance),
      value: grow(old?.value, value),
      growths,
    });
    return true;
  }

  private initialRange(global: Global, { data }: NodeOf<'load'>, { width, phase, stride }: Reach): Interval {
    if (!global.bytes) return exactly(0);
    const step = stride || global.size;
    const first = stride ? ((phase % stride) + stride) % stride : phase;
    const key = `${global.name} ${width} ${data.signed} ${first} ${step}`;
    if (!this.initial.has(key)) {
      let range: Interval | undefined;
      for (let start = first; start >= 0 && start + width <= global.size; start += step)
        range = union(range, exactly(readInitial(global, start, data)));
      this.initial.set(key, range ?? anything);
    }
    return this.initial.get(key)!;
  }
}
