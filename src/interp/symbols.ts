// Finds what a name means: first in the module that uses it, then in the program, then in the library.

import type { Global, IrFunction, Module } from '../ir/ir';
import { Refusal } from '../source/diagnostic';
import { definedTwice } from './messages';

/** Gives the library module that defines a symbol. It must give the same object each time. */
export type Library = (symbol: string) => Module | undefined;

export interface Definition {
  readonly module: Module;
  readonly item: IrFunction | Global;
}

export class Symbols {
  /** The program's modules, and those of the library that have been needed. */
  private readonly scopes = new Map<Module, Map<string, Definition>>();
  private readonly external = new Map<string, Definition>();

  constructor(
    program: readonly Module[],
    private readonly library: Library,
  ) {
    for (const module of program) {
      for (const [name, definition] of this.scope(module)) {
        if (definition.item.linkage !== 'external') continue;
        const first = this.external.get(name);
        if (first) throw new Refusal(definedTwice(definition.item.span, name, first.item.span));
        this.external.set(name, definition);
      }
    }
  }

  get modules(): Iterable<Module> {
    return this.scopes.keys();
  }

  find(name: string, from?: Module): Definition | undefined {
    const own = from && this.scope(from).get(name);
    if (own?.item.linkage === 'internal') return own;
    const found = this.external.get(name);
    if (found) return found;
    const module = own?.item.linkage === 'external' ? undefined : this.library(name);
    return (module && this.scope(module).get(name)) ?? own;
  }

  private scope(module: Module): Map<string, Definition> {
    let scope = this.scopes.get(module);
    if (!scope) {
      scope = new Map([...module.functions, ...module.globals].map((item) => [item.name, { module, item }]));
      this.scopes.set(module, scope);
    }
    return scope;
  }
}
