// Where an object is, and how to read and write it there.

import type { Access, Value } from '../ir/ir';
import type { SsaVariable } from '../ir/variables';
import { alignmentOf, dimensionsOf, innermost, sizeOf, type Type } from '../sema/types';
import type { Context } from './context';
import { isAggregate, isSigned, wordCount, type Words } from './scalars';
import { taskRuntime } from './task-runtime';

interface RegisterPlace {
  readonly kind: 'register';
  readonly type: Type;
  readonly words: readonly SsaVariable[];
}

export interface MemoryPlace {
  readonly kind: 'memory';
  readonly type: Type;
  readonly address: Value;
  /** The first dimension of an array whose type does not have it. */
  readonly length?: Value | undefined;
  /** All the further dimensions, if a parameter gives one of them. */
  readonly rows?: readonly Value[] | undefined;
  /** The address is zero if this is a null reference. */
  readonly nullable?: boolean;
  readonly mode?: Access['mode'] | undefined;
  /** For what a client passed through an interface: the connection if it is on another tile, otherwise zero. */
  readonly remote?: Value | undefined;
}

export type Place = RegisterPlace | MemoryPlace;

export function registerPlace(type: Type): RegisterPlace {
  return { kind: 'register', type, words: Array.from({ length: wordCount(type) }, () => new Map()) };
}

export function temporary(cx: Context, type: Type, name = 'temporary'): MemoryPlace {
  return { kind: 'memory', type, address: cx.slot(name, sizeOf(type)) };
}

/** The part of an object that has `type` and starts `offset` bytes in. */
export function part(cx: Context, whole: MemoryPlace, type: Type, offset: Value | number): MemoryPlace {
  const mode = whole.type.volatile ? 'volatile' : whole.mode;
  return { kind: 'memory', type, address: cx.offset(whole.address, offset), mode, remote: whole.remote };
}

/** The first dimension of an array; the largest `unsigned` if nothing says (ABI 4.2). */
export function lengthOf(cx: Context, { type, length }: MemoryPlace): Value {
  return length ?? cx.value((type.kind === 'array' ? type.length : undefined) ?? -1);
}

/** The dimensions of an array after the first. */
export function rowLengths(cx: Context, { type, rows }: MemoryPlace): readonly Value[] {
  return (
    rows ??
    dimensionsOf(type)
      .slice(1)
      .map(({ length }) => cx.value(length!))
  );
}

/** The bytes in `count` elements of an array. */
export function elementBytes(cx: Context, { type, rows }: MemoryPlace, count: Value): Value {
  if (rows)
    return cx.scale(
      rows.reduce((product, length) => cx.binary('mul', product, length), count),
      sizeOf(innermost(type)),
    );
  return cx.scale(count, sizeOf(type.kind === 'array' ? type.element : type));
}

/** An element of an array, which has `type`. */
export function elementAt(cx: Context, array: MemoryPlace, type: Type, index: Value): MemoryPlace {
  const place = part(cx, array, type, elementBytes(cx, array, index));
  const { rows } = array;
  return rows ? { ...place, length: rows[0], rows: rows.length > 1 ? rows.slice(1) : undefined } : place;
}

export function byteSize(cx: Context, place: MemoryPlace): Value {
  const { type } = place;
  return type.kind === 'array' ? elementBytes(cx, place, lengthOf(cx, place)) : cx.value(sizeOf(type));
}

/** How many objects of its innermost type a place holds. */
export function elementCount(cx: Context, place: MemoryPlace): Value {
  const { type } = place;
  if (type.kind !== 'array') return cx.value(1);
  return cx.scale(lengthOf(cx, place), sizeOf(type.element) / sizeOf(innermost(type)));
}

function access({ type, mode }: MemoryPlace): Access {
  const size = sizeOf(type);
  const resource = type.kind === 'resource' && !type.unsafe;
  const fixed = mode === 'invariant' && !resource ? undefined : mode;
  return {
    width: size === 1 || size === 2 ? size : 4,
    signed: size < 4 && isSigned(type),
    mode: type.volatile ? 'volatile' : (fixed ?? 'plain'),
    resource,
  };
}

export function load(cx: Context, place: Place): Words {
  if (place.kind === 'register') return place.words.map((word) => cx.read(word));
  const { remote, type, address } = place;
  if (remote) {
    const fetch = (): Words => {
      const local = temporary(cx, type);
      cx.call(taskRuntime.fetch, [remote, local.address, address, sizeOf(type)]);
      return load(cx, local);
    };
    return cx.choose(remote, fetch, () => load(cx, { ...place, remote: undefined }));
  }
  const words: Words = [];
  for (let i = 0; i < wordCount(place.type); i++)
    words.push(cx.emit('load', [cx.offset(place.address, 4 * i)], access(place)));
  return words;
}

export function store(cx: Context, place: Place, words: Words): void {
  if (place.kind === 'register') place.words.forEach((word, i) => cx.write(word, words[i]));
  else if (place.remote) {
    const { remote, type, address } = place;
    const deposit = (): void => {
      const local = temporary(cx, type);
      store(cx, local, words);
      cx.call(taskRuntime.deposit, [remote, address, local.address, sizeOf(type)]);
    };
    cx.choose(remote, deposit, () => store(cx, { ...place, remote: undefined }, words));
  } else words.forEach((word, i) => cx.emit('store', [cx.offset(place.address, 4 * i), word], access(place)));
}

export function copy(cx: Context, to: MemoryPlace, from: MemoryPlace): void {
  if (to.remote || from.remote) copyRemote(cx, to, from, cx.value(sizeOf(to.type)));
  else cx.emit('copy', [to.address, from.address, sizeOf(to.type)], alignmentOf(to.type));
}

export function copyRemote(cx: Context, to: MemoryPlace, from: MemoryPlace, bytes: Value): void {
  cx.call(taskRuntime.copy, [to.remote ?? 0, to.address, from.remote ?? 0, from.address, bytes]);
}

/** An address that is to outlive the knowledge of which tile it belongs to. */
export function localAddress(cx: Context, { address, remote }: MemoryPlace): Value {
  if (remote) cx.check(cx.binary('eq', remote, 0), 'remote');
  return address;
}

/** A home for a variable, or for any value of `type`. */
export function newPlace(cx: Context, type: Type, name: string, addressed: boolean): Place {
  if (addressed || type.volatile || isAggregate(type)) return temporary(cx, type, name);
  const place = registerPlace(type);
  place.words.forEach((word) => cx.forget(word));
  return place;
}
