// The code generator: a module of IR goes in, and assembly statements that follow the XS1 ABI come out.

import { binary, comment, label, quoted, quotedText, type Sink } from '../asm/statement';
import type { IrFunction, Module } from '../ir/ir';
import { workingOn } from '../source/diagnostic';
import { type Compiled, compileFunction } from './compile';
import { declare, writeConstructor, writeGlobal } from './emit/data';
import { endLabel, writeDebugInformation } from './emit/dwarf';
import { FunctionWriter } from './emit/function';
import { Output } from './emit/output';
import { writeLinkSets, writeNeeds } from './emit/resources';
import type { CodeOptions } from './options';
import type { RegisterSet } from './registers';
import type { Symbols } from './select/recipes';

/** Leaves the module as it is. Throws a `Refusal` for what XS1 cannot do, such as an `asm` with too many operands. */
export function generate(module: Module, options: CodeOptions, sink: Sink): void {
  const output = new Output(options, sink);
  const functions = module.functions.filter(({ linkage }) => linkage !== 'inline');
  const clobbers = new Map<string, RegisterSet>();
  const surroundings = { ...symbolsOf(module), clobbers };
  output.directive('.file', quotedText(module.path));

  const used = new Set<string>();
  const linkSets = new Set<string>();
  for (const fn of calleesFirst(functions, used))
    workingOn(fn.span, () => {
      const compiled = compileFunction(fn, options, surroundings);
      if (options.level !== 0) clobbers.set(fn.name, compiled.clobbers);
      writeFunction(output, module, compiled);
      for (const set of compiled.code.linkSets) linkSets.add(set);
    });
  for (const global of module.globals) {
    writeGlobal(output, module, global);
    for (const { symbol } of global.addresses) used.add(symbol);
  }
  for (const constructor of module.constructors) writeConstructor(output, constructor);

  output.add(comment());
  output.writePool();
  writeLinkSets(output, module, linkSets);
  for (const { name } of [...functions, ...module.globals]) used.delete(name);
  for (const name of used) {
    const declaration = module.declarations.get(name);
    if (declaration?.typeString) output.directive('.extern', name, quoted(declaration.typeString));
    output.declared(name, declaration?.span);
  }
  if (options.timingInfo)
    for (const { command, span } of module.timingCommands)
      output.directive('.xtacommand', quotedText(command), ...output.timingPlace(span));
  if (options.debug) writeDebugInformation(output, module, functions);
}

function symbolsOf({ declarations, functions, globals }: Module): Symbols {
  const regionOf = { function: 'code', variable: 'dp', constant: 'cp', string: 'cp' } as const;
  const regions = new Map<string, 'code' | 'dp' | 'cp'>();
  for (const [name, { kind }] of declarations) regions.set(name, regionOf[kind]);
  for (const { name } of functions) regions.set(name, 'code');
  for (const { name, kind } of globals) regions.set(name, regionOf[kind]);
  return { regions, globals: new Map(globals.map((global) => [global.name, global])) };
}

/** The names that a function calls or takes the address of. */
function referencesOf({ blocks, leaves }: IrFunction): string[] {
  const names: string[] = [];
  for (const leaf of leaves.values()) if (leaf.op === 'symbol') names.push(leaf.data);
  for (const { instructions } of blocks)
    for (let index = 0; index < instructions.length; index++) {
      const node = instructions[index];
      if (node.op === 'call') names.push(node.data.callee);
      if (node.op === 'par') for (const { callee } of node.data.branches) names.push(callee);
    }
  return names;
}

/**
 * The source's order, except that a function comes after those it calls, so that it knows which registers they leave
 * alone. Adds every name that they refer to to `used`.
 */
function calleesFirst(functions: readonly IrFunction[], used: Set<string>): IrFunction[] {
  const waiting = new Map(functions.map((fn) => [fn.name, fn]));
  const order: IrFunction[] = [];
  const stack: { readonly fn: IrFunction; readonly references: string[] }[] = [];
  const visit = (name: string): void => {
    const fn = waiting.get(name);
    if (fn) stack.push({ fn, references: referencesOf(fn).reverse() });
    waiting.delete(name);
    used.add(name);
  };
  for (const { name } of functions)
    for (visit(name); stack.length;) {
      const next = stack[stack.length - 1].references.pop();
      if (next === undefined) order.push(stack.pop()!.fn);
      else visit(next);
    }
  return order;
}

function writeFunction(output: Output, module: Module, { code, frameWords }: Compiled): void {
  const { name, linkage } = code.fn;
  output.add(comment());
  output.enter('.text');
  declare(output, module, name, linkage);
  output.directive('.type', name, '@function');
  output.directive('.cc_top', `${name}.function`, name);
  output.directive('.align', code.goal === 'speed' ? 4 : 2);
  output.add(label(name));
  new FunctionWriter(output, code).write();
  if (output.options.debug) output.add(label(endLabel(code.fn)));
  output.directive('.size', name, binary('-', '.', name));
  output.directive('.cc_bottom', `${name}.function`);
  writeNeeds(output, code, frameWords);
}
