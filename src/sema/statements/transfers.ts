// Input and output statements (A.8.3), on channels, ports and timers.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { invalid, type Context } from '../context';
import { analyseDeclarator, forbidFunctionWords } from '../declarations/declarators';
import { analyseSpecifiers, forbidWords } from '../declarations/specifiers';
import { predicates } from '../expressions/calls';
import { assignable, valueOf } from '../expressions/conversions';
import { analyseExpression, refuseOperand, reportUndeclared } from '../expressions/expressions';
import { analyseTarget } from '../expressions/places';
import { requireUnsafe } from '../expressions/pointers';
import { declarationErrors } from '../messages/declarations';
import { expressionErrors } from '../messages/expressions';
import { statementErrors as errors, type TransferRule } from '../messages/statements';
import { declareName, inScope, localVariable } from '../names';
import type { Destination, Expression, Input, Output } from '../tree';
import { findPart, isArithmetic, isChannel, isComplete, isOwned, isSafePointer } from '../type-relations';
import { errorType, unsignedType, type Type } from '../types';

type Medium = 'channel' | 'port' | 'timer';

export function analyseInputStatement(context: Context, node: syntax.Input): Input {
  const input = inScope(context, () => analyseInput(context, node));
  for (const part of [input.destination, input.timestamp])
    if (part?.declares) context.body?.inputNames.add(part.declares.name);
  return input;
}

/** Declares any new variables in the current scope. */
export function analyseInput(context: Context, node: syntax.Input): Input {
  const { shift, span } = node;
  const endpoint = context.take('endpoint');
  const resource = analyseExpression(context, node.resource);
  const medium = mediumOf(context, resource, "':>'");
  const refuse = (at: Span, rule: TransferRule): void => medium && context.report(errors.transfer(at, rule));
  const { type } = resource;
  const buffered = type.kind === 'resource' && type.buffered;
  if (type.kind === 'resource' && (type.direction === 'out' || type.direction === 'void'))
    context.report(errors.direction(resource, 'input from'));

  let time = node.time && word(context, node.time);
  if (time && medium !== 'port') refuse(time.span, 'timed');
  const predicate = node.predicate && analysePredicate(context, node.predicate, medium);
  if (predicate?.time) {
    if (time) refuse(predicate.time.span, 'twoTimes');
    else if (buffered) refuse(predicate.time.span, 'bufferedAt');
    time = predicate.time;
  } else if (predicate && time && medium === 'port' && !buffered) context.report(errors.timedCondition(span, resource));

  const destination = analyseDestination(context, node.destination);
  const carried = destination.type;
  if (carried.kind !== 'void') checkCarried(context, resource, medium, carried, node.destination.span);
  else if (medium === 'channel') refuse(node.destination.span, 'voidFromChannel');
  if (shift && medium !== 'port') refuse(span, 'shift');
  else if (shift && !destination.target) refuse(node.destination.span, 'shiftTarget');
  else if (shift && destination.target && carried.kind === 'floating')
    refuseOperand(context, destination.target, "'>>'", 'an integer');

  const timestamp = node.timestamp && analyseDestination(context, node.timestamp);
  if (node.timestamp && medium !== 'port') refuse(node.timestamp.span, 'stamped');
  else if (timestamp?.target) requireNumber(context, timestamp.target);
  return {
    kind: 'input',
    resource,
    time,
    condition: predicate?.condition,
    shift,
    destination,
    timestamp,
    endpoint,
    span,
  };
}

export function analyseOutput(context: Context, node: syntax.Output): Output {
  const { shift, span } = node;
  const endpoint = context.take('endpoint');
  const resource = analyseExpression(context, node.resource);
  const medium = mediumOf(context, resource, "'<:'");
  const refuse = (at: Span, rule: TransferRule): void => medium && context.report(errors.transfer(at, rule));
  const { type } = resource;
  if (medium === 'timer') refuse(resource.span, 'timerOutput');
  else if (type.kind === 'resource' && (type.direction === 'in' || type.direction === 'void'))
    context.report(errors.direction(resource, 'output to'));

  const time = node.time && word(context, node.time);
  if (time && medium === 'channel') refuse(time.span, 'timed');
  if (shift && medium === 'channel') refuse(span, 'shift');
  const value =
    shift && medium === 'port'
      ? analyseTarget(context, node.value)
      : valueOf(context, analyseExpression(context, node.value));
  checkCarried(context, resource, medium, value.type, value.span);
  if (shift && value.type.kind === 'floating') refuseOperand(context, value, "'>>'", 'an integer');

  const timestamp = node.timestamp && analyseTarget(context, node.timestamp);
  if (timestamp && medium === 'channel') refuse(timestamp.span, 'stamped');
  else if (timestamp && time) refuse(timestamp.span, 'timedAndStamped');
  else if (timestamp) requireNumber(context, timestamp);
  return { kind: 'output', resource, time, shift, value, timestamp, endpoint, span };
}

function mediumOf(context: Context, resource: Expression, operator: string): Medium | undefined {
  const { type, span } = resource;
  if (type.kind === 'resource' && type.unsafe) requireUnsafe(context, span, 'using an unsafe resource');
  if (isChannel(type)) return 'channel';
  if (type.kind === 'resource' && (type.resource === 'port' || type.resource === 'timer')) return type.resource;
  refuseOperand(
    context,
    resource,
    operator,
    operator === "':>'" ? 'a channel end, port or timer' : 'a channel end or port',
  );
  return undefined;
}

function word(context: Context, node: syntax.Expression): Expression {
  const value = requireNumber(context, analyseExpression(context, node));
  return assignable(context, value, unsignedType, 'pass', '');
}

function requireNumber(context: Context, value: Expression): Expression {
  return isArithmetic(value.type) ? value : refuseOperand(context, value, 'a time or a condition', 'a number');
}

function checkCarried(
  context: Context,
  resource: Expression,
  medium: Medium | undefined,
  type: Type,
  span: Span,
): void {
  if (!medium || isArithmetic(type) || type.kind === 'error') return;
  const plain = (type.kind === 'record' || type.kind === 'pointer' || type.kind === 'resource') && isComplete(type);
  if (medium !== 'channel' || !plain || findPart(type, (part) => isOwned(part) || isSafePointer(part))) {
    context.report(errors.notTransferable(span, type, resource));
  }
}

function analysePredicate(
  context: Context,
  { callee, arguments: nodes, span }: syntax.Call,
  medium: Medium | undefined,
): Pick<Input, 'condition' | 'time'> | undefined {
  const [value, time] = nodes.map((node) => word(context, node));
  const name = callee.kind === 'identifier' ? callee.name : '';
  const predicate = predicates.get(name);
  if (!medium) return undefined;
  if (medium === 'channel') context.report(errors.transfer(span, 'condition'));
  else if (!predicate || (predicate.test === 'after') !== (medium === 'timer'))
    context.report(errors.transfer(span, `${medium}Predicate`));
  else if (!context.names.find(name)) reportUndeclared(context, name, callee.span, true);
  else if (nodes.length === (predicate.timed ? 2 : 1)) return { condition: { test: predicate.test, value }, time };
  else context.report(expressionErrors.argumentCount(span, name, predicate.timed ? 2 : 1, false, nodes.length));
  return undefined;
}

function analyseDestination(context: Context, node: syntax.Expression | syntax.Parameter): Destination {
  if (node.kind !== 'parameter') {
    const target = analyseTarget(context, node);
    return { type: target.type, target, declares: undefined };
  }
  const type = declaredType(context, node);
  const { name } = node.declarator;
  if (!name || name.text === '_') return { type, target: undefined, declares: undefined };
  if (type.kind === 'void') context.report(declarationErrors.incomplete(name.span, `'${name.text}'`, type));
  const variable = localVariable(name, type.kind === 'void' ? errorType : type, 'automatic');
  declareName(context, name, variable);
  const target: Expression = { kind: 'variable', variable, type, span: name.span };
  return {
    type: variable.type,
    target: variable.type.kind === 'error' ? invalid(name.span) : target,
    declares: variable,
  };
}

/** The type of a variable that an input, a replicator or a case declares. */
export function declaredType(context: Context, node: syntax.Parameter): Type {
  const specifiers = analyseSpecifiers(context, node.specifiers);
  forbidWords(context, specifiers, ['typedef', 'static', 'extern'], 'here');
  forbidFunctionWords(context, specifiers);
  if (
    node.specifiers.some((part) => ('members' in part && part.members) || ('enumerators' in part && part.enumerators))
  ) {
    context.report(declarationErrors.invalidType(node.span, 'definesType'));
  }
  return analyseDeclarator(context, specifiers.type, node.declarator, 'local').type;
}
