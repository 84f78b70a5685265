// What every directive is made of: a usage line for its error message, and a function that takes operands in order.

import type { ObjectSymbol } from '../../object/model';
import type { Context } from '../context';
import { directiveUsage, notConstant, countOutOfRange } from '../messages';
import type { Argument, Directive, Expression } from '../statement';
import type { Value } from '../symbols';

export type Handler = (operands: Operands, context: Context) => void;
export type Directives = Readonly<Record<string, readonly [usage: string, run: Handler]>>;

export class Operands {
  private index = 0;

  constructor(
    private readonly directive: Directive,
    private readonly usage: string,
    private readonly context: Context,
  ) {}

  get done(): boolean {
    return this.index === this.directive.operands.length;
  }

  get atString(): boolean {
    const next = this.directive.operands[this.index];
    return typeof next === 'object' && next.kind === 'quoted';
  }

  get atName(): boolean {
    return typeof this.directive.operands[this.index] === 'string';
  }

  fail(): never {
    throw directiveUsage(this.directive.name, this.usage);
  }

  private next(): Argument {
    return this.directive.operands[this.index++] ?? this.fail();
  }

  skipRest(): void {
    this.index = this.directive.operands.length;
  }

  /** Takes all remaining operands. */
  each<T>(take: () => T): T[] {
    const results = [];
    while (!this.done) results.push(take());
    return results;
  }

  string(): string {
    const next = this.next();
    return typeof next === 'object' && next.kind === 'quoted' ? next.text : this.fail();
  }

  /** A name, which may be in quotes. */
  name(): string {
    const name = this.atString ? this.string() : this.next();
    return typeof name === 'string' && name && !name.includes('\0') ? name : this.fail();
  }

  keyword<Word extends string>(...choices: Word[]): Word {
    const word = this.name();
    return choices.find((choice) => choice === word) ?? this.fail();
  }

  symbol(): ObjectSymbol {
    return this.context.symbols.get(this.name());
  }

  /** clang puts a symbol in quotes if its name is not ASCII. Any other string here is a mistake. */
  expression(): Expression {
    const next = this.next();
    if (typeof next !== 'object' || next.kind !== 'quoted') return next;
    return /^[\w.$]*[\x80-\xff][\w.$\x80-\xff]*$/.test(next.text) ? next.text : this.fail();
  }

  value(): Value {
    return this.context.symbols.evaluate(this.expression());
  }

  constant(): number {
    const { symbol, addend } = this.value();
    if (symbol) throw notConstant(this.directive.name);
    return addend;
  }

  /** A constant from 0 to `limit`. */
  count(limit = 0xffffffff): number {
    const value = this.constant();
    if (value >>> 0 > limit) throw countOutOfRange(this.directive.name, value);
    return value >>> 0;
  }
}
