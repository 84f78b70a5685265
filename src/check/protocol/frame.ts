// What is known, at one moment of a traced run, of one function's variables.

import { binary, compare, convertArithmetic, truthOf, unary } from '../../sema/constants';
import type { Expression, Statement, Variable } from '../../sema/tree';
import { rootVariable } from '../../sema/walk';
import type { Chain } from './operations';

/** The `chan` variable that a name stands for, and the element at which it begins. */
export interface Ends {
  readonly variable: Variable;
  readonly first: number;
}

/** Counters and their limits are shallow expressions. */
const deepest = 16;

export class Frame {
  readonly ends = new Map<Variable, Ends>();
  private readonly integers = new Map<Variable, Expression>();

  constructor(
    /** The function's body. */
    readonly body: Statement,
    readonly chain: Chain | undefined,
    private readonly addressed: ReadonlySet<Variable>,
  ) {}

  /** The ends that an lvalue is among, if they are being followed. */
  endsIn(lvalue: Expression): Ends | undefined {
    const root = rootVariable(lvalue);
    return root && this.ends.get(root);
  }

  /** `value` is the result of `fold`. */
  set(variable: Variable, value: Expression | undefined): void {
    const { type, storage } = variable;
    if (value?.kind === 'integer' && type.kind === 'integer' && storage !== 'static' && !this.addressed.has(variable))
      this.integers.set(variable, convertArithmetic(value, type));
    else this.integers.delete(variable);
  }

  truth(condition: Expression): boolean | undefined {
    return truthOf(this.fold(condition));
  }

  integer(expression: Expression): bigint | undefined {
    const value = this.fold(expression);
    return value.kind === 'integer' ? value.value : undefined;
  }

  /** A constant if the value is known. */
  fold(expression: Expression, depth = 0): Expression {
    const { type, span } = expression;
    if (depth > deepest || type.kind !== 'integer') return expression;
    const fold = (operand: Expression): Expression => this.fold(operand, depth + 1);
    switch (expression.kind) {
      case 'variable':
        return this.integers.get(expression.variable) ?? expression;
      case 'convert':
        return expression.operand.type.kind === 'integer'
          ? convertArithmetic(fold(expression.operand), type)
          : expression;
      case 'unary':
        return unary(expression.operator, fold(expression.operand), type, span);
      case 'binary':
        return binary(expression.operator, fold(expression.left), fold(expression.right), type, span);
      case 'compare':
        return compare(expression.operator, fold(expression.left), fold(expression.right), span);
      default:
        return expression;
    }
  }

  /** The value that an assignment or update stores. */
  stored(expression: Expression): Expression | undefined {
    if (expression.kind === 'assign') return this.fold(expression.value);
    if (expression.kind !== 'update' || expression.computation.kind !== 'integer') return undefined;
    const { operator, target, value, computation, span } = expression;
    return target.type.kind === 'integer'
      ? binary(operator, convertArithmetic(this.fold(target), computation), this.fold(value), computation, span)
      : undefined;
  }
}
