// Lists what one function or thread does with the channel ends that it can name, in no particular order.

import type { Call, Expression, Statement, Variable } from '../../sema/tree';
import { sizeOf } from '../../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../../sema/walk';
import type { UnitContext } from '../effects/context';
import { isExempt, resourceMode } from '../effects/types';
import { unbounded, type EndUse } from '../summary';
import { endSize, firstEndOf, operationOf } from './operations';

export function isEnd({ type }: Pick<Expression, 'type'>): boolean {
  const mode = resourceMode(type.kind === 'reference' ? type.target : type);
  return mode === 'chan' || mode === 'chanend';
}

export function endUsesIn(unit: UnitContext, body: Statement): Map<Variable, EndUse[]> {
  const found = new Map<Variable, EndUse[]>();
  const accounted = new Set<Expression>();
  const cases = new Set<unknown>();
  let choices = 0;
  let jumped = false;

  const note = (lvalue: Expression, deed: EndUse['deed'], at = lvalue.span, isCase = false): void => {
    const variable = isEnd(lvalue) ? rootVariable(lvalue) : undefined;
    if (!variable) return;
    accounted.add(lvalue);
    const start = firstEndOf(lvalue, (index) => (index.kind === 'integer' ? index.value : undefined));
    const count = (start !== undefined && sizeOf(lvalue.type) / endSize) || unbounded;
    const when = isCase ? 'chosen' : choices || jumped ? 'sometimes' : 'always';
    if (!found.has(variable)) found.set(variable, []);
    found.get(variable)!.push({
      start: start ?? 0,
      end: Math.min((start ?? 0) + count, unbounded),
      deed: start === undefined ? { kind: 'unknown' } : deed,
      when,
      at,
    });
  };
  const noteCall = ({ callee, args }: Call): void => {
    if (!isExempt(callee))
      args.forEach((argument, position) =>
        note(argument, { kind: 'passed', to: { routine: unit.routineOf(callee), position } }),
      );
  };

  const visitor: Visitor = {
    statement(statement) {
      const { kind, span } = statement;
      if (kind === 'input' || kind === 'output' || kind === 'transaction') {
        const { kind: deed, size } = operationOf(statement, undefined);
        note(
          kind === 'transaction' ? statement.transactor : statement.resource,
          { kind: deed, size },
          span,
          cases.has(statement),
        );
        if (kind === 'transaction') return;
      }
      if (kind === 'select') for (const { trigger } of statement.cases) cases.add(trigger);
      const chooses = +(kind === 'if' || kind === 'switch' || kind === 'select');
      choices += chooses;
      forEachPart(statement, visitor);
      choices -= chooses;
      jumped ||= kind === 'return' || kind === 'break' || kind === 'continue';
    },
    expression(root) {
      const pending = [root];
      let chooses = 0;
      for (const expression of pending) {
        if (expression.kind === 'isnull' && isEnd(expression.operand)) continue;
        if (expression.kind === 'logical' || expression.kind === 'conditional') chooses = 1;
        choices += chooses;
        if (expression.kind === 'call') noteCall(expression);
        choices -= chooses;
        if (!accounted.has(expression)) note(expression, { kind: 'unknown' });
        if (!accounted.has(expression)) forEachOperand(expression, (operand) => pending.push(operand));
      }
    },
  };
  visitor.statement(body);
  return found;
}
