// Transactions (A.8.9, A.9.1.1): finds the one channel end that each uses, and refuses any other.

import type * as syntax from '../../syntax/ast';
import { writtenAlike } from '../alike';
import { invalid, type Context } from '../context';
import { statementErrors as errors } from '../messages/statements';
import type { Expression, FunctionDefinition, Statement, Transaction, Variable } from '../tree';
import { isChannel } from '../type-relations';
import { innermost } from '../types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../walk';
import { analyseStatement } from './statements';

export function analyseTransaction(context: Context, { role, body: node, span }: syntax.Transaction): Transaction {
  const { transaction: nested, breakMeets, continueMeets } = context.region;
  if (nested) context.report(errors.transaction(span, 'nested'));
  const errorsBefore = context.errors;
  const body = context.within(
    {
      transaction: true,
      breakMeets: breakMeets === 'nothing' ? breakMeets : role,
      continueMeets: continueMeets === 'nothing' ? continueMeets : role,
      returnMeets: role,
    },
    () => analyseStatement(context, node),
  );
  const transactor = checkChannels(context, body, undefined);
  if (!transactor && context.errors === errorsBefore) context.report(errors.transaction(span, 'noChannel'));
  if (transactor?.type.kind === 'resource' && transactor.type.streaming)
    context.report(errors.transaction(transactor.span, 'streaming'));
  return { kind: 'transaction', role, transactor: transactor ?? invalid(span), body, span };
}

export function checkTransactionFunction(context: Context, { parameters, body }: FunctionDefinition): void {
  const [variable, another] = parameters.filter(({ type }) => isChannel(type));
  if (variable && !another)
    checkChannels(context, body, { kind: 'variable', variable, type: variable.type, span: variable.span });
}

// The book wants the indices constant, but real code writes `slave { c[i] <: x; }`. What matters is that they name
// one end throughout, so they may use locals that the transaction does not change.
function checkIndices(context: Context, channel: Expression, body: Statement): void {
  if (channel.kind === 'variable') return;
  const changed = changedVariables(body);
  const isSteady = (part: Expression): boolean => {
    if (part.kind === 'variable') {
      const { variable } = part;
      return variable.storage !== 'static' && !changed.has(variable);
    }
    let steady = [
      'integer',
      'convert',
      'unary',
      'binary',
      'compare',
      'logical',
      'conditional',
      'index',
      'member',
    ].includes(part.kind);
    forEachOperand(part, (operand) => (steady &&= isSteady(operand)));
    return steady;
  };
  const check = (part: Expression): void => {
    if (part.kind === 'index' || part.kind === 'conditional') {
      const chooser = part.kind === 'index' ? part.index : part.condition;
      if (!isSteady(chooser)) context.report(errors.transaction(chooser.span, 'varyingIndex'));
      (part.kind === 'index' ? [part.base] : [part.whenTrue, part.whenFalse]).forEach(check);
    } else if (part.kind === 'member') check(part.base);
  };
  check(channel);
}

function changedVariables(body: Statement): Set<Variable | undefined> {
  const changed = new Set<Variable | undefined>();
  const change = (target: Expression | undefined): unknown => target && changed.add(rootVariable(target));
  const visitor: Visitor = {
    statement(statement) {
      if (statement.kind === 'declare') changed.add(statement.variable);
      else if (statement.kind === 'input') [statement.destination.target, statement.timestamp?.target].forEach(change);
      else if (statement.kind === 'output')
        [statement.shift ? statement.value : undefined, statement.timestamp].forEach(change);
      else if (statement.kind === 'assignMany') statement.targets.forEach(change);
      else if (statement.kind === 'asm') statement.outputs.forEach(({ target }) => change(target));
      forEachPart(statement, visitor);
    },
    expression(expression) {
      if (expression.kind === 'assign' || expression.kind === 'update') change(expression.target);
      else if (expression.kind === 'address') change(expression.operand);
      else if (expression.kind === 'call' || expression.kind === 'methodCall') {
        const { parameters } = expression.kind === 'call' ? expression.callee.type : expression.method.type;
        parameters.forEach(
          (type, index) => type.kind === 'reference' && !innermost(type.target).const && change(expression.args[index]),
        );
      }
      forEachOperand(expression, visitor.expression);
    },
  };
  visitor.statement(body);
  return changed;
}

/** Gives the transactor: `known`, or else the first channel that is used. */
function checkChannels(context: Context, body: Statement, known: Expression | undefined): Expression | undefined {
  let transactor = known;

  const use = (channel: Expression): void => {
    if (!isChannel(innermost(channel.type))) return;
    if (!transactor) {
      transactor = channel;
      // A single call names the end only once.
      if (body.kind !== 'expression' || channel.kind !== 'index' || channel.index.kind !== 'variable')
        checkIndices(context, channel, body);
    } else if (!writtenAlike(channel, transactor)) {
      context.report(errors.secondChannel(channel, transactor));
    }
  };
  const visitor: Visitor = {
    statement(statement) {
      if (statement.kind === 'input' || statement.kind === 'output') use(statement.resource);
      if (statement.kind !== 'transaction') forEachPart(statement, visitor);
    },
    expression(expression) {
      if (expression.kind === 'call')
        for (const argument of expression.args) {
          if (!isChannel(innermost(argument.type))) continue;
          use(argument);
          if (expression.callee.type.form !== 'transaction')
            context.report(errors.plainCallee(argument, expression.callee.name));
        }
      forEachOperand(expression, visitor.expression);
    },
  };
  visitor.statement(body);
  return transactor;
}
