// Evaluates symbols at link time. Formulas are as deep as the call graph, so they are walked with an explicit stack.
//
// A value that cannot be known, such as the stack of a recursive function, is no error in itself: it has a lower bound
// and a reason, and the reason is reported only if an instruction or a word of data needs the value.

import { append } from '../object/lists';
import { type Fact, newSymbol, type ObjectSymbol, type Operand, type Piece, resourceOf } from '../object/model';
import { apply, isArithmetic } from '../object/operators';
import { leastOf, Needs } from './needs';
import { arrayOf, type Reach } from './reach';
import type { SymbolTable } from './symbol-table';

export type Unknown = 'unbounded' | 'cycle' | 'division' | 'undefined';

export interface Value {
  readonly number: number;
  readonly unknown?: { readonly reason: Unknown; readonly symbol: ObjectSymbol } | undefined;
  /** Whether it depends on an address, and so may change as code grows. */
  readonly moves?: boolean;
}

interface Frame {
  readonly symbol: ObjectSymbol;
  readonly operands: readonly (ObjectSymbol | number)[];
  readonly values: Value[];
  /** The position on the stack of the nearest resource symbol, up to this frame. */
  readonly lastNeed: number;
}

/** Stands in for the length of an array whose file states none: no array in 64 KiB is longer, and `ldc` can load it. */
const UNKNOWN_BOUND = 0xffff;

export class Values {
  readonly needs: Needs;
  /** Set once the tile has a layout. */
  addressOf: (piece: Piece, offset: number) => number = () => 0;
  /** Every formula so far evaluated that does not depend on an address. */
  readonly settled = new Map<ObjectSymbol, Value>();
  private readonly moving = new Map<ObjectSymbol, Value>();
  private readonly resolved = new Map<ObjectSymbol, ObjectSymbol | undefined>();
  private sets: Map<ObjectSymbol | string, Fact[]> | undefined;

  constructor(
    private readonly table: SymbolTable,
    private readonly reach: Reach,
    private readonly boundaries: ReadonlySet<ObjectSymbol>,
  ) {
    this.needs = new Needs(table, (symbol) => {
      const { number, unknown, moves } = this.of(symbol);
      return unknown || moves ? undefined : number;
    });
  }

  addressesChanged(): void {
    this.moving.clear();
  }

  /** The symbol that gives a use its value. */
  resolve(symbol: ObjectSymbol): ObjectSymbol | undefined {
    if (!symbol.name || (symbol.piece && symbol.binding === 'local')) return symbol;
    let target = this.resolved.get(symbol);
    if (target) return target;
    const need = symbol.piece ? undefined : resourceOf(symbol.name);
    target = need ? this.needs.resolve(symbol, need.owner, need.resource) : this.table.bind(symbol);
    const array = target ? undefined : arrayOf(symbol.name);
    if (array && this.table.require(array))
      target = { ...newSymbol(symbol.file, ''), absolute: true, value: UNKNOWN_BOUND };
    this.resolved.set(symbol, target);
    return target;
  }

  private isKept(operand: Operand | undefined): boolean {
    const definition = typeof operand === 'object' ? this.table.find(operand) : undefined;
    return definition !== undefined && this.reach.has(definition);
  }

  private membersOf(set: Operand): (ObjectSymbol | number)[] {
    const keyOf = (key: Operand): ObjectSymbol | string =>
      typeof key === 'object' ? (this.table.find(key) ?? key.name) : '';
    if (!this.sets) {
      this.sets = new Map();
      for (const { facts } of this.table.files)
        for (const fact of facts) if (fact.kind === 'add_to_set') append(this.sets, keyOf(fact.operands[0]), fact);
    }
    return (this.sets.get(keyOf(set)) ?? [])
      .filter(({ operands: [, , predicate] }) => predicate === undefined || this.isKept(predicate))
      .map(({ operands: [, member] }) => member)
      .filter((member) => typeof member !== 'string');
  }

  /** What a symbol's value is computed from. */
  operandsOf({ formula }: ObjectSymbol): readonly (ObjectSymbol | number)[] {
    if (!formula) return [];
    const { operator, operands } = formula;
    if (isArithmetic(operator)) return operands;
    return operator === '$D' ? [Number(this.isKept(operands[0]))] : [operands[1]].concat(this.membersOf(operands[0]));
  }

  private combine({ symbol, values }: Frame): Value {
    const { operator } = symbol.formula!;
    const numbers = values.map(({ number }) => number);
    const number = isArithmetic(operator)
      ? apply(operator, numbers)
      : numbers.reduce((total, each) => (operator === 'sum_reduce' ? (total + each) | 0 : Math.max(total, each)));
    const counted = operator === '?' ? [values[0], values[numbers[0] ? 1 : 2]] : values;
    let unknown = counted.find((value) => value.unknown)?.unknown;
    if (number === undefined) unknown ??= { reason: 'division', symbol };
    if (this.needs.obstacles.has(symbol)) unknown = { reason: 'unbounded', symbol };
    return { number: number ?? 0, unknown, moves: values.some((value) => value.moves) };
  }

  /** The value of a use, if that takes no evaluation of a formula. */
  private atHand(use: ObjectSymbol, target: ObjectSymbol | undefined): Value | undefined {
    if (target?.piece) return { number: this.addressOf(target.piece, target.value), moves: true };
    if (target?.formula) return this.settled.get(target) ?? this.moving.get(target);
    if (target) return { number: target.value, moves: this.boundaries.has(target) };
    const need = resourceOf(use.name);
    if (use.binding === 'weak') return { number: 0 };
    return { number: need ? leastOf(need.resource) : 0, unknown: { reason: 'undefined', symbol: use } };
  }

  of(use: ObjectSymbol): Value {
    const root = this.resolve(use);
    return this.atHand(use, root) ?? this.evaluate(root!);
  }

  private evaluate(root: ObjectSymbol): Value {
    const stack: Frame[] = [];
    const positions = new Map<ObjectSymbol, number>();
    const enter = (symbol: ObjectSymbol): void => {
      const lastNeed = resourceOf(symbol.name) ? stack.length : (stack[stack.length - 1]?.lastNeed ?? -1);
      positions.set(symbol, stack.length);
      stack.push({ symbol, operands: this.operandsOf(symbol), values: [], lastNeed });
    };
    for (enter(root); ;) {
      const frame = stack[stack.length - 1];
      const operand = frame.operands[frame.values.length];
      if (operand === undefined) {
        const value = this.combine(frame);
        (value.moves ? this.moving : this.settled).set(frame.symbol, value);
        stack.pop();
        if (!stack.length) return value;
        stack[stack.length - 1].values.push(value);
      } else if (typeof operand === 'number') frame.values.push({ number: operand });
      else {
        const target = this.resolve(operand);
        const value = this.atHand(operand, target);
        const position = positions.get(target!);
        if (value) frame.values.push(value);
        else if (position === undefined) enter(target!);
        else {
          const need = resourceOf(target!.name);
          const reason = frame.lastNeed >= position ? 'unbounded' : 'cycle';
          frame.values.push({ number: need ? leastOf(need.resource) : 0, unknown: { reason, symbol: target! } });
        }
      }
    }
  }
}
