// Replicators (A.8.5, A.8.8). One whose bounds are constants can be written out: its body is analysed once for each
// value, with the index as a constant.

import type * as syntax from '../../syntax/ast';
import { holds, wrap } from '../constants';
import type { Context } from '../context';
import { assignable } from '../expressions/conversions';
import { analyseCondition, analyseExpression, requireConstant } from '../expressions/expressions';
import { limits } from '../limits';
import { statementErrors as errors } from '../messages/statements';
import { declareName, inScope, localVariable } from '../names';
import type { ComparisonOperator, Expression, Replicator, Variable } from '../tree';
import { qualified } from '../type-relations';
import { errorType, sizeOf, type IntegerType } from '../types';
import { declaredType } from './transfers';

interface Replication {
  readonly replicator: Replicator;
  /** Known if the bounds are constants. */
  readonly values: readonly bigint[] | undefined;
}

/** `index operator limit`, compared as `type`. */
interface Test {
  readonly operator: ComparisonOperator;
  readonly limit: Expression;
  readonly type: IntegerType;
}

const mirrored = { '<': '>', '>': '<', '<=': '>=', '>=': '<=' } as const;

/** Declares an index in the current scope. Its type is `error` if it is wrong. */
export function declareIndex(context: Context, node: syntax.Parameter): Variable {
  let type = declaredType(context, node);
  if (type.kind !== 'error' && (type.kind !== 'integer' || sizeOf(type) > 4)) {
    context.report(errors.replicator(node.span, 'variable'));
    type = errorType;
  }
  const name = node.declarator.name ?? { text: '_', span: node.span };
  const variable = localVariable(name, type, 'automatic');
  declareName(context, name, variable);
  return variable;
}

/** From here on, only the replicator changes its index. */
export function sealIndex(context: Context, variable: Variable, constant: boolean): void {
  variable.type = qualified(variable.type, { const: true });
  context.body?.indices.set(variable, { constant, needed: false });
}

/** Declares the index in the current scope. If it gives nothing, the index has the error type. */
export function analyseReplicator(context: Context, node: syntax.Replicator, inPar: boolean): Replication | undefined {
  const errorsBefore = context.errors;
  const first = analyseExpression(context, node.start);
  const variable = declareIndex(context, node.variable);
  const { type } = variable;
  const start = assignable(context, first, type, 'initialise', `to initialise '${variable.name}'`);
  const condition = analyseCondition(context, node.condition);
  const step = stepOf(variable, analyseExpression(context, node.step));
  const test = testOf(variable, condition);
  if (context.errors === errorsBefore && !step) context.report(errors.replicator(node.step.span, 'step'));
  if (context.errors === errorsBefore && inPar) checkConstantBounds(context, start, condition, test);
  let values: bigint[] | undefined;
  if (
    context.errors === errorsBefore &&
    type.kind === 'integer' &&
    start.kind === 'integer' &&
    test?.limit.kind === 'integer'
  ) {
    values = enumerate(context, node, type, start.value, step, test, test.limit.value);
  }
  sealIndex(context, variable, values !== undefined);
  if (context.errors === errorsBefore && (values || !inPar)) {
    return { replicator: { variable, start, condition, step: Number(step), count: values?.length }, values };
  }
  variable.type = errorType;
  return undefined;
}

function checkConstantBounds(context: Context, start: Expression, condition: Expression, test: Test | undefined): void {
  if (!test) return context.report(errors.replicator(condition.span, 'condition'));
  for (const bound of [start, test.limit]) requireConstant(context, bound, "a bound of a par's replicator");
}

function isIndex(expression: Expression, variable: Variable): boolean {
  if (expression.kind === 'convert') return isIndex(expression.operand, variable);
  return expression.kind === 'variable' && expression.variable === variable;
}

/** 0 unless the expression adds a constant to the index. */
function stepOf(variable: Variable, step: Expression): bigint {
  const amount = (operator: string, value: Expression): bigint => {
    if (value.kind !== 'integer') return 0n;
    return BigInt.asIntN(32, operator === '+' ? value.value : operator === '-' ? -value.value : 0n);
  };
  if (step.kind === 'update' && isIndex(step.target, variable)) return amount(step.operator, step.value);
  if (step.kind !== 'assign' || !isIndex(step.target, variable)) return 0n;
  const sum = step.value.kind === 'convert' ? step.value.operand : step.value;
  if (sum.kind !== 'binary') return 0n;
  if (isIndex(sum.left, variable)) return amount(sum.operator, sum.right);
  return sum.operator === '+' && isIndex(sum.right, variable) ? amount('+', sum.left) : 0n;
}

function testOf(variable: Variable, condition: Expression): Test | undefined {
  if (condition.kind !== 'compare' || condition.operator === '==' || condition.operator === '!=') return undefined;
  const { operator, left, right } = condition;
  if (left.type.kind !== 'integer') return undefined;
  if (isIndex(left, variable)) return { operator, limit: right, type: left.type };
  return isIndex(right, variable) ? { operator: mirrored[operator], limit: left, type: left.type } : undefined;
}

function enumerate(
  context: Context,
  node: syntax.Replicator,
  type: IntegerType,
  start: bigint,
  step: bigint,
  test: Test,
  limit: bigint,
): bigint[] {
  const passes = (value: bigint): boolean => holds(test.operator, wrap(wrap(value, type), test.type), limit);
  const half = 1n << BigInt(8 * sizeOf(type) - 1);
  // `i < 0` with an unsigned index is how a count of 0 comes out.
  if (![0n, -1n, half, half - 1n].some(passes) && limit !== 0n)
    context.report(errors.replicator(node.condition.span, 'unsatisfiable'));
  const values: bigint[] = [];
  for (let value = start; passes(value); value += step) {
    const wrapped = wrap(value, type) !== value;
    if (wrapped || values.length === limits.copies) {
      context.report(wrapped ? errors.replicator(node.span, 'endless') : errors.tooManyCopies(node.span));
      return [];
    }
    values.push(value);
  }
  return values;
}

/** Runs `analyse` for each value, with the index's name bound to it. */
export function forEachCopy(
  context: Context,
  { replicator, values = [] }: Replication,
  analyse: (value: bigint) => void,
): void {
  const { name, span, type } = replicator.variable;
  const { body } = context;
  if (!body || body.copies > limits.copies) return;
  body.copies += values.length;
  if (body.copies > limits.copies) return context.report(errors.tooManyCopies(span));
  context.within({ replicated: true }, () => {
    for (const value of values) {
      if (body.copies > limits.copies) break;
      inScope(context, () => {
        context.names.bind(name, { kind: 'constant', type, value }, span);
        analyse(value);
      });
    }
  });
}
