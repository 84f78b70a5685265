// What a `select` case waits for: an input, a slave transaction, a handler, a select function or an interface.

import type * as syntax from '../../syntax/ast';
import type { Context } from '../context';
import { analyseParameters, declareParameters } from '../declarations/parameters';
import { analyseCall, findMethod } from '../expressions/calls';
import { analyseExpression, refuseOperand } from '../expressions/expressions';
import { statementErrors as errors } from '../messages/statements';
import { declareName, localVariable } from '../names';
import type { Trigger } from '../tree';
import { sameType } from '../type-relations';
import { sizeOf } from '../types';
import { analyseTransaction } from './transactions';
import { analyseInput, declaredType } from './transfers';

/** The library's handlers that wait for a single token (tools guide 40.3). */
const tokenHandlers = ['inuchar_byref', 'inct_byref', 'testct'];

/** Declares the case's variables in the current scope. Gives nothing if the event is wrong. */
export function analyseTrigger(context: Context, event: syntax.SelectEvent): Trigger | undefined {
  const { span } = event;
  switch (event.kind) {
    case 'default':
      return { kind: 'default', span };
    case 'inputEvent': {
      const input = analyseInput(context, event.input);
      const { resource, destination } = input;
      const streaming = resource.type.kind === 'resource' && resource.type.streaming;
      if (
        context.options.wordSelectOnly &&
        streaming &&
        destination.type.kind !== 'error' &&
        sizeOf(destination.type) < 4
      ) {
        context.report(errors.subwordSelect(span));
      }
      return input;
    }
    case 'transaction':
      if (event.role === 'master') context.report(errors.selectCase(span, 'master'));
      return analyseTransaction(context, event);
    case 'call':
      return analyseCallEvent(context, event);
    case 'selectFunction': {
      const call = context.within({ transaction: true }, () => analyseCall(context, event.call));
      if (call.kind === 'call' && call.callee.type.form === 'select') return { kind: 'selectFunction', call, span };
      if (call.kind !== 'error') context.report(errors.selectCase(span, 'needsColon'));
      return undefined;
    }
    case 'interfaceEvent':
      return analyseInterfaceEvent(context, event);
  }
}

function analyseCallEvent(context: Context, node: syntax.Call): Trigger | undefined {
  const { span } = node;
  const callee = node.callee.kind === 'identifier' ? context.names.find(node.callee.name)?.entity : undefined;
  if (callee?.kind === 'function' && callee.type.form === 'transaction') {
    return analyseTransaction(context, {
      kind: 'transaction',
      role: 'slave',
      body: { kind: 'expression', expression: node, span },
      span,
    });
  }
  const call = analyseCall(context, node);
  if (call.kind === 'call' && call.callee.selectHandler) {
    if (context.options.wordSelectOnly && tokenHandlers.includes(call.callee.name))
      context.report(errors.subwordSelect(span));
    return { kind: 'handler', call, span };
  }
  const select = call.kind === 'call' && call.callee.type.form === 'select';
  if (call.kind !== 'error') context.report(errors.selectCase(span, select ? 'needsSemicolon' : 'notSelectable'));
  return undefined;
}

function analyseInterfaceEvent(context: Context, event: syntax.InterfaceEvent): Trigger | undefined {
  const { member, span } = event;
  const end = analyseExpression(context, event.end);
  const list = analyseParameters(context, event.parameters);
  const parameters = declareParameters(context, list.parameters, 'automatic');
  const results = event.results.map((node) => {
    const name = node.declarator.name ?? { text: '_', span: node.span };
    const variable = localVariable(name, declaredType(context, node), 'automatic');
    declareName(context, name, variable);
    return variable;
  });
  // The interface dictates these, so it is no fault to leave them unused.
  for (const { name } of [...parameters, ...results]) {
    const binding = context.names.findHere(name);
    if (binding) binding.used = true;
  }
  const { type } = end;
  if (type.kind !== 'interface')
    return void refuseOperand(context, end, `waiting for '.${member.text}'`, 'an interface');
  const method = findMethod(context, type, member);
  if (!method) return undefined;
  if (type.end === (method.notification ? 'server' : 'client'))
    context.report(errors.wrongEnd(span, end, method, true));
  else if (!sameType({ ...list.type, results: results.map((result) => result.type) }, method.type))
    context.report(errors.methodMismatch(span, method));
  return { kind: 'method', end, method, parameters, results, span };
}
