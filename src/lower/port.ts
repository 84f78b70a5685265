// Input and output on ports and timers.

import type { Value } from '../ir/ir';
import type { Expression, Input, Output } from '../sema/tree';
import { unsignedType } from '../sema/types';
import type { Context } from './context';
import { convert } from './conversions';
import { unsignedOf } from './expressions';
import { placeOf } from './lvalues';
import { load, store, type Place } from './places';
import { controls } from './resources';

function storeWord(cx: Context, place: Place | undefined, word: Value): void {
  if (place) store(cx, place, convert(cx, [word], unsignedType, place.type));
}

const loadWord = (cx: Context, place: Place): Value => convert(cx, load(cx, place), place.type, unsignedType)[0];
const optionalPlace = (cx: Context, target: Expression | undefined): Place | undefined => target && placeOf(cx, target);

/** Tells the resource when its next input is to be ready. A `select` does this before it waits. */
export function preparePortInput(cx: Context, { resource, time, condition, span }: Input, port: Value): void {
  const when = time && unsignedOf(cx, time);
  const compared = condition && unsignedOf(cx, condition.value);
  cx.span = span;
  const lasting = resource.type.kind === 'resource' && !resource.type.buffered;
  if (compared) cx.emit('machine', [port, compared], { operation: 'setd', lasting });
  cx.emit('machine', [port, controls[condition?.test ?? 'unconditional']], { operation: 'setc', lasting });
  if (when) cx.machine('setpt', [port, when]);
}

export function finishPortInput(cx: Context, input: Input, port: Value): void {
  const place = optionalPlace(cx, input.destination.target);
  const stampPlace = optionalPlace(cx, input.timestamp?.target);
  cx.span = input.span;
  const data = input.shift
    ? cx.machine('inshr', [port, loadWord(cx, place!)], input.endpoint)
    : cx.machine('in', [port], input.endpoint);
  // At once, before a later transfer overwrites it.
  if (stampPlace) storeWord(cx, stampPlace, cx.machine('getts', [port]));
  storeWord(cx, place, data);
}

export function portOutput(cx: Context, { time, shift, value, timestamp, endpoint, span }: Output, port: Value): void {
  const when = time && unsignedOf(cx, time);
  const shifted = shift ? placeOf(cx, value) : undefined;
  const data = shifted ? loadWord(cx, shifted) : unsignedOf(cx, value);
  const stampPlace = optionalPlace(cx, timestamp);
  cx.span = span;
  if (when) cx.machine('setpt', [port, when]);
  storeWord(cx, shifted, cx.machine(shift ? 'outshr' : 'out', [port, data], endpoint));
  if (!stampPlace) return;
  cx.machine('syncr', [port]);
  storeWord(cx, stampPlace, cx.machine('getts', [port]));
}
