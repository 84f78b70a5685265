// What is known across the functions of a module.

import type { Global, IrFunction, Module } from '../ir/ir';
import type { Argument } from './calls/arguments';
import { arithmeticSummary, unknownSummary } from './memory/summaries';
import type { Summary } from './memory/summaries';
import { Contents } from './ranges/contents';
import type { Level } from './unit';

/** The helpers for `long long` and floating point that cannot trap. */
const arithmeticHelper =
  /^__((add|sub|mul|div)[sd]f3|(eq|ne|lt|le|gt|ge|unord)[sd]f2|fix(uns)?[sd]f[sd]i|float(un)?[sd]i[sd]f|extendsfdf2|truncdfsf2)$/;

/** How the module refers to a function. */
export interface Usage {
  calls: number;
  readonly callers: Set<IrFunction>;
  /** It may be entered other than by those calls. */
  exposed: boolean;
}

export class Program {
  readonly functions: ReadonlyMap<string, IrFunction>;
  readonly globals: ReadonlyMap<string, Global>;
  /** Of the functions that have been through the early passes. */
  readonly summaries = new Map<string, Summary>();
  usage = new Map<string, Usage>();
  hot: ReadonlySet<IrFunction> = new Set();
  /** For each global that no other file can name, every kind of `Use` that the module makes of its address. */
  globalUses = new Map<string, number>();
  readonly contents = new Contents(this);
  /** For each function, the values that its parameters take at the calls seen so far. */
  readonly arguments = new Map<string, Argument[]>();
  /** The functions that have been through range analysis, and so have added to `arguments`. */
  readonly analysed = new Set<IrFunction>();

  constructor(
    readonly module: Module,
    readonly level: Level,
    /** The names that the timing analyser must find in the linked program. */
    readonly timed: ReadonlySet<string>,
  ) {
    this.functions = new Map(module.functions.map((fn) => [fn.name, fn]));
    this.globals = new Map(module.globals.map((global) => [global.name, global]));
  }

  isArithmetic(callee: string): boolean {
    return callee.startsWith('__') && arithmeticHelper.test(callee);
  }

  summaryOf(callee: string): Summary {
    return this.summaries.get(callee) ?? (this.isArithmetic(callee) ? arithmeticSummary : unknownSummary);
  }
}
