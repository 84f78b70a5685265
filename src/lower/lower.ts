// Lowers a checked unit to an IR module. SSA form is built directly from the typed tree.

import type { Module } from '../ir/ir';
import type { FunctionDefinition, FunctionSymbol, Unit } from '../sema/tree';
import { Refusal, workingOn, type Report } from '../source/diagnostic';
import type { Span } from '../source/span';
import { lowerGlobal } from './data';
import { defineFunction, headerOf } from './functions';
import { ModuleBuilder } from './module';
import { lowerEnablingMode } from './select-function';
import { lowerStatement } from './statements';
import { lowerTaskForm } from './task';
import { lowerPlacedMain, placedPar } from './tiles';

/** The module is of no use if an error was reported. */
export function lower(unit: Unit, report: Report): Module {
  const module = new ModuleBuilder(unit, report);
  const attempt = ({ span }: { span: Span }, step: () => void): void => {
    try {
      workingOn(span, step);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      report(thrown.diagnostic);
    }
  };
  for (const variable of unit.variables) if (variable.defined) attempt(variable, () => lowerGlobal(module, variable));
  for (const symbol of unit.functions)
    if (symbol.definition) attempt(symbol, () => lowerFunction(module, symbol, symbol.definition!));
  return module.finish();
}

function lowerFunction(module: ModuleBuilder, symbol: FunctionSymbol, definition: FunctionDefinition): void {
  const placed = placedPar(definition.body);
  if (placed) return lowerPlacedMain(module, symbol, placed);
  module.mention(symbol);
  const header = headerOf(symbol, definition);
  const enablingMode = symbol.type.form === 'select' ? lowerEnablingMode(module, symbol, header) : {};
  defineFunction(module, { ...header, ...enablingMode }, symbol, (cx) => lowerStatement(cx, definition.body));
  if (symbol.task !== 'plain') lowerTaskForm(module, symbol, header);
}
