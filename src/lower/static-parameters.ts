// `static const` parameters, which may size local arrays.
//
// They are passed like any other. Each call also adds its argument to a set in the object file, and the linker
// gives the array room for the largest, so that one copy of the function serves callers in every file.

import type { LinkExpression } from '../ir/ir';
import type { Call, Expression, FunctionSymbol } from '../sema/tree';
import { sizeOf, type ArrayType } from '../sema/types';
import { forEachOperand } from '../sema/walk';
import type { Context } from './context';
import { wordOf } from './expressions';
import type { ModuleBuilder } from './module';
import type { MemoryPlace } from './places';
import { isSigned } from './scalars';

const largest = 0x7fffffff;

const setOf = ({ name }: FunctionSymbol, position: number): string => `${name}.argument.${position}`;

/** A value that the expression cannot exceed, given that no static parameter is negative. */
function upperBound(module: ModuleBuilder, expression: Expression): LinkExpression {
  const bound = (operand: Expression): LinkExpression => upperBound(module, operand);
  switch (expression.kind) {
    case 'integer':
      return Math.max(0, Math.min(Number(expression.value), largest));
    case 'convert':
      return bound(expression.operand);
    case 'compare':
    case 'logical':
      return 1;
    case 'unary':
      if (expression.operator === '!') return 1;
      return isSigned(expression.type) ? 0 : largest;
    case 'conditional':
      return { operator: '+', left: bound(expression.whenTrue), right: bound(expression.whenFalse) };
    case 'variable': {
      const owner = module.unit.functions.find(({ definition }) =>
        definition?.parameters.includes(expression.variable),
      )!;
      return { largestOf: setOf(owner, owner.definition!.parameters.indexOf(expression.variable)) };
    }
    case 'binary': {
      const { operator, left, right } = expression;
      if (operator === '%' || operator === '&') return bound(left);
      if (['-', '/', '>>'].includes(operator) && right.kind !== 'integer') return bound(left);
      if (operator === '-' && right.kind === 'integer' && right.value < 0n)
        return { operator: '+', left: bound(left), right: Number(-right.value) };
      return {
        operator: operator === '|' || operator === '^' ? '+' : operator,
        left: bound(left),
        right: bound(right),
      };
    }
    default:
      throw new Error(`a ${expression.kind} is not worked out from static const parameters`);
  }
}

export function recordStaticArguments(module: ModuleBuilder, { callee, args }: Call): void {
  for (const position of callee.type.staticParameters ?? []) {
    const [set, value] = [setOf(callee, position), upperBound(module, args[position])];
    if (!staysWithin(value, set)) module.linkSets.push({ set, value });
  }
}

/** A recursive call that passes its parameter on, or lessens it, adds nothing to the set. */
function staysWithin(value: LinkExpression, set: string): boolean {
  if (typeof value !== 'object') return false;
  if ('largestOf' in value) return value.largestOf === set;
  return ['-', '/', '>>'].includes(value.operator) && staysWithin(value.left, set);
}

/** The room is worked out as if nothing that is subtracted were negative. */
function checkSubtractions(cx: Context, length: Expression): void {
  forEachOperand(length, (operand) => checkSubtractions(cx, operand));
  if (length.kind === 'binary' && length.operator === '-' && length.right.kind !== 'integer')
    cx.check(cx.binary('les', 0, wordOf(cx, length.right)), 'negativeLength');
}

export function linkSizedArray(cx: Context, name: string, type: ArrayType, length: Expression): MemoryPlace {
  const bytes: LinkExpression = { operator: '*', left: upperBound(cx.module, length), right: sizeOf(type.element) };
  checkSubtractions(cx, length);
  const address = cx.slot(name, 4, { operator: '>>', left: bytes, right: 2 });
  return { kind: 'memory', type, address, length: wordOf(cx, length) };
}
