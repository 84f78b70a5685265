// Finds what refers to each function and global, drops those that nothing needs, and orders functions by their calls.

import type { IrFunction, LinkExpression, Module } from '../../ir/ir';
import type { Usage } from '../program';

/** `name`: in some way that the optimiser cannot follow. */
type Visit = (name: string, kind: 'call' | 'address' | 'name') => unknown;

/** Takes every word of a text for a name, with and without a suffix such as `.nstackwords`. */
function forEachWord(text: LinkExpression | undefined, visit: (name: string) => unknown): void {
  if (typeof text === 'object' && 'operator' in text)
    [text.left, text.right].forEach((part) => forEachWord(part, visit));
  if (typeof text !== 'string') return;
  for (const word of text.match(/[A-Za-z_$.][\w.$]*/g) ?? []) {
    visit(word);
    if (word.includes('.')) visit(word.slice(0, word.lastIndexOf('.')));
  }
}

export function forEachReference(fn: IrFunction, visit: Visit): void {
  const named = (name: string): unknown => visit(name, 'name');
  if (fn.selectDescriptor) named(fn.selectDescriptor);
  fn.enablingStack?.callees.forEach(named);
  for (const leaf of fn.leaves.values()) {
    if (leaf.op === 'symbol') visit(leaf.data, 'address');
    else if (leaf.op === 'linkValue') forEachWord(leaf.data, named);
    else if (leaf.op === 'slot') forEachWord(leaf.data.linkWords, named);
  }
  for (const { instructions } of fn.blocks) {
    for (const node of instructions) {
      if (node.op === 'call') {
        visit(node.data.callee, 'call');
        node.data.reaches?.forEach(({ callee }) => named(callee));
      } else if (node.op === 'par') node.data.branches.forEach(({ callee }) => named(callee));
      else if (node.op === 'asm') forEachWord(node.data.template, named);
    }
  }
}

/** The names in timing commands, which the analyser must find in the linked program. */
export function timedNames({ timingCommands }: Module, scripts: readonly string[] = []): Set<string> {
  const names = new Set<string>();
  for (const text of [...timingCommands.map(({ command }) => command), ...scripts])
    forEachWord(text, (name) => names.add(name));
  return names;
}

/** What is needed whether or not any code here refers to it. */
export function forEachRoot(module: Module, visit: (name: string) => unknown): void {
  for (const { name, linkage } of module.functions) if (linkage === 'external') visit(name);
  for (const { name, linkage } of module.globals) if (linkage === 'external') visit(name);
  for (const { callee, global } of module.constructors) [callee, global].forEach((name) => visit(name));
  for (const { value } of module.linkSets ?? []) forEachWord(value, visit);
  timedNames(module).forEach((name) => visit(name));
}

/** Drops what is not needed, puts callees before their callers in the result, and says how each function is used. */
export function prune(module: Module): { order: IrFunction[]; usage: Map<string, Usage> } {
  const functions = new Map(module.functions.map((fn) => [fn.name, fn]));
  const globals = new Map(module.globals.map((global) => [global.name, global]));
  const usage = new Map(
    module.functions.map(({ name }) => [name, { calls: 0, callers: new Set<IrFunction>(), exposed: false }]),
  );
  const order: IrFunction[] = [];
  const reached = new Set<string>();
  // A name is to be visited; a function has had its references visited.
  const stack: (string | IrFunction)[] = [];
  const refer = (name: string, caller?: IrFunction): void => {
    const used = usage.get(name);
    if (used && caller) {
      used.calls++;
      used.callers.add(caller);
    } else if (used) used.exposed = true;
    if (!reached.has(name)) stack.push(name);
  };

  forEachRoot(module, (name) => refer(name));
  for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
    if (typeof next !== 'string') order.push(next);
    else if (!reached.has(next)) {
      reached.add(next);
      globals.get(next)?.addresses.forEach(({ symbol }) => refer(symbol));
      const fn = functions.get(next);
      if (!fn) continue;
      stack.push(fn);
      forEachReference(fn, (name, kind) => refer(name, kind === 'call' ? fn : undefined));
    }
  }
  module.functions = module.functions.filter(({ name }) => reached.has(name));
  module.globals = module.globals.filter(({ name }) => reached.has(name));
  return { order, usage };
}
