// Calls: evaluating and checking the arguments, and taking the results.

import type { Value } from '../ir/ir';
import type { Expression } from '../sema/tree';
import { hasHiddenBound, innermost, type FunctionType, type Type } from '../sema/types';
import { packArguments, resultWords } from './abi';
import { lowerBuiltin } from './builtins';
import type { Context } from './context';
import { valueOf } from './expressions';
import { lowerMethodCall } from './interface-client';
import { calleeName, lowerLibraryCall } from './library-calls';
import { inMemory, memoryOf, placeOf, placeOrNull, require } from './lvalues';
import { checkApart, placeClaim, type Claim } from './overlap';
import { copy, lengthOf, localAddress, registerPlace, store, temporary, type MemoryPlace, type Place } from './places';
import { isAggregate, wordCount, type Words } from './scalars';
import { lastOutOf } from './transaction';

/** Lowers anything that has results, and gives a place for each. */
export function lowerCall(cx: Context, expression: Expression): Place[] {
  if (expression.kind === 'builtin') return lowerBuiltin(cx, expression);
  if (expression.kind === 'methodCall') return lowerMethodCall(cx, expression);
  if (expression.kind !== 'call') throw new Error(`a ${expression.kind} is not a call`);
  const special = lowerLibraryCall(cx, expression);
  if (special) return special;
  const { type } = expression.callee;
  const args = argumentsOf(cx, type, expression.args);
  const results = type.results.map((result) => (isAggregate(result) ? temporary(cx, result) : registerPlace(result)));
  const lastOut = type.form === 'transaction' ? lastOutOf(cx, expression.span) : undefined;
  const leading = lastOut
    ? [cx.read(lastOut)]
    : results.flatMap((place) => (place.kind === 'memory' ? place.address : []));
  cx.span = expression.span;
  const words = cx.call(calleeName(cx, expression), packArguments(type, leading, args), resultWords(type), {
    stackWords: expression.stackWords ?? (expression.callee.definition ? undefined : expression.callee.stackWords),
    label: expression.timingLabel,
  });
  if (lastOut) cx.write(lastOut, words[0]);
  for (const place of results) if (place.kind === 'register') store(cx, place, words.splice(0, wordCount(place.type)));
  return results;
}

/** Each argument's words, hidden ones included. */
export function argumentsOf(cx: Context, type: FunctionType, args: readonly Expression[]): Words[] {
  const referents = new Map<number, MemoryPlace>();
  const [objects, resources]: Claim[][] = [[], []];
  const words = args.map((argument, i) => {
    const parameter: Type = type.parameters[i] ?? argument.type;
    if (parameter.kind === 'reference') {
      const place = inMemory(cx, parameter.nullable ? placeOrNull(cx, argument) : placeOf(cx, argument));
      referents.set(i, place);
      objects.push(placeClaim(cx, argument, place, parameter.target));
      const address = localAddress(cx, place);
      return hasHiddenBound(parameter) ? [address, lengthOf(cx, place)] : [address];
    }
    if (parameter.kind === 'resource' || parameter.kind === 'interface') {
      const [id] = parameter.nullable ? valueOf(cx, argument) : [resourceOf(cx, argument)];
      const shareable = parameter.kind === 'resource' && (parameter.resource === 'tile' || !!parameter.unsafe);
      resources.push({ expression: argument, start: id, size: cx.value(1), readOnly: shareable || !!parameter.const });
      return [id];
    }
    if (isAggregate(parameter)) return [byValue(cx, memoryOf(cx, argument))];
    const value = valueOf(cx, argument);
    if (parameter.kind === 'pointer' && parameter.safety === 'restrict')
      objects.push({
        expression: argument,
        start: value[1],
        size: value[2],
        readOnly: !!innermost(parameter.target).const,
      });
    return value;
  });
  referents.forEach((place, i) => checkLength(cx, args[i], place, type.parameters[i], words));
  checkApart(cx, objects);
  checkApart(cx, resources);
  return words;
}

/** The callee makes the copy, unless it could not reach the original. */
function byValue(cx: Context, object: MemoryPlace): Value {
  if (!object.remote) return object.address;
  const local = temporary(cx, object.type);
  copy(cx, local, object);
  return local.address;
}

/** The identifier of a resource, which must not be null. */
export function resourceOf(cx: Context, expression: Expression): Value {
  const [id] = valueOf(cx, expression);
  const { type } = expression;
  if ('nullable' in type && type.nullable) require(cx, expression, 'null', () => id);
  return id;
}

function checkLength(cx: Context, argument: Expression, place: MemoryPlace, parameter: Type, args: Words[]): void {
  if (parameter.kind !== 'reference' || parameter.target.kind !== 'array' || argument.kind === 'null') return;
  const { length, lengthParameter } = parameter.target;
  const needed = lengthParameter === undefined ? length : args[lengthParameter][0];
  if (needed === undefined) return;
  require(cx, argument, 'length', () => {
    const enough = cx.binary('leu', needed, lengthOf(cx, place));
    return place.nullable ? cx.binary('or', enough, cx.binary('eq', place.address, 0)) : enough;
  });
}
