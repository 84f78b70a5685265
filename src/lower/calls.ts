// Calls, and the places of their results.

import type { Expression } from '../sema/tree';
import { packArguments, resultWords } from './abi';
import { argumentsOf } from './arguments';
import { lowerBuiltin } from './builtins';
import type { Context } from './context';
import { lowerMethodCall } from './interface-client';
import { calleeName, lowerLibraryCall } from './library-calls';
import { registerPlace, store, temporary, type Place } from './places';
import { isAggregate, wordCount } from './scalars';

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
  const lastOut = type.form === 'transaction' ? cx.around.lastOut : undefined;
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
