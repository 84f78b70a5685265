// The assembler's symbols, and the evaluation of expressions over them.
//
// An expression reduces to a symbol plus a number. Whatever only the linker can work out becomes the formula of a new,
// nameless symbol. A constant may be used before its `.set`, because the size of an instruction depends on it.

import { type Formula, isDefined, newSymbol, type ObjectFile, type ObjectSymbol, resourceOf } from '../object/model';
import { apply, isArithmetic, type Operator } from '../object/operators';
import { lastAtOrBefore } from '../object/search';
import * as messages from './messages';
import type { Sections } from './sections';
import type { Expression, UnaryOperator } from './statement';

export interface Value {
  readonly symbol: ObjectSymbol | undefined;
  readonly addend: number;
}

/** How far a chain of constants is followed ahead of their definitions. The linker evaluates what lies deeper. */
const MAX_LOOK_AHEAD = 3;

const constant = (addend: number): Value => ({ symbol: undefined, addend: addend | 0 });

/** The distance between two labels, if nothing that the linker does can change it. */
export function fixedDistance(from: ObjectSymbol, to: ObjectSymbol): number | undefined {
  if (!from.piece || from.piece !== to.piece || from.binding === 'weak' || to.binding === 'weak') return undefined;
  const { relocations } = from.piece;
  const [low, high] = [Math.min(from.value, to.value), Math.max(from.value, to.value)];
  let index = lastAtOrBefore(relocations, low - 1, ({ offset }) => offset) + 1;
  for (; index < relocations.length && relocations[index].offset < high; index++)
    if (relocations[index].type.growth) return undefined;
  return to.value - from.value;
}

export class Symbols {
  readonly named = new Map<string, ObjectSymbol>();
  /** Definitions that have not been reached yet. */
  readonly upcoming = new Map<string, Expression>();
  /** Another file may replace these, so their values here cannot be relied on. */
  readonly weak = new Set<string>();
  /** These are set more than once, so a definition further on may see another value than the present one. */
  readonly reassigned = new Set<string>();
  readonly declaredLocal = new Set<ObjectSymbol>();
  private lookAhead = 0;

  constructor(
    private readonly file: ObjectFile,
    private readonly sections: Sections,
  ) {}

  get(name: string): ObjectSymbol {
    let symbol = this.named.get(name);
    if (!symbol) this.named.set(name, (symbol = newSymbol(this.file, name)));
    return symbol;
  }

  /** The symbol, which must not have a definition yet. */
  fresh(name: string): ObjectSymbol {
    const symbol = this.get(name);
    if (isDefined(symbol)) throw messages.redefined(name);
    return symbol;
  }

  /** A constant may be set again, and each use takes the value that it has at that point. */
  set(name: string, expression: Expression): void {
    this.upcoming.delete(name);
    const { symbol: base, addend } = this.evaluate(expression);
    const symbol = this.get(name);
    if (symbol.piece || symbol.formula) throw messages.redefined(name);
    // A cycle through a function's needs is recursion, which is for the linker to judge.
    const isCyclic = base && (base === symbol || base.formula?.operands.includes(symbol));
    if (isCyclic && !resourceOf(name) && !resourceOf(base.name)) throw messages.cyclicDefinition(name);
    symbol.absolute = true;
    symbol.value = base ? 0 : addend;
    if (base)
      symbol.formula =
        !base.name && base.formula && !addend ? base.formula : { operator: '+', operands: [base, addend] };
  }

  /** A value as one operand of a formula or a fact. */
  operand({ symbol, addend }: Value): ObjectSymbol | number {
    if (!symbol) return addend;
    return addend ? this.nameless({ operator: '+', operands: [symbol, addend] }) : symbol;
  }

  private nameless(formula: Formula): ObjectSymbol {
    const symbol = newSymbol(this.file, '');
    symbol.absolute = true;
    symbol.formula = formula;
    return symbol;
  }

  private isReplaceable(name: string): boolean {
    return this.weak.size > 0 && (this.weak.has(name) || this.weak.has(resourceOf(name)?.owner ?? name));
  }

  private lookUp(name: string): Value {
    if (name === '.') {
      const here = newSymbol(this.file, '');
      if (!this.lookAhead) this.sections.current.placeLabel(here);
      return { symbol: here, addend: 0 };
    }
    const symbol = this.get(name);
    if (this.isReplaceable(name) || (this.lookAhead && this.reassigned.has(name))) return { symbol, addend: 0 };
    if (symbol.absolute && !symbol.formula) return constant(symbol.value);
    const definition = this.upcoming.get(name);
    if (definition === undefined || this.lookAhead === MAX_LOOK_AHEAD) return { symbol, addend: 0 };
    this.upcoming.delete(name);
    this.lookAhead++;
    try {
      const value = this.evaluate(definition);
      if (value.symbol) return { symbol, addend: 0 };
      this.upcoming.set(name, value.addend);
      return value;
    } finally {
      this.lookAhead--;
    }
  }

  private combine(operator: Operator, values: readonly Value[]): Value {
    const [left, right] = values;
    if (isArithmetic(operator) && values.every(({ symbol }) => !symbol)) {
      const result = apply(
        operator,
        values.map(({ addend }) => addend),
      );
      if (result === undefined) throw messages.divisionByZero();
      return constant(result);
    }
    if (operator === '?' && !left.symbol) return values[left.addend ? 1 : 2];
    if (operator === '+' && !(left.symbol && right.symbol))
      return { symbol: left.symbol ?? right.symbol, addend: (left.addend + right.addend) | 0 };
    if (operator === '-') {
      const addend = (left.addend - right.addend) | 0;
      if (!right.symbol) return { symbol: left.symbol, addend };
      const distance = left.symbol && fixedDistance(right.symbol, left.symbol);
      if (distance !== undefined) return constant(distance + addend);
      return { symbol: this.nameless({ operator, operands: [left.symbol ?? 0, right.symbol] }), addend };
    }
    return { symbol: this.nameless({ operator, operands: values.map((value) => this.operand(value)) }), addend: 0 };
  }

  private unary(operator: UnaryOperator, operand: Expression): Value {
    if (operator === '$D') {
      if (typeof operand !== 'string') throw messages.needsSymbol();
      const symbol = this.get(operand);
      return isDefined(symbol) ? constant(1) : this.combine(operator, [{ symbol, addend: 0 }]);
    }
    const value = this.evaluate(operand);
    if (operator === '-') return this.combine('-', [constant(0), value]);
    return operator === '~' ? this.combine('^', [value, constant(-1)]) : this.combine('==', [value, constant(0)]);
  }

  evaluate(expression: Expression): Value {
    if (typeof expression === 'string') return this.lookUp(expression);
    if (typeof expression === 'number') {
      if (Math.abs(expression) > 0xffffffff) throw messages.valueTooLarge(expression, 4);
      return constant(expression);
    }
    if (expression.kind === 'unary') return this.unary(expression.operator, expression.operand);
    if (expression.kind === 'choice')
      return this.combine(
        '?',
        [expression.condition, expression.then, expression.otherwise].map((part) => this.evaluate(part)),
      );
    // A long chain leans left, so it is walked with a loop.
    const chain = [];
    let first: Expression = expression;
    for (; typeof first === 'object' && first.kind === 'binary'; first = first.left) chain.push(first);
    return chain.reduceRight(
      (left, { operator, right }) => this.combine(operator, [left, this.evaluate(right)]),
      this.evaluate(first),
    );
  }
}
