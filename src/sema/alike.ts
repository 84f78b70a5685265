// Compares expressions as they are written.

import type { Expression } from './tree';
import { sameType } from './type-relations';
import { operandsOf } from './walk';

/** Whether two expressions are written alike and have no effect, and so have one value. */
export function writtenAlike(first: Expression, second: Expression): boolean {
  const pending = [[first, second]];
  for (const [a, b] of pending) {
    if (a.kind !== b.kind || a.type.kind !== b.type.kind) return false;
    if (a.kind === 'convert' ? !sameType(a.type, b.type) : detailOf(a) === undefined || detailOf(a) !== detailOf(b))
      return false;
    const others = operandsOf(b);
    operandsOf(a).forEach((operand, i) => pending.push([operand, others[i]]));
  }
  return true;
}

/** What tells an expression from others of its kind with the same operands; undefined if that is never enough. */
function detailOf(expression: Expression): unknown {
  switch (expression.kind) {
    case 'integer':
      return expression.value;
    case 'variable':
      return expression.variable;
    case 'member':
      return expression.member;
    case 'unary':
    case 'binary':
    case 'compare':
    case 'logical':
      return expression.operator;
    case 'index':
    case 'dereference':
    case 'conditional':
    case 'error':
      return expression.kind;
    default:
      return undefined;
  }
}
