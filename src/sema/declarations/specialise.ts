// Copies of a function for the values of its `static const` parameters.
//
// Such a parameter is passed like any other, and the linker sizes the arrays that depend on it; so one definition
// usually serves all callers, in any file. But where the parameter must be a true constant, as in the bound of a
// replicated `par`, the body is analysed again for each set of values that this file passes, and only those are kept.

import type { Context } from '../context';
import { limits } from '../limits';
import { declarationErrors as errors } from '../messages/declarations';
import type { Call, FunctionSymbol } from '../tree';

export function specialise(context: Context): void {
  const { generics, staticCalls } = context;
  spreadToCallers(context);
  const copies = new Map<string, FunctionSymbol>();
  const copied = new Set<FunctionSymbol>();
  // Analysing a copy adds its calls to the list.
  for (const { call, caller } of staticCalls) {
    const { callee } = call;
    const generic = generics.get(callee);
    if (!generic?.need || generics.get(caller)?.need) continue;
    const values = staticArguments(call);
    const name = [callee.name, ...values.map((value) => String(value).replace('-', 'm'))].join('.');
    let copy = copies.get(name);
    if (!copy) {
      if (copies.size === limits.specialisations) return context.report(errors.tooManySpecialisations(call.span));
      // The linker knows a function that has been copied by the names of its copies.
      const inlining = callee.linkage === 'external' ? 'never' : callee.inlining;
      copy = { ...callee, name, copyOf: callee.name, inlining, linkage: 'internal', definition: undefined };
      copies.set(name, copy);
      copied.add(callee);
      context.functions.push(copy);
      generic.define(copy, values);
    }
    call.callee = copy;
  }
  for (const [symbol, { need }] of generics) {
    if (!need) continue;
    symbol.definition = undefined;
    if (symbol.linkage === 'external' && !copied.has(symbol)) context.report(errors.uncalledGeneric(need, symbol.name));
  }
}

/** A function that passes on its own parameter must be copied if its callee must. */
function spreadToCallers({ generics, staticCalls }: Context): void {
  const passers = new Map<FunctionSymbol, typeof staticCalls>();
  for (const use of staticCalls) {
    if (!staticArguments(use.call).includes(undefined)) continue;
    const uses = passers.get(use.call.callee) ?? [];
    passers.set(use.call.callee, uses);
    uses.push(use);
  }
  const needy = [...generics].filter(([, { need }]) => need).map(([symbol]) => symbol);
  for (const callee of needy) {
    for (const { call, caller } of passers.get(callee) ?? []) {
      const generic = generics.get(caller);
      if (!generic || generic.need) continue;
      generic.need = call.span;
      needy.push(caller);
    }
  }
}

function staticArguments({ callee, args }: Call): (bigint | undefined)[] {
  return (callee.type.staticParameters ?? []).map((position) => {
    const argument = args[position];
    return argument.kind === 'integer' ? argument.value : undefined;
  });
}
