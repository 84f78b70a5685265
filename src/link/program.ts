// The whole linked program as the rules in `rules/` see it: the facts that its objects state, about symbols that can be
// compared by identity across files.

import type { Fact, ObjectFile, ObjectSymbol } from '../object/model';
import type { Tile } from './tile';

export class Program {
  /** Every object and library member that was loaded. */
  readonly files: ReadonlySet<ObjectFile>;
  /** Their facts, whether or not what they speak of is kept. Each symbol in them is as `resolve` gives it. */
  readonly facts: readonly Fact[];
  private readonly undefinedSymbols = new Map<string, ObjectSymbol>();

  constructor(readonly tiles: readonly Tile[]) {
    this.files = new Set(tiles.flatMap(({ table }) => [...table.files]));
    this.facts = [...this.files].flatMap(({ facts }) =>
      facts.map(({ file, kind, operands }) => ({
        file,
        kind,
        operands: operands.map((operand) => (typeof operand === 'object' ? this.resolve(operand) : operand)),
      })),
    );
  }

  /** A symbol's definition. If there is none, the first mention of its name stands for all. */
  resolve(symbol: ObjectSymbol): ObjectSymbol {
    for (const { table } of this.tiles) {
      const definition = table.find(symbol);
      if (definition) return definition;
    }
    if (!this.undefinedSymbols.has(symbol.name)) this.undefinedSymbols.set(symbol.name, symbol);
    return this.undefinedSymbols.get(symbol.name)!;
  }
}
