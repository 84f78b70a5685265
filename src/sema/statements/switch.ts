// `switch` (A.8.5). Unlike C's, a case may not run on into the next unless `#pragma fallthrough` says so.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { wrap } from '../constants';
import type { Context } from '../context';
import { promote } from '../expressions/conversions';
import { analyseInteger, constantInteger } from '../expressions/expressions';
import { endsInJump, reachesEnd } from '../flow';
import { declarationErrors } from '../messages/declarations';
import { statementErrors as errors } from '../messages/statements';
import { warnings } from '../messages/warnings';
import { inScope } from '../names';
import { analysePragma } from '../pragmas';
import type { Expression, Statement, SwitchCase, Variable } from '../tree';
import { findPart, isMovablePointer } from '../type-relations';
import type { Type } from '../types';
import { forEachExpression } from '../walk';
import { analyseItems } from './statements';

export function analyseSwitch(context: Context, node: syntax.Switch): Statement {
  const value = promote(analyseInteger(context, node.value, "'switch'"));
  for (const pragma of node.pragmas) analysePragma(context, pragma);
  const seen = new Map<bigint | undefined, Span>();
  const analyseCase = ({ value: label, last, body, span }: syntax.SwitchCase): SwitchCase => {
    if (last) context.report(declarationErrors.habit(span, 'caseRange'));
    let number = label && constantInteger(context, label, 'the value of a case');
    if (number !== undefined && value.type.kind === 'integer') number = wrap(number, value.type);
    if (number !== undefined || !label) {
      const earlier = seen.get(number);
      if (earlier) context.report(errors.duplicateCase(span, number, earlier));
      else seen.set(number, span);
    }
    return { value: number, body: analyseItems(context, body), span };
  };
  const cases = inScope(context, () =>
    context.within({ breakMeets: 'target' }, () => {
      if (node.preamble.length > 0) context.report(declarationErrors.habit(node.preamble[0].span, 'preamble'));
      analyseItems(context, node.preamble);
      return node.cases.map((syntaxCase, index) => {
        const switchCase = analyseCase(syntaxCase);
        const next = node.cases.at(index + 1);
        // The pragma may stand within the case, or just before its label.
        const before = index === 0 ? node.pragmas : node.cases[index - 1].body.slice(-1);
        if (next && !permits(syntaxCase.body) && !permits(before)) checkFallThrough(context, switchCase, next.span);
        return switchCase;
      });
    }),
  );
  checkSkippedDeclarations(context, cases);
  if (!seen.has(undefined)) context.report(warnings.noDefault(node.value.span));
  return { kind: 'switch', value, cases, span: node.span };
}

function permits(items: readonly syntax.BlockItem[]): boolean {
  return items.some((item) =>
    item.kind === 'pragma' ? item.pragma === 'fallthrough' : item.kind === 'block' && permits(item.items),
  );
}

function checkFallThrough(context: Context, { body, span }: SwitchCase, next: Span): void {
  if (body.length === 0 || endsInJump(body)) return;
  context.later(() => (reachesEnd(context, body) ? warnings.fallThrough(span, next) : undefined));
}

/** A jump to a later case skips a declaration. Most variables are then merely unset, but these would be unsafe to use. */
function checkSkippedDeclarations(context: Context, cases: readonly SwitchCase[]): void {
  const skipped = new Set<Variable>();
  const visit = (use: Expression): void => {
    if (use.kind === 'variable' && skipped.delete(use.variable))
      context.report(errors.skippedDeclaration(use.span, use.variable));
  };
  for (const { body } of cases) {
    if (skipped.size > 0) for (const statement of body) forEachExpression(statement, visit);
    for (const statement of body)
      if (statement.kind === 'declare' && needsDeclaring(statement.variable.type)) skipped.add(statement.variable);
  }
}

function needsDeclaring(type: Type): boolean {
  return (
    type.kind === 'reference' ||
    (type.kind === 'array' && !!type.lengthExpression) ||
    !!findPart(type, isMovablePointer)
  );
}
