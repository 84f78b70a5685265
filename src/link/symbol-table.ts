// Binds the references of one tile's program to definitions.
//
// An archive member is loaded only when a live reference needs it, and never displaces a definition that is in use. So a
// program may define a function that the library also has, and pays no attention to the order of its libraries.

import { isDefined, type ObjectFile, type ObjectSymbol, resourceOf } from '../object/model';
import { SHT_NOBITS } from '../object/elf';
import type { Report } from '../source/diagnostic';
import type { Libraries } from './inputs';
import { duplicateSymbol } from './messages';
import { thunkFor } from './thunks';

const symbolsByName = new WeakMap<ObjectFile, Map<string, ObjectSymbol>>();

export function symbolIn(file: ObjectFile, name: string): ObjectSymbol | undefined {
  let symbols = symbolsByName.get(file);
  if (!symbols) {
    symbolsByName.set(file, (symbols = new Map()));
    for (const symbol of file.symbols) symbols.set(symbol.name, symbol);
  }
  return symbols.get(name);
}

const isZeroed = ({ piece }: ObjectSymbol): boolean => piece?.section.type === SHT_NOBITS;

/** Common symbols are weak and zeroed; of two, the larger serves for both. */
function outranks(later: ObjectSymbol, earlier: ObjectSymbol): boolean {
  if (earlier.binding !== 'weak') return false;
  return later.binding !== 'weak' || (isZeroed(earlier) && (!isZeroed(later) || later.size > earlier.size));
}

export class SymbolTable {
  /** In the order in which they were loaded. */
  readonly files = new Set<ObjectFile>();
  readonly definitions = new Map<string, ObjectSymbol>();
  private readonly inUse = new Set<string>();
  private readonly bindings = new Map<ObjectSymbol, ObjectSymbol>();

  constructor(
    readonly libraries: Libraries,
    private readonly report: Report,
  ) {}

  /** A `fallback` file's definitions give way to earlier ones without complaint. */
  add(file: ObjectFile, role: 'object' | 'fallback', rank = 0): void {
    this.files.add(file);
    for (const symbol of file.symbols) {
      if (symbol.binding === 'local' || !isDefined(symbol)) continue;
      const { name } = symbol;
      if (rank > 0 && !resourceOf(name) && this.libraries.rank(name) < rank) continue;
      const earlier = this.definitions.get(name);
      if (!earlier || (outranks(symbol, earlier) && !this.inUse.has(name))) this.definitions.set(name, symbol);
      else if (role === 'object' && symbol.binding !== 'weak' && !isCompanion(name))
        this.report(duplicateSymbol(symbol, earlier));
    }
  }

  /** The definition of a global name, loading it from a library if need be. */
  require(name: string): ObjectSymbol | undefined {
    if (!this.definitions.has(name)) {
      const rank = this.libraries.rank(name);
      const member = rank < 0 ? undefined : this.libraries.memberDefining(name, rank);
      if (member && !this.files.has(member)) this.add(member, 'fallback', rank);
    }
    this.inUse.add(name);
    return this.definitions.get(name);
  }

  /** What a symbol stands for, among the files loaded so far. */
  find(symbol: ObjectSymbol): ObjectSymbol | undefined {
    return symbol.binding === 'local' && isDefined(symbol) ? symbol : this.definitions.get(symbol.name);
  }

  /** What a use of a symbol reaches: its definition, or a thunk that adapts the call. A weak reference loads nothing. */
  bind(symbol: ObjectSymbol): ObjectSymbol | undefined {
    if (symbol.binding === 'local' && isDefined(symbol)) return symbol;
    const bound = this.bindings.get(symbol);
    if (bound) return bound;
    if (symbol.binding === 'weak' && !this.definitions.has(symbol.name)) return undefined;
    const definition = this.require(symbol.name);
    if (!definition) return undefined;
    const thunk = thunkFor(symbol, definition);
    if (thunk) this.add(thunk.file, 'fallback');
    this.bindings.set(symbol, thunk ?? definition);
    return thunk ?? definition;
  }
}

/** A clash between two of these only repeats the clash between the symbols that they describe. */
function isCompanion(name: string): boolean {
  return resourceOf(name) !== undefined || /.\.(globound|maxsync|(loc|act)no\w+)$/.test(name);
}
