// How parameters and results become words (ABI section 4).
//
// The order is: addresses for aggregate results, a transaction's `last_out`, the parameters, then their hidden
// words. An array without a size hides its bound. A safe pointer hides its base and size, so that C can take it.

import type { Parameter } from '../ir/ir';
import { isSafePointer } from '../sema/type-relations';
import { hasHiddenBound, sizeOf, type FunctionType, type Type } from '../sema/types';
import { isAggregate, wordCount } from './scalars';

/** A parameter's words are those in place, then those that are hidden. */
export function wordsInPlace(type: Type): number {
  return isAggregate(type) || isSafePointer(type) ? 1 : wordCount(type);
}

function hiddenWords(type: Type): number {
  return hasHiddenBound(type) ? 1 : isSafePointer(type) ? 2 : 0;
}

export function resultWords({ form, results }: FunctionType): number {
  return form === 'transaction' ? 1 : results.reduce((sum, type) => sum + (isAggregate(type) ? 0 : wordCount(type)), 0);
}

function leadingWords({ form, results }: FunctionType): number {
  return form === 'transaction' ? 1 : results.filter(isAggregate).length;
}

/** Puts each argument's words in order after the leading ones. */
export function packArguments<Word>(
  type: FunctionType,
  leading: readonly Word[],
  args: readonly (readonly Word[])[],
): Word[] {
  const inPlace = (words: readonly Word[], i: number): number =>
    i < type.parameters.length ? wordsInPlace(type.parameters[i]) : words.length;
  return [
    ...leading,
    ...args.flatMap((words, i) => words.slice(0, inPlace(words, i))),
    ...(type.variadic ? [] : args.flatMap((words, i) => words.slice(inPlace(words, i)))),
  ];
}

/** The reverse of `packArguments`. A variadic function has no hidden words, and gets `unknown` for each. */
export function unpackArguments<Word>(
  type: FunctionType,
  wordAt: (index: number) => Word,
  unknown: (parameter: Type) => Word[],
): { leading: Word[]; args: Word[][] } {
  let next = 0;
  const take = (length: number): Word[] => Array.from({ length }, () => wordAt(next++));
  const leading = take(leadingWords(type));
  const args = type.parameters.map((parameter) => take(wordsInPlace(parameter)));
  type.parameters.forEach((parameter, i) => {
    if (hiddenWords(parameter)) args[i].push(...(type.variadic ? unknown(parameter) : take(hiddenWords(parameter))));
  });
  return { leading, args };
}

export function irParameters(type: FunctionType, names: readonly string[]): Parameter[] {
  const plain = (name: string): Parameter => ({ name, exclusive: false });
  const leading = Array.from({ length: leadingWords(type) }, () =>
    plain(type.form === 'transaction' ? 'last_out' : 'result'),
  );
  const args = type.parameters.map((parameter, i) => {
    const exclusive =
      parameter.kind === 'reference' || (parameter.kind === 'pointer' && parameter.safety === 'restrict');
    const validBytes = parameter.kind === 'reference' && !parameter.nullable ? sizeOf(parameter.target) : undefined;
    const rest = hasHiddenBound(parameter) ? ['bound'] : isSafePointer(parameter) ? ['base', 'size'] : ['high'];
    const count = wordsInPlace(parameter) + hiddenWords(parameter);
    return [
      { name: names[i], exclusive, validBytes },
      ...rest.slice(0, count - 1).map((suffix) => plain(`${names[i]}.${suffix}`)),
    ];
  });
  return packArguments(type, leading, args);
}
