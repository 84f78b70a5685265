// The numbers that a linker would supply. Array bounds are real. Stacks are sized otherwise here, so a function's
// needs count as 1, which keeps the tops of different stacks apart.

import type { LinkExpression, Module } from '../ir/ir';
import { type Platform, tileSymbols } from '../platform/platform';
import { Refusal } from '../source/diagnostic';
import type { Span } from '../source/span';
import { undefinedSymbol } from './messages';
import type { Symbols } from './symbols';

const operators = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => Math.imul(x, y),
  '/': (x, y) => x / y,
  '<<': (x, y) => x << y,
  '>>': (x, y) => x >> y,
} satisfies Record<string, (x: number, y: number) => number>;

export class LinkValues {
  private readonly largest = new Map<string, number>();

  constructor(
    private readonly symbols: Symbols,
    private readonly platform: Platform,
  ) {}

  evaluate(expression: LinkExpression, module: Module, use?: Span): number {
    if (typeof expression === 'number') return expression;
    if (typeof expression === 'string') return this.symbol(expression, module, use);
    if ('largestOf' in expression) return this.largestOf(expression.largestOf);
    const { operator, left, right } = expression;
    return operators[operator](this.evaluate(left, module, use), this.evaluate(right, module, use)) | 0;
  }

  private symbol(name: string, module: Module, use: Span | undefined): number {
    if (/\.(nstackwords|maxthreads|maxtimers|maxchanends)$/.test(name)) return 1;
    const array = name.replace(/\.globound$/, '');
    const item = this.symbols.find(array, module)?.item;
    const bound = item && 'bound' in item ? item.bound : tileSymbols(this.platform).get(array)?.length;
    if (bound === undefined) throw new Refusal(undefinedSymbol(use, array));
    return bound;
  }

  /** A set that is defined through itself meets its value so far. */
  private largestOf(name: string): number {
    const { largest } = this;
    if (!largest.has(name)) {
      largest.set(name, 0);
      for (const module of this.symbols.modules) {
        for (const { set, value } of module.linkSets ?? []) {
          if (set === name) largest.set(name, Math.max(this.evaluate(value, module), largest.get(name) ?? 0));
        }
      }
    }
    return largest.get(name) ?? 0;
  }
}
