// Everything that a thread might ever do on one end of a channel, in whatever order, through any depth of calls.

import type { Call, Expression, Input, Output, Statement, Transaction, Variable } from '../../sema/tree';
import { sizeOf } from '../../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../../sema/walk';
import { isExempt, resourceMode } from '../effects/types';
import { endSize, firstEndOf, operationOf, type Chain, type Channel, type Operation } from './operations';

/** A place where a variable's ends are named. With neither `statement` nor `call`, anything may become of them. */
interface Mention {
  readonly lvalue: Expression;
  readonly statement?: Input | Output | Transaction;
  readonly isCase?: boolean;
  readonly call?: Call;
}

export interface Repertoire {
  readonly operations: readonly Operation[];
  /** Whether every one is a case of a `select`, which need never be chosen. */
  readonly onlyCases: boolean;
}

export class Repertoires {
  private readonly mentions = new Map<Statement, Map<Variable, Mention[]>>();

  /** Undefined if the end may be used in a way that cannot be followed. */
  of(thread: Statement, { variable, element }: Channel): Repertoire | undefined {
    const operations: Operation[] = [];
    let onlyCases = true;
    const seen = new Map<Variable, Set<number>>();
    const queue: { body: Statement; variable: Variable; element: number; chain?: Chain }[] = [
      { body: thread, variable, element },
    ];
    for (const { body, variable, element, chain } of queue)
      for (const { lvalue, statement, isCase, call } of this.mentionsIn(body).get(variable) ?? []) {
        const first = firstEndOf(lvalue, (index) => (index.kind === 'integer' ? index.value : undefined));
        if (first === undefined) return undefined;
        if (element < first || element >= first + (sizeOf(lvalue.type) / endSize || Infinity)) continue;
        if (statement) {
          operations.push(operationOf(statement, chain));
          onlyCases &&= !!isCase;
          continue;
        }
        if (!call?.callee.definition || isExempt(call.callee)) return undefined;
        const { name, definition } = call.callee;
        const parameter = definition.parameters.at(call.args.indexOf(lvalue));
        if (!parameter) return undefined;
        if (seen.get(parameter)?.has(element - first)) continue;
        seen.set(parameter, (seen.get(parameter) ?? new Set<number>()).add(element - first));
        queue.push({
          body: definition.body,
          variable: parameter,
          element: element - first,
          chain: { name, outer: chain },
        });
      }
    return { operations, onlyCases };
  }

  private mentionsIn(body: Statement): Map<Variable, Mention[]> {
    let found = this.mentions.get(body);
    if (!found) this.mentions.set(body, (found = findMentions(body)));
    return found;
  }
}

function isEnd({ type }: Expression): boolean {
  const mode = resourceMode(type);
  return mode === 'chan' || mode === 'chanend';
}

function findMentions(body: Statement): Map<Variable, Mention[]> {
  const found = new Map<Variable, Mention[]>();
  const accounted = new Set<Expression>();
  const cases = new Set<unknown>();
  const note = (mention: Mention): void => {
    const variable = isEnd(mention.lvalue) ? rootVariable(mention.lvalue) : undefined;
    if (!variable) return;
    accounted.add(mention.lvalue);
    if (!found.has(variable)) found.set(variable, []);
    found.get(variable)!.push(mention);
  };
  const visitor: Visitor = {
    statement(statement) {
      const isCase = cases.has(statement);
      if (statement.kind === 'transaction') return note({ lvalue: statement.transactor, statement, isCase });
      if (statement.kind === 'input' || statement.kind === 'output')
        note({ lvalue: statement.resource, statement, isCase });
      if (statement.kind === 'select') for (const { trigger } of statement.cases) cases.add(trigger);
      forEachPart(statement, visitor);
    },
    expression(root) {
      const pending = [root];
      for (const expression of pending) {
        if (expression.kind === 'isnull' && isEnd(expression.operand)) continue;
        if (expression.kind === 'call') for (const lvalue of expression.args) note({ lvalue, call: expression });
        if (!accounted.has(expression)) note({ lvalue: expression });
        if (!accounted.has(expression)) forEachOperand(expression, (operand) => pending.push(operand));
      }
    },
  };
  visitor.statement(body);
  return found;
}
