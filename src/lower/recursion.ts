// Whether a statement can start a recursion, as far as this file shows.

import type { FunctionSymbol, Statement } from '../sema/tree';
import { forEachExpression } from '../sema/walk';

/** `known` caches the answer for each function. One that is still being searched counts as recursive. */
export function mayRecurse(statement: Statement, known: Map<FunctionSymbol, boolean>): boolean {
  const callees = new Set<FunctionSymbol>();
  forEachExpression(statement, (expression) => expression.kind === 'call' && callees.add(expression.callee));
  for (const callee of callees) {
    if (!known.has(callee)) {
      known.set(callee, true);
      known.set(callee, !!callee.definition && mayRecurse(callee.definition.body, known));
    }
    if (known.get(callee)) return true;
  }
  return false;
}
