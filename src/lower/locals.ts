// Automatic variables: giving each a place, its first value, and any resources that it owns.

import type { SsaVariable } from '../ir/variables';
import { isHandedOver } from '../sema/expressions/pointers';
import type { Expression, Initializer, Variable } from '../sema/tree';
import { findPart, hasTwoEnds, isMovablePointer, isSafePointer } from '../sema/type-relations';
import { alignmentOf, sizeOf, type Type } from '../sema/types';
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

export function declare(cx: Context, variable: Variable, initializer?: Initializer): void {
  const { type } = variable;
  if (type.kind === 'reference') return bindReference(cx, variable, type, initializer![0].value);
  reserve(cx, variable, !initializer);
  if (initializer) cx.scoped(() => initialise(cx, cx.places.get(variable)!, initializer));
  for (const pointer of ownersIn(cx, variable, initializer))
    checkReturned(cx, variable, pointer, markHome(cx, pointer, new Map()));
}

/**
 * Declares a variable that stands directly in a case of a `switch`. Its scope takes in the later cases, so what must
 * hold on every path is set up now, before the jump. The result emits the rest, where the declaration stands.
 */
export function declareInCase(cx: Context, variable: Variable, initializer: Initializer | undefined): () => void {
  const { type } = variable;
  if (!holdsResources(type) && !hasTwoEnds(type) && !findPart(type, isSafePointer))
    return () => declare(cx, variable, initializer);
  reserve(cx, variable, true);
  const owners = ownersIn(cx, variable, initializer);
  const homes = owners.map((pointer) => markHome(cx, pointer, new Map()));
  owners.forEach((pointer, i) => checkReturned(cx, variable, pointer, homes[i]));
  return () => {
    if (initializer) cx.scoped(() => initialise(cx, cx.places.get(variable)!, initializer));
    owners.forEach((pointer, i) => markHome(cx, pointer, homes[i]));
  };
}

function bindReference(
  cx: Context,
  variable: Variable,
  { target, nullable }: Extract<Type, { kind: 'reference' }>,
  value: Expression,
): void {
  const referent = nullable ? inMemory(cx, placeOrNull(cx, value)) : memoryOf(cx, value);
  // An array keeps its own length.
  cx.places.set(variable, referent.type.kind === 'array' ? referent : { ...referent, type: target });
}

/** Gives a variable its place and its resources. If it is `unset`, its safe pointers are made null. */
function reserve(cx: Context, variable: Variable, unset: boolean): void {
  const { type, name } = variable;
  if (isChannelType(type)) return declareChannel(cx, variable);
  if (isConnectionType(type)) return declareConnection(cx, variable);
  const place =
    type.kind === 'array' && type.lengthExpression
      ? linkSizedArray(cx, name, type, type.lengthExpression)
      : newPlace(cx, type, name, cx.addressed.has(variable));
  cx.places.set(variable, place);
  if (unset && findPart(type, isSafePointer)) initialise(cx, place, []);
  if (holdsResources(type)) allocateTimers(cx, variable, place);
}

/** The result of an interface's case is like a local variable, except that a movable pointer leaves with it. */
export const declareResult = (cx: Context, variable: Variable): void => reserve(cx, variable, true);

/** A movable pointer in a local variable. If its first value was `moved` to it, it may pass that on. */
interface Owner {
  readonly place: Place;
  readonly moved: boolean;
}

function ownersIn(cx: Context, variable: Variable, initializer: Initializer = []): Owner[] {
  const place = cx.places.get(variable)!;
  if (isMovablePointer(variable.type)) return [{ place, moved: initializer.some(({ value }) => isMoved(value)) }];
  if (place.kind === 'register') return [];
  return initializer
    .filter(({ value }) => isMovablePointer(value.type))
    .map(({ offset, value }) => ({ place: part(cx, place, value.type, offset), moved: isMoved(value) }));
}

function markHome(cx: Context, { place }: Owner, home: SsaVariable): SsaVariable {
  cx.write(home, load(cx, place)[0]);
  return home;
}

/** A movable pointer must end its scope with what it had at the start. */
function checkReturned(cx: Context, { span }: Variable, { place, moved }: Owner, home: SsaVariable): void {
  cx.defer(() => {
    cx.span = span;
    const [last] = load(cx, place);
    const same = cx.binary('eq', last, cx.read(home));
    cx.check(moved ? cx.binary('or', same, cx.binary('eq', last, 0)) : same, 'moved');
  });
}

function isMoved(value: Expression): boolean {
  if (value.kind === 'conditional') return isMoved(value.whenTrue) || isMoved(value.whenFalse);
  return value.kind === 'convert' ? isMoved(value.operand) : isHandedOver(value);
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
