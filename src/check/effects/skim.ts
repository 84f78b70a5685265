// A short cut for the commonest statements: those that call nothing, and change nothing but one target.
//
// Such a statement breaks no rule by itself, and outside a `par` only its use of static variables and its changes to
// references concern anything else. Most of a program is like this, so it is logged without the rest.

import type { Expression, Variable } from '../../sema/tree';
import { rootVariable } from '../../sema/walk';
import type { Context } from './context';

/** Deeper expressions go the long way, which does not recurse along chains. */
const deepest = 64;

/** Logs the effects that matter of an expression that stands alone. Gives false, having logged nothing, if it cannot. */
export function skim(cx: Context, expression: Expression): boolean {
  if (cx.logsAll) return false;
  const { length } = cx.log;
  const stores = expression.kind === 'assign' || expression.kind === 'update';
  const done = stores ? reads(cx, expression.value, 0) && writes(cx, expression.target) : reads(cx, expression, 0);
  if (!done) cx.log.length = length;
  return done;
}

function writes(cx: Context, target: Expression): boolean {
  const root = rootOf(cx, target, 0);
  if (root && (root.storage === 'static' || root.type.kind === 'reference'))
    cx.access(cx.places.of(target), 'write', target.span);
  return !!root;
}

function reads(cx: Context, expression: Expression, depth: number): boolean {
  if (depth++ > deepest) return false;
  switch (expression.kind) {
    case 'integer':
    case 'floating':
      return true;
    case 'variable':
    case 'index':
    case 'member': {
      const root = rootOf(cx, expression, depth);
      if (root?.storage === 'static') cx.access(cx.places.of(expression), 'read', expression.span);
      return !!root;
    }
    case 'convert':
    case 'unary':
      return reads(cx, expression.operand, depth);
    case 'binary':
    case 'compare':
    case 'logical':
      return reads(cx, expression.left, depth) && reads(cx, expression.right, depth);
    default:
      return false;
  }
}

/** Reads the indices of a number's lvalue, and gives its variable, unless that may stand for another. */
function rootOf(cx: Context, lvalue: Expression, depth: number): Variable | undefined {
  const root = lvalue.type.kind === 'integer' || lvalue.type.kind === 'floating' ? rootVariable(lvalue) : undefined;
  if (!root || (root.storage === 'automatic' && root.type.kind === 'reference')) return undefined;
  for (let part = lvalue; part.kind !== 'variable'; part = part.base) {
    if (part.kind !== 'index' && part.kind !== 'member') return undefined;
    if (part.kind === 'index' && !reads(cx, part.index, depth)) return undefined;
  }
  return root;
}
