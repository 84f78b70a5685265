// Input and output on channels. An object travels as bytes, from its highest address down (ABI section 11).

import type { Value } from '../ir/ir';
import type { Input, Output } from '../sema/tree';
import { alignmentOf, sizeOf, unsignedType, type Type } from '../sema/types';
import type { Context } from './context';
import { valueOf } from './expressions';
import { memoryOf, placeOf } from './lvalues';
import { byteSize, load, part, store, type MemoryPlace } from './places';
import { extend, isAggregate, isSigned, wordCount, type Words } from './scalars';
import { framed } from './transaction';

const byteType: Type = { kind: 'integer', rank: 'char', signed: false };

function sendScalar(cx: Context, end: Value, words: Words, size: number, endpoint?: string): void {
  const pieces = size < 4 ? Array.from({ length: size }, (_, i) => cx.binary('shr', words[0], 8 * i)) : words;
  pieces
    .toReversed()
    .forEach((piece, i) => cx.machine(size < 4 ? 'outt' : 'out', [end, piece], i ? undefined : endpoint));
}

function receiveScalar(cx: Context, end: Value, type: Type, endpoint?: string): Words {
  const size = sizeOf(type);
  const first = cx.machine(size < 4 ? 'int' : 'in', [end], endpoint);
  if (size >= 4)
    return [first, ...Array.from({ length: wordCount(type) - 1 }, () => cx.machine('in', [end]))].reverse();
  const word = size === 1 ? first : cx.binary('or', cx.binary('shl', first, 8), cx.machine('int', [end]));
  return [isSigned(type) ? extend(cx, word, type) : word];
}

/** Visits an aggregate backwards, by words if it is aligned for them and otherwise by bytes. */
function forEachPiece(cx: Context, object: MemoryPlace, visit: (piece: MemoryPlace) => void): void {
  const type = alignmentOf(object.type) === 4 ? unsignedType : byteType;
  const count = cx.binary('shr', byteSize(cx, object), Math.log2(sizeOf(type)));
  const last = cx.binary('sub', count, 1);
  cx.repeat(count, (index) => visit(part(cx, object, type, cx.scale(cx.binary('sub', last, index), sizeOf(type)))));
}

function communicate(cx: Context, { resource, kind, span }: Input | Output, end: Value, transfer: () => void): void {
  cx.span = span;
  if (resource.type.kind === 'resource' && resource.type.streaming) transfer();
  else framed(cx, end, kind === 'input' ? 'in' : 'out', transfer);
}

export function channelOutput(cx: Context, output: Output, end: Value): void {
  const { value, endpoint } = output;
  if (!isAggregate(value.type)) {
    const words = valueOf(cx, value);
    return communicate(cx, output, end, () => sendScalar(cx, end, words, sizeOf(value.type), endpoint));
  }
  const object = memoryOf(cx, value);
  communicate(cx, output, end, () =>
    forEachPiece(cx, object, (piece) => sendScalar(cx, end, load(cx, piece), sizeOf(piece.type), endpoint)),
  );
}

export function channelInput(cx: Context, input: Input, end: Value): void {
  const { destination, endpoint } = input;
  const type = destination.type.kind === 'void' ? unsignedType : destination.type;
  const place = destination.target && placeOf(cx, destination.target);
  const receive = (into: Type): Words => receiveScalar(cx, end, into, endpoint);
  communicate(cx, input, end, () => {
    if (!isAggregate(type)) {
      const words = receive(type);
      if (place) store(cx, place, words);
    } else if (place?.kind === 'memory') forEachPiece(cx, place, (piece) => store(cx, piece, receive(piece.type)));
    else cx.repeat(sizeOf(type), () => receive(byteType));
  });
}
