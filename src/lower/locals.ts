// Automatic variables: giving each a place, its first value, and any resources that it owns.

import type { Expression, Initializer, Variable } from '../sema/tree';
import { alignmentOf, innermost, sizeOf, type Type } from '../sema/types';
import { declareChannel } from './channel-ends';
import { declareConnection } from './connection';
import type { Context } from './context';
import { constantImage } from './data';
import { valueOf } from './expressions';
import { inMemory, memoryOf, placeOrNull } from './lvalues';
import { holdsResources } from './module';
import { byteSize, copy, load, newPlace, part, store, type MemoryPlace, type Place } from './places';
import { allocateTimers } from './resources';
import { isAggregate } from './scalars';
import { isChannelType, isConnectionType } from './sharing';
import { linkSizedArray } from './static-parameters';

/** With more constant values than this, copying an image is smaller than storing each. */
const mostStores = 6;

export const ownsResources = (type: Type): boolean => holdsResources(type) || innermost(type).kind === 'interface';

const isMovable = (type: Type): boolean => type.kind === 'pointer' && type.safety === 'movable';

export function declare(cx: Context, variable: Variable, initializer?: Initializer): void {
  const { type, name } = variable;
  const element = innermost(type);
  if (type.kind === 'reference') {
    const { value } = initializer![0];
    const referent = type.nullable ? inMemory(cx, placeOrNull(cx, value)) : memoryOf(cx, value);
    cx.places.set(variable, referent);
  } else if (isChannelType(type)) declareChannel(cx, variable);
  else if (isConnectionType(type)) declareConnection(cx, variable);
  else {
    const place =
      type.kind === 'array' && type.lengthExpression
        ? linkSizedArray(cx, name, type, type.lengthExpression)
        : newPlace(cx, type, name, cx.addressed.has(variable));
    cx.places.set(variable, place);
    if (initializer) cx.scoped(() => initialise(cx, place, initializer));
    else if (element.kind === 'pointer' && element.safety !== 'unsafe') initialise(cx, place, []);
    if (holdsResources(type)) allocateTimers(cx, variable, place);
    if (isMovable(type)) checkReturned(cx, variable, place, initializer?.[0]?.value);
    else if (place.kind === 'memory')
      for (const { offset, value } of initializer ?? [])
        if (isMovable(value.type)) checkReturned(cx, variable, part(cx, place, value.type, offset), value);
  }
}

/** A movable pointer must end its scope with what it had at the start. If that was moved to it, it may pass it on. */
function checkReturned(cx: Context, { span }: Variable, place: Place, initial: Expression | undefined): void {
  const first = new Map();
  cx.write(first, load(cx, place)[0]);
  const isHome = !initial || !isMoved(initial);
  cx.defer(() => {
    cx.span = span;
    const [last] = load(cx, place);
    const same = cx.binary('eq', last, cx.read(first));
    cx.check(isHome ? same : cx.binary('or', same, cx.binary('eq', last, 0)), 'moved');
  });
}

function isMoved(value: Expression): boolean {
  if (value.kind === 'conditional') return isMoved(value.whenTrue) || isMoved(value.whenFalse);
  return value.kind === 'convert' ? isMoved(value.operand) : ['move', 'call', 'methodCall'].includes(value.kind);
}

function initialise(cx: Context, place: Place, initializer: Initializer): void {
  if (place.kind === 'memory' && (isAggregate(place.type) || !initializer.length))
    return initialiseMemory(cx, place, initializer);
  const words = initializer.length ? valueOf(cx, initializer[0].value) : load(cx, place).map(() => cx.value(0));
  store(cx, place, words);
}

function initialiseMemory(cx: Context, place: MemoryPlace, initializer: Initializer): void {
  const size = sizeOf(place.type);
  const isConstant = ({ value }: Initializer[number]): boolean =>
    ['integer', 'floating', 'string'].includes(value.kind);
  const constants = initializer.filter(isConstant);
  const useImage = constants.length > mostStores || constants.some(({ value }) => value.kind === 'string');
  const stored = useImage ? initializer.filter((item) => !isConstant(item)) : initializer;
  const wholeWords = (bytes: number): number => Math.ceil(bytes / 4) * 4;

  let filled = 0;
  if (useImage) {
    const last = constants[constants.length - 1];
    filled = wholeWords(Math.min(size, last.offset + sizeOf(last.value.type)));
    const image = constantImage(cx.module, constants, filled).bytes;
    const name = cx.module.constantData(cx.module.freshName('.Linitial'), image);
    cx.emit('copy', [place.address, cx.symbol(name), filled], 4);
  } else {
    for (const { offset, value } of stored) if (offset === filled) filled += sizeOf(value.type);
    if (filled < size) filled -= filled % 4;
  }
  if (place.length) cx.emit('clear', [place.address, byteSize(cx, place)], alignmentOf(place.type));
  else if (filled < size) cx.emit('clear', [cx.offset(place.address, filled), wholeWords(size) - filled], 4);

  for (const { offset, value } of stored) {
    const target = part(cx, place, value.type, offset);
    if (isAggregate(value.type)) copy(cx, target, memoryOf(cx, value));
    else store(cx, target, valueOf(cx, value));
  }
}
