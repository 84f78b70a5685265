// The IR module under construction, and what all of a unit's functions share.

import type { Constructor, Declaration, Global, IrFunction, Module } from '../ir/ir';
import type { FunctionSymbol, Unit, Variable } from '../sema/tree';
import { typeString } from '../sema/type-string';
import { innermost, type Type } from '../sema/types';
import type { Report } from '../source/diagnostic';
import { describeUnit } from './debug';

export function holdsResources(type: Type): boolean {
  const held = innermost(type);
  if (held.kind === 'resource') return !held.unsafe;
  return held.kind === 'record' && !!held.definition.layout?.members.some((member) => holdsResources(member.type));
}

/** Constructors write to timers, so only plain constant data can lie in the constant pool. */
export function storageKind({ type }: Variable): 'variable' | 'constant' {
  return innermost(type).const && !innermost(type).volatile && !holdsResources(type) ? 'constant' : 'variable';
}

export class ModuleBuilder {
  readonly functions: IrFunction[] = [];
  readonly globals: Global[] = [];
  readonly linkSets: NonNullable<Module['linkSets']>[number][] = [];
  readonly constructors: Constructor[] = [];
  /** Whether each function that has been asked about can recurse. */
  readonly recursive = new Map<FunctionSymbol, boolean>();
  private readonly declarations = new Map<string, Declaration>();
  private readonly strings = new Map<string, string>();
  private readonly counts = new Map<string, number>();

  constructor(
    readonly unit: Unit,
    readonly report: Report,
  ) {}

  /** `stem.0`, `stem.1` and so on: names that no XC identifier can have. */
  freshName(stem: string): string {
    const count = this.counts.get(stem) ?? 0;
    this.counts.set(stem, count + 1);
    return `${stem}.${count}`;
  }

  /** Records a function's or static variable's type for the linker, and gives its name in assembly. */
  mention(entity: FunctionSymbol | Variable): string {
    const name = entity.kind === 'function' ? entity.name : entity.symbol;
    if (!this.declarations.has(name)) {
      const kind = entity.kind === 'function' ? 'function' : storageKind(entity);
      this.declarations.set(name, { kind, typeString: typeString(entity.type), span: entity.span });
    }
    return name;
  }

  /** Adds constant data that has no name in the source. */
  constantData(name: string, bytes: Uint8Array, addresses: Global['addresses'] = []): string {
    return this.addData(name, 'constant', bytes, addresses);
  }

  string(text: string): string {
    let name = this.strings.get(text);
    if (!name) {
      const bytes = Uint8Array.from(`${text}\0`, (character) => character.charCodeAt(0));
      name = this.addData(this.freshName('.Lstring'), text.includes('\0') ? 'constant' : 'string', bytes, []);
      this.strings.set(text, name);
    }
    return name;
  }

  finish(): Module {
    const { functions, globals, declarations, constructors, linkSets, unit } = this;
    const { path, timingCommands } = unit;
    return {
      path,
      functions,
      globals,
      declarations,
      constructors,
      linkSets,
      timingCommands,
      describe: () => describeUnit(unit),
    };
  }

  private addData(name: string, kind: Global['kind'], bytes: Uint8Array, addresses: Global['addresses']): string {
    const size = bytes.length;
    this.globals.push({ name, linkage: 'internal', span: undefined, kind, size, bytes, addresses, bound: undefined });
    return name;
  }
}
