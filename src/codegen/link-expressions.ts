// Sizes that only the linker knows, as expressions of the assembler.

import { binary, type Expression } from '../asm/statement';
import type { LinkExpression } from '../ir/ir';

export const sum = (terms: readonly Expression[]): Expression =>
  terms.reduce((total, term) => (total === 0 ? term : term === 0 ? total : binary('+', total, term)), 0);

export const times = (count: number, term: Expression): Expression => (count === 1 ? term : binary('*', count, term));

/** The symbol that this module gives to the largest value in a set. */
export const largestOf = (set: string): string => `${set}.largest`;

/** Adds the sets that the expression asks about to `sets`. */
export function linkExpression(expression: LinkExpression, sets: Set<string>): Expression {
  if (typeof expression !== 'object') return expression;
  if ('operator' in expression)
    return binary(expression.operator, linkExpression(expression.left, sets), linkExpression(expression.right, sets));
  sets.add(expression.largestOf);
  return largestOf(expression.largestOf);
}
