// A function's entry and exit: binding its parameters, and returning its results.

import type { Value } from '../ir/ir';
import { createFunction, parameter, undefinedValue, type FunctionHeader } from '../ir/nodes';
import type { Expression, FunctionDefinition, FunctionSymbol, Variable } from '../sema/tree';
import { isComplete } from '../sema/type-relations';
import { dimensionsOf, type FunctionType, type Type } from '../sema/types';
import { irParameters, resultWords, unpackArguments } from './abi';
import { Context } from './context';
import { valueOf } from './expressions';
import { memoryOf } from './lvalues';
import type { ModuleBuilder } from './module';
import { copy, newPlace, store } from './places';
import { isAggregate, type Words } from './scalars';
import { usageOf } from './usage';

export function headerOf(symbol: FunctionSymbol, definition: FunctionDefinition): FunctionHeader {
  const { name, linkage, type, inlining, stackWords } = symbol;
  const isLibrary = inlining !== 'default' && inlining !== 'never' && definition.span.file.system;
  return {
    name,
    // A call that is not inlined may still use an inline definition (A.10.2), so none needs an external one.
    linkage: linkage === 'inline' && !definition.span.file.system ? 'internal' : linkage,
    span: definition.span,
    parameters: irParameters(
      type,
      definition.parameters.map((variable) => variable.name),
    ),
    results: resultWords(type),
    variadic: type.variadic,
    inlining: isLibrary ? 'library' : inlining,
    stackWords,
  };
}

/** Makes a function of the compiler's own from `body`, which gets the parameters and gives the results. */
export function defineHelper(
  module: ModuleBuilder,
  header: Omit<FunctionHeader, 'linkage'>,
  addressed: Set<Variable>,
  body: (cx: Context, parameters: Words) => Words | void,
): string {
  const cx = new Context(module, createFunction({ ...header, linkage: 'internal' }), addressed);
  const results = cx.scoped(() =>
    body(
      cx,
      header.parameters.map((_, i) => parameter(cx.fn, i)),
    ),
  );
  cx.terminate('return', results ?? [], undefined);
  cx.finish();
  return header.name;
}

/** Makes a function from the source's; `body` lowers its statements. */
export function defineFunction(
  module: ModuleBuilder,
  header: FunctionHeader,
  { name, type, definition }: FunctionSymbol,
  body: (cx: Context) => void,
): void {
  const cx = new Context(module, createFunction(header), usageOf(definition!.body).addressed);
  const { leading, args } = receiveArguments(cx, type, (i) => parameter(cx.fn, i));
  const lastOut = type.form === 'transaction' ? new Map() : undefined;
  if (lastOut) cx.write(lastOut, leading[0]);

  const leave = (values: readonly Expression[]): void => {
    const destinations = [...leading];
    const words = values.flatMap((value) => {
      if (!isAggregate(value.type)) return valueOf(cx, value);
      copy(cx, { kind: 'memory', type: value.type, address: destinations.shift()! }, memoryOf(cx, value));
      return [];
    });
    if (lastOut) words.push(cx.read(lastOut));
    while (words.length < header.results) words.push(name === 'main' ? cx.value(0) : undefinedValue(cx.fn));
    cx.unwind(0);
    cx.terminate('return', words, undefined);
  };
  cx.around = { return: leave, lastOut };
  cx.scoped(() => {
    bindParameters(cx, definition!.parameters, args);
    body(cx);
    const { span } = definition!.body;
    cx.span = { ...span, start: Math.max(span.start, span.end - 1) };
    leave([]);
  });
  cx.finish();
}

export function receiveArguments(
  cx: Context,
  type: FunctionType,
  wordAt: (index: number) => Value,
): { leading: Words; args: Words[] } {
  const unbounded = (hiding: Type): Words => (hiding.kind === 'pointer' ? [cx.value(0), cx.value(-1)] : [cx.value(-1)]);
  return unpackArguments(type, wordAt, unbounded);
}

export function bindParameters(cx: Context, parameters: readonly Variable[], args: readonly Words[]): void {
  parameters.forEach((variable, i) => {
    const { type } = variable;
    const [address, bound] = args[i];
    if (type.kind === 'reference') {
      const { target, nullable } = type;
      const [length, ...rows] = dimensionsOf(target).map(({ length, lengthParameter }) =>
        lengthParameter !== undefined ? args[lengthParameter][0] : length === undefined ? bound : cx.value(length),
      );
      const varies = target.kind === 'array' && !isComplete(target.element);
      cx.places.set(variable, {
        kind: 'memory',
        type: target,
        address,
        length,
        rows: varies ? rows : undefined,
        nullable,
      });
      return;
    }
    const place = newPlace(cx, type, variable.name, cx.addressed.has(variable));
    cx.places.set(variable, place);
    if (place.kind === 'memory' && isAggregate(type)) copy(cx, place, { kind: 'memory', type, address });
    else store(cx, place, args[i]);
  });
}
