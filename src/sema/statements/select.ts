// `select` statements and the bodies of select functions (A.8.5, A.9.1.2).

import type * as syntax from '../../syntax/ast';
import { compare, convertArithmetic, integer } from '../constants';
import type { Context } from '../context';
import { readAttributes } from '../declarations/attributes';
import { analyseCondition } from '../expressions/expressions';
import { endsInJump, reachesEnd } from '../flow';
import { declarationErrors } from '../messages/declarations';
import { statementErrors as errors } from '../messages/statements';
import { inScope } from '../names';
import { analysePragma } from '../pragmas';
import type { Expression, Replicator, Select, SelectCase, Trigger, Variable } from '../tree';
import { intType, unsignedType } from '../types';
import { casesOf } from '../walk';
import { analyseReplicator, declareIndex, forEachCopy, sealIndex } from './replicators';
import { analyseItems, block } from './statements';
import { analyseTrigger } from './triggers';

export function analyseSelect(context: Context, node: syntax.Select, isFunction: boolean): Select {
  for (const pragma of node.pragmas) analysePragma(context, pragma);
  const ordered = context.take('ordered') === true;
  if (node.cases.length === 0) context.report(errors.selectCase(node.span, 'empty'));
  const cases = node.cases.flatMap((syntaxCase) => {
    readAttributes(context, syntaxCase.attributes, ['independent_guard']);
    return analyseReplicated(context, syntaxCase, syntaxCase.replicators);
  });
  const [first, second] = cases.filter((each) => each.trigger.kind === 'default' || callsDefault(each));
  if (second) context.report(errors.duplicateCase(second.span, undefined, first.span));
  if (isFunction) {
    for (const { replicators } of node.cases)
      if (replicators[0]) context.report(errors.selectCase(replicators[0].span, 'replicatorInFunction'));
    for (const { trigger, span } of cases)
      if (trigger.kind === 'transaction') context.report(errors.selectCase(span, 'transactionInFunction'));
  }
  return { kind: 'select', cases, ordered, span: node.span };
}

/** Whether a case calls a select function that is known to have a default with no guard. */
function callsDefault({ trigger }: SelectCase): boolean {
  const body = trigger.kind === 'selectFunction' ? trigger.call.callee.definition?.body : undefined;
  return !!body && casesOf(body).some((each) => each.trigger.kind === 'default' && !each.guard);
}

function binderOf({ event }: syntax.SelectCase): syntax.Parameter | undefined {
  return event.kind === 'inputEvent' || event.kind === 'interfaceEvent' ? event.binder : undefined;
}

// A replicator stays a loop, unless there is another within it or its index is needed as a constant.
function analyseReplicated(
  context: Context,
  node: syntax.SelectCase,
  [outer, ...inner]: readonly syntax.Replicator[],
): SelectCase[] {
  if (!outer) return analyseCase(context, node, undefined);
  return inScope(context, () => {
    const replication = analyseReplicator(context, outer, false);
    if (!replication) return analyseReplicated(context, node, inner);
    const { replicator, values } = replication;
    if (inner.length === 0 && !binderOf(node)) {
      const looped = context.within({ replicated: true }, () => analyseCase(context, node, replicator));
      if (!context.body?.indices.get(replicator.variable)?.needed) return looped;
    } else if (!values) {
      context.report(
        declarationErrors.unsupported(outer.span, 'a second index on a case whose first has no constant bounds'),
      );
    }
    const cases: SelectCase[] = [];
    forEachCopy(context, replication, () =>
      analyseReplicated(context, node, inner).forEach((copy) => cases.push(copy)),
    );
    return cases;
  });
}

/** Gives one case, or none if its event is wrong. */
function analyseCase(context: Context, node: syntax.SelectCase, written: Replicator | undefined): SelectCase[] {
  const { span } = node;
  return inScope(context, () => {
    const errorsBefore = context.errors;
    for (const pragma of node.pragmas) analysePragma(context, pragma);
    const binder = binderOf(node);
    const index = binder && declareIndex(context, binder);
    if (index) sealIndex(context, index, false);
    const guard = node.guard && analyseCondition(context, node.guard);
    const trigger = analyseTrigger(context, node.event);
    const replicator = index && trigger ? overArray(context, index, trigger) : written;
    if (guard && trigger?.kind === 'selectFunction') context.report(errors.selectCase(guard.span, 'guardedFunction'));
    const statements = inScope(context, () =>
      context.within({ breakMeets: 'target' }, () => analyseItems(context, node.body)),
    );
    if (node.event.kind !== 'selectFunction' && context.errors === errorsBefore && !endsInJump(statements)) {
      context.later(() => (reachesEnd(context, statements) ? errors.selectFallThrough(span) : undefined));
    }
    return trigger ? [{ replicator, guard, trigger, body: block(statements, span), span }] : [];
  });
}

/** `c[int k]` as a replicator over all of `c`. */
function overArray(context: Context, variable: Variable, trigger: Trigger): Replicator | undefined {
  const element = trigger.kind === 'input' ? trigger.resource : trigger.kind === 'method' ? trigger.end : undefined;
  const { span, type } = variable;
  if (!element || element.kind === 'error' || type.kind !== 'integer') return undefined;
  if (element.kind !== 'index' || element.base.type.kind !== 'array') {
    context.report(errors.selectCase(span, 'binder'));
    return undefined;
  }
  const count = element.base.type.length;
  const length: Expression =
    count === undefined
      ? { kind: 'builtin', name: 'length', args: [element.base], type: unsignedType, span }
      : integer(BigInt(count), unsignedType, span);
  const condition = compare(
    '<',
    convertArithmetic({ kind: 'variable', variable, type, span }, unsignedType),
    length,
    span,
  );
  return { variable, start: convertArithmetic(integer(0n, intType, span), type), condition, step: 1, count };
}
