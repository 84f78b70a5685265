// Transactions (A.8.9, A.9.1.1): finds the one channel end that each uses, and refuses any other.

import type * as syntax from '../../syntax/ast';
import { invalid, type Context } from '../context';
import { requireConstant } from '../expressions/expressions';
import { statementErrors as errors } from '../messages/statements';
import { pathOf } from '../messages/wording';
import type { Expression, FunctionDefinition, Statement, Transaction } from '../tree';
import { isChannel } from '../type-relations';
import { innermost } from '../types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../walk';
import { analyseStatement } from './statements';

export function analyseTransaction(context: Context, { role, body: node, span }: syntax.Transaction): Transaction {
  const { transaction: nested, breakMeets, continueMeets } = context.region;
  if (nested) context.report(errors.transaction(span, 'nested'));
  const errorsBefore = context.errors;
  const body = context.within(
    { transaction: true, breakMeets: breakMeets === 'nothing' ? breakMeets : role, continueMeets: continueMeets === 'nothing' ? continueMeets : role, returnMeets: role },
    () => analyseStatement(context, node),
  );
  const transactor = checkChannels(context, body, undefined);
  if (!transactor && context.errors === errorsBefore) context.report(errors.transaction(span, 'noChannel'));
  if (transactor?.type.kind === 'resource' && transactor.type.streaming) context.report(errors.transaction(transactor.span, 'streaming'));
  return { kind: 'transaction', role, transactor: transactor ?? invalid(span), body, span };
}

export function checkTransactionFunction(context: Context, { parameters, body }: FunctionDefinition): void {
  const [variable, another] = parameters.filter(({ type }) => isChannel(type));
  if (variable && !another) checkChannels(context, body, { kind: 'variable', variable, type: variable.type, span: variable.span });
}

/** Gives the transactor: `known`, or else the first channel that is used. */
function checkChannels(context: Context, body: Statement, known: Expression | undefined): Expression | undefined {
  let transactor = known;
  const use = (channel: Expression): void => {
    if (!isChannel(innermost(channel.type))) return;
    if (!transactor) {
      transactor = channel;
      for (let part = channel; part.kind === 'index'; part = part.base) requireConstant(context, part.index, "an index in a transaction's channel end");
    } else if (rootVariable(channel) !== rootVariable(transactor) || pathOf(channel) !== pathOf(transactor)) {
      context.report(errors.secondChannel(channel, transactor));
    }
  };
  const visitor: Visitor = {
    statement(statement) {
      if (statement.kind === 'input' || statement.kind === 'output') use(statement.resource);
      if (statement.kind !== 'transaction') forEachPart(statement, visitor);
    },
    expression(expression) {
      for (const argument of expression.kind === 'call' ? expression.args : []) {
        if (!isChannel(innermost(argument.type)) || expression.kind !== 'call') continue;
        use(argument);
        if (expression.callee.type.form !== 'transaction') context.report(errors.plainCallee(argument, expression.callee.name));
      }
      forEachOperand(expression, visitor.expression);
    },
  };
  visitor.statement(body);
  return transactor;
}
