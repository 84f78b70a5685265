// Evaluates the arguments of a call, and checks what only the run can tell of them.

import type { Value } from '../ir/ir';
import type { Expression } from '../sema/tree';
import { isReadOnly, isResource, isUnsafeResource, referent } from '../sema/type-relations';
import { dimensionsOf, hasHiddenBound, type FunctionType, type Type } from '../sema/types';
import type { Context } from './context';
import { valueOf } from './expressions';
import { inMemory, memoryOf, placeOf, placeOrNull, trapUnless } from './lvalues';
import { checkApart, divideArrays, placeClaim, type Claim, type RestrictedArgument } from './overlap';
import { copy, lengthOf, localAddress, rowLengths, temporary, type MemoryPlace } from './places';
import { isAggregate, type Words } from './scalars';

/** Each argument's words, hidden ones included. */
export function argumentsOf(cx: Context, type: FunctionType, args: readonly Expression[]): Words[] {
  const referents = new Map<number, MemoryPlace>();
  const [objects, resources]: Claim[][] = [[], []];
  const pointers: RestrictedArgument[] = [];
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
      const shareable = isResource(parameter, 'tile') || isUnsafeResource(parameter);
      resources.push({ expression: argument, start: id, size: cx.value(1), readOnly: shareable || !!parameter.const });
      return [id];
    }
    if (isAggregate(parameter)) return [byValue(cx, memoryOf(cx, argument))];
    const value = valueOf(cx, argument);
    if (parameter.kind === 'pointer' && parameter.safety === 'restrict')
      pointers.push({ expression: argument, words: value, readOnly: isReadOnly(parameter.target) });
    return value;
  });
  referents.forEach((place, i) => checkLengths(cx, args[i], place, referent(type.parameters[i]), words));
  checkApart(cx, [...objects, ...divideArrays(cx, pointers)]);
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
  if ('nullable' in type && type.nullable) trapUnless(cx, expression, 'null', () => id);
  return id;
}

/** An array must be at least as long as its parameter, and its rows exactly as long. */
function checkLengths(cx: Context, argument: Expression, place: MemoryPlace, target: Type, args: Words[]): void {
  if (place.type.kind !== 'array') return;
  dimensionsOf(target).forEach(({ length, lengthParameter }, depth) => {
    const needed = lengthParameter === undefined ? length : args[lengthParameter][0];
    if (needed === undefined) return;
    trapUnless(cx, argument, 'length', () => {
      const fits = depth
        ? cx.binary('eq', needed, rowLengths(cx, place)[depth - 1])
        : cx.binary('leu', needed, lengthOf(cx, place));
      return place.nullable && fits !== cx.value(1) ? cx.binary('or', fits, cx.binary('eq', place.address, 0)) : fits;
    });
  });
}
