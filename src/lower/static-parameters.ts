// `static const` parameters, which may size local arrays.
//
// They are passed like any other. Each call also adds its argument to a set in the object file, and the linker
// gives the array room for the largest, so that one copy of the function serves callers in every file.

import type { LinkExpression } from '../ir/ir';
import type { Call, Expression, FunctionSymbol } from '../sema/tree';
import { sizeOf, type ArrayType } from '../sema/types';
import type { Context } from './context';
import { wordOf } from './expressions';
import { unsupported } from './messages';
import type { ModuleBuilder } from './module';
import type { MemoryPlace } from './places';

const setOf = ({ name }: FunctionSymbol, position: number): string => `${name}.argument.${position}`;

/** A value that the expression cannot exceed, given that no static parameter is negative. */
function upperBound(module: ModuleBuilder, expression: Expression): LinkExpression {
  const bound = (operand: Expression): LinkExpression => upperBound(module, operand);
  switch (expression.kind) {
    case 'integer':
      return Math.max(0, Math.min(Number(expression.value), 0x7fffffff));
    case 'convert':
      return bound(expression.operand);
    case 'compare':
    case 'logical':
      return 1;
    case 'conditional':
      return { operator: '+', left: bound(expression.whenTrue), right: bound(expression.whenFalse) };
    case 'variable': {
      const owner = module.unit.functions.find(({ definition }) => definition?.parameters.includes(expression.variable))!;
      return { largestOf: setOf(owner, owner.definition!.parameters.indexOf(expression.variable)) };
    }
    case 'binary': {
      const { operator, left, right } = expression;
      if (operator === '%' || operator === '&') return bound(left);
      if (['-', '/', '>>'].includes(operator) && right.kind !== 'integer') return bound(left);
      return { operator: operator === '|' || operator === '^' ? '+' : operator, left: bound(left), right: bound(right) };
    }
    default:
      throw unsupported(expression.span, 'this operator on a static const parameter');
  }
}

export function recordStaticArguments(module: ModuleBuilder, { callee, args }: Call): void {
  for (const position of callee.type.staticParameters ?? []) {
    if (args[position].type.kind !== 'integer') continue;
    const [set, value] = [setOf(callee, position), upperBound(module, args[position])];
    const isPassedBack = typeof value === 'object' && 'largestOf' in value && value.largestOf === set;
    if (!isPassedBack) module.linkSets.push({ set, value });
  }
}

export function linkSizedArray(cx: Context, name: string, type: ArrayType, length: Expression): MemoryPlace {
  const bytes: LinkExpression = { operator: '*', left: upperBound(cx.module, length), right: sizeOf(type.element) };
  const address = cx.slot(name, 4, { operator: '>>', left: bytes, right: 2 });
  return { kind: 'memory', type, address, length: wordOf(cx, length) };
}
