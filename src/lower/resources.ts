// XS1's resource numbers and control words, and the allocation of timers.

import type { Value } from '../ir/ir';
import type { Variable } from '../sema/tree';
import { innermost, sizeOf, type ResourceType, type Type } from '../sema/types';
import type { Context } from './context';
import { holdsResources } from './module';
import { elementCount, load, part, store, type Place } from './places';
import { taskRuntime } from './task-runtime';

export const resourceKinds = { timer: 1, chanend: 2 } as const;
export const endToken = 1;
const referenceClock = 0x6;

export const controls = {
  on: 0x8,
  buffered: 0x200f,
  unconditional: 0x1,
  after: 0x9,
  equal: 0x11,
  unequal: 0x19,
} as const;

/** The number of objects of the innermost type. */
export const countOf = (type: Type): number => sizeOf(type) / sizeOf(innermost(type));

/** Emits `body` for each element of an array, through all its dimensions, or once for a scalar. */
export function forEachElement(cx: Context, place: Place, body: (element: Place, index: Value) => void): void {
  if (place.kind === 'register' || place.type.kind !== 'array') return body(place, cx.value(0));
  const type = innermost(place.type);
  cx.repeat(elementCount(cx, place), (index) => body(part(cx, place, type, cx.scale(index, sizeOf(type))), index));
}

/** Switches a port or clock on, in the state that its type calls for. */
export function switchOn(cx: Context, resource: Value, type: ResourceType): void {
  // The start-up code has set the reference clock going, and it must not be reset (ABI 14).
  if (resource !== cx.value(referenceClock)) cx.machine('setc', [resource, controls.on]);
  if (type.resource !== 'port') return;
  cx.machine('setclk', [resource, cx.loadWord(cx.symbol('__xc_default_clock'))]);
  if (type.buffered) cx.machine('setc', [resource, controls.buffered]);
  if (type.buffered && type.transferWidth) cx.machine('settw', [resource, type.transferWidth]);
}

interface HeldResource {
  readonly type: ResourceType;
  readonly offset: number;
  /** The way to it from the variable, such as `[2].clock`. */
  readonly path: string;
}

export function resourceCount(type: Type): number {
  if (!holdsResources(type)) return 0;
  if (type.kind === 'record')
    return type.definition.layout!.members.reduce((sum, member) => sum + resourceCount(member.type), 0);
  return type.kind === 'array' ? (type.length ?? 0) * resourceCount(type.element) : 1;
}

export function resourcesIn(type: Type, offset = 0, path = ''): HeldResource[] {
  if (!holdsResources(type)) return [];
  if (type.kind === 'resource') return [{ type, offset, path }];
  if (type.kind === 'record')
    return type.definition.layout!.members.flatMap((m) => resourcesIn(m.type, offset + m.offset, `${path}.${m.name}`));
  if (type.kind !== 'array') return [];
  const step = sizeOf(type.element);
  return Array.from({ length: type.length ?? 0 }, (_, i) =>
    resourcesIn(type.element, offset + i * step, `${path}[${i}]`),
  ).flat();
}

/** Gives an automatic timer, or array of them, its hardware until the end of the scope. */
export function allocateTimers(cx: Context, variable: Variable, place: Place): void {
  if (cx.task?.borrows(variable)) {
    const shared = cx.call(taskRuntime.timer, [], 1);
    return forEachElement(cx, place, (timer) => store(cx, timer, shared));
  }
  cx.hold('timers', countOf(place.type) || 1);
  forEachElement(cx, place, (timer) => store(cx, timer, [cx.machine('getr', [resourceKinds.timer])]));
  cx.defer(() => forEachElement(cx, place, (timer) => cx.machine('freer', load(cx, timer))));
}
