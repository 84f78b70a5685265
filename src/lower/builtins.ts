// The `__builtin_` functions. Most are the IR operation of the same name.

import { variadics } from '../ir/nodes';
import type { Expression } from '../sema/tree';
import { sizeOf, unsignedType, type Type } from '../sema/types';
import type { Context } from './context';
import { valueOf, wordOf } from './expressions';
import { memoryOf, placeOf } from './lvalues';
import { lengthOf, load, registerPlace, store, type Place } from './places';
import { switchOn } from './resources';
import { isAggregate, wordCount, type Words } from './scalars';

type Builtin = Extract<Expression, { kind: 'builtin' }>;

export function lowerBuiltin(cx: Context, builtin: Builtin): Place[] {
  if (builtin.name === 'va_arg') return [nextVariadic(cx, builtin.args[0], builtin.type)];
  if (builtin.name === 'reconfigure_port') return [reconfigurePort(cx, builtin)];
  return resultsOf(cx, builtin).map((word) => {
    const place = registerPlace(unsignedType);
    store(cx, place, [word]);
    return place;
  });
}

function resultsOf(cx: Context, { name, args, span }: Builtin): Words {
  const operands = (): Words => {
    const words = args.map((argument) => wordOf(cx, argument));
    cx.span = span;
    return words;
  };
  switch (name) {
    case 'word':
    case 'expect':
      return operands().slice(0, 1);
    case 'bitrev':
    case 'byterev':
    case 'bswap32':
    case 'clz':
    case 'mkmsk':
      return [cx.unary(name === 'bswap32' ? 'byterev' : name, operands()[0])];
    case 'sext':
    case 'zext':
      return [cx.emit(name, operands(), undefined)];
    case 'ladd':
    case 'lsub':
    case 'lmul':
    case 'maccu':
    case 'maccs':
    case 'ldivu':
    case 'crc32':
    case 'crc8':
      return cx.wide(name, ...operands());
    case 'trap':
    case 'unreachable':
      cx.span = span;
      if (name === 'trap') cx.check(cx.value(0), 'trap');
      cx.terminate('unreachable', [], undefined);
      return [];
    case 'length':
      return [lengthOf(cx, memoryOf(cx, args[0]))];
    case 'va_start':
    case 'va_copy':
      store(cx, placeOf(cx, args[0]), name === 'va_copy' ? valueOf(cx, args[1]) : [variadics(cx.fn)]);
      return [];
    case 'reconfigure_port':
    case 'va_arg':
    case 'va_end':
      return [];
    default:
      return cx.results(cx.emit('machine', operands(), { operation: name }));
  }
}

/** Each argument fills whole words, little-endian, and a structure is passed by address. */
function nextVariadic(cx: Context, list: Expression, type: Type): Place {
  const cursor = placeOf(cx, list);
  const [address] = load(cx, cursor);
  store(cx, cursor, [cx.offset(address, isAggregate(type) ? sizeOf(unsignedType) : 4 * wordCount(type))]);
  return { kind: 'memory', type, address: isAggregate(type) ? cx.loadWord(address) : address };
}

function reconfigurePort(cx: Context, { args: [pointer], type, span }: Builtin): Place {
  const result = registerPlace(type);
  const words = valueOf(cx, pointer);
  store(cx, result, words);
  cx.span = span;
  cx.check(words[0], 'pointerBounds');
  if (type.kind === 'pointer' && type.target.kind === 'resource') switchOn(cx, cx.loadWord(words[0]), type.target);
  return result;
}
