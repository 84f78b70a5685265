// Calls (A.6.3.2): to functions, through interfaces, and to the extensions of interfaces.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { convertArithmetic } from '../constants';
import { invalid, type Context } from '../context';
import { extensionName } from '../declarations/interfaces';
import { declarationErrors } from '../messages/declarations';
import { expressionErrors as errors } from '../messages/expressions';
import { statementErrors } from '../messages/statements';
import type { Call, Expression, FunctionSymbol } from '../tree';
import { isArithmetic, isComplete, isOwned, unqualified } from '../type-relations';
import {
  dimensionsOf,
  unsignedType,
  voidType,
  type FunctionType,
  type InterfaceType,
  type Method,
  type Type,
} from '../types';
import { analyseBuiltinCall, analyseMove } from './builtin-calls';
import { assignable, converted, decayed, promote, valueOf } from './conversions';
import {
  analyseExpression,
  isFixed,
  refuseOperand,
  reportUndeclared,
  requireConstant,
  withoutParentheses,
} from './expressions';
import { convertPointer, requireUnsafe } from './pointers';
import { bindReference } from './references';

/** What has a name and a signature. */
type Callable = FunctionSymbol | Method;

export const predicates: ReadonlyMap<string, { test: 'after' | 'equal' | 'unequal'; timed: boolean }> = new Map([
  ['timerafter', { test: 'after', timed: false }],
  ['pinseq', { test: 'equal', timed: false }],
  ['pinsneq', { test: 'unequal', timed: false }],
  ['pinseq_at', { test: 'equal', timed: true }],
  ['pinsneq_at', { test: 'unequal', timed: true }],
] as const);

/** The library's functions that give their first argument ready signals (tools guide 40.2). */
const needsBuffer =
  /^(configure_(in|out)_port_(handshake|strobed_(master|slave))|set_port_(strobed|handshake)|endin|part(in|out)(_time(d|stamped))?)$/;

export function analyseCall(context: Context, node: syntax.Call): Expression {
  const { span } = node;
  const callee = withoutParentheses(node.callee);
  if (callee.kind === 'member') return analyseMethodCall(context, callee, node);
  const binding = callee.kind === 'identifier' ? context.names.find(callee.name) : undefined;
  if (callee.kind === 'identifier' && !binding) {
    if (callee.name === 'move') return analyseMove(context, node);
    const builtin = analyseBuiltinCall(context, callee.name, node);
    if (builtin) return builtin;
    reportUndeclared(context, callee.name, callee.span, true);
  } else if (binding && binding.entity.kind !== 'function') {
    binding.used = true;
    if (binding.entity.type.kind !== 'error')
      context.report(errors.notFunction(callee.span, binding.name, binding.span));
  } else if (!binding) context.report(declarationErrors.habit(callee.span, 'functionPointer'));
  const args = node.arguments.map((argument) => analyseExpression(context, argument));
  return binding?.entity.kind === 'function' ? callFunction(context, binding.entity, args, span) : invalid(span);
}

function callFunction(context: Context, callee: FunctionSymbol, given: readonly Expression[], span: Span): Expression {
  const { name, type } = callee;
  context.wanted.add(callee);
  if (callee.span.file.system) {
    if (predicates.has(name)) return context.fail(errors.predicateCall(span, name), span);
    const port = given[0]?.type;
    if (port?.kind === 'resource' && !port.buffered && port.direction !== 'void' && needsBuffer.test(name)) {
      context.report(errors.unbufferedUse(given[0], name));
    }
  }
  if (type.form === 'transaction' && !context.region.transaction)
    context.report(statementErrors.outsideTransaction(span, name));
  if (context.unsafeFunctions.has(callee)) requireUnsafe(context, span, `calling the unsafe function '${name}'`);
  // The functions of `xs1.h` that work on a resource, such as `partout`, are inputs and outputs too.
  const transfers = callee.span.file.system && given[0]?.type.kind === 'resource';
  const timingLabel = context.take('callLabel') ?? (transfers ? context.take('endpoint') : undefined);
  const args = passArguments(context, callee, given, span);
  if (!args) return invalid(span);
  const call: Call = {
    kind: 'call',
    callee,
    args,
    stackWords: context.region.stackCalls,
    timingLabel,
    type: resultType(context, type, span),
    span,
  };
  const { body, region } = context;
  // A copy leaves out the code that cannot run, which is what ends a recursion on a `static const` parameter.
  if (
    body &&
    !(region.dead && region.replicated) &&
    type.staticParameters?.every((position) => isFixed(args[position]))
  ) {
    context.staticCalls.push({ call, caller: body.symbol });
  }
  return call;
}

function resultType(context: Context, { results }: FunctionType, span: Span): Type {
  const incomplete = results.find((result) => !isComplete(result));
  if (incomplete)
    return context.fail(declarationErrors.incomplete(span, 'the result of this call', incomplete), span).type;
  return results.length > 1 ? { kind: 'list', items: results } : unqualified(results[0] ?? voidType);
}

function analyseMethodCall(context: Context, callee: syntax.Member, node: syntax.Call): Expression {
  const { span } = node;
  const { member } = callee;
  const end = analyseExpression(context, callee.object);
  const given = node.arguments.map((argument) => analyseExpression(context, argument));
  const { type } = end;
  if (type.kind !== 'interface') return refuseOperand(context, end, `calling '.${member.text}'`, 'an interface');
  const extension = context.names.find(extensionName(type.definition, member.text))?.entity;
  if (extension?.kind === 'function') return callFunction(context, extension, [end, ...given], span);
  const method = findMethod(context, type, member);
  if (!method) return invalid(span);
  if (type.end === (method.notification ? 'client' : 'server'))
    context.report(statementErrors.wrongEnd(span, end, method, false));
  const args = passArguments(context, method, given, span);
  return args
    ? { kind: 'methodCall', end, method, args, type: resultType(context, method.type, span), span }
    : invalid(span);
}

export function findMethod(context: Context, type: InterfaceType, { text, span }: syntax.Name): Method | undefined {
  const { methods } = type.definition;
  const method = methods?.find(({ name }) => name === text);
  if (!methods) context.report(declarationErrors.undefinedTag(span, 'interface', type.definition.tag ?? '', undefined));
  else if (!method)
    context.report(
      errors.noMember(
        span,
        type,
        text,
        methods.map(({ name }) => name),
      ),
    );
  return method;
}

function passArguments(
  context: Context,
  callee: Callable,
  given: readonly Expression[],
  span: Span,
): Expression[] | undefined {
  const { parameters, variadic, staticParameters } = callee.type;
  if (variadic ? given.length < parameters.length : given.length !== parameters.length) {
    context.report(errors.argumentCount(span, callee.name, parameters.length, variadic, given.length, callee.span));
    return undefined;
  }
  const args = given.map((argument, index) => {
    const type = parameters.at(index);
    if (!type) return passVariadic(context, argument);
    const description = `parameter ${index + 1} of '${callee.name}'`;
    if (type.kind === 'reference' || isOwned(type))
      return bindReference(context, argument, type, { description, declared: callee.span }, true);
    const value = assignable(context, argument, type, 'pass', `for ${description}`);
    if (staticParameters?.includes(index) && !isFixed(value))
      requireConstant(context, value, `the 'static const' ${description}`);
    return value;
  });
  parameters.forEach((type, index) => {
    if (type.kind === 'reference' && !context.region.dead)
      checkStatedLengths(context, callee, type.target, args, index);
  });
  return args;
}

/** For a parameter `a[n][m]`, wherever both the array's length and the parameter are constants. */
function checkStatedLengths(
  context: Context,
  callee: Callable,
  target: Type,
  args: readonly Expression[],
  index: number,
): void {
  const actual = dimensionsOf(args[index].type);
  dimensionsOf(target).forEach((dimension, depth) => {
    const stated = dimension.lengthParameter === undefined ? undefined : args[dimension.lengthParameter];
    const length = actual.at(depth)?.length;
    if (stated?.kind !== 'integer' || length === undefined) return;
    if (depth ? Number(stated.value) === length : stated.value <= length) return;
    const receiver = {
      description: `with this length, ${depth ? 'a row of ' : ''}parameter ${index + 1} of '${callee.name}'`,
      declared: callee.span,
    };
    context.report(
      errors.binding(args[index], { ...dimension, length: Number(stated.value) }, receiver, depth ? 'row' : 'length'),
    );
  });
}

function passVariadic(context: Context, argument: Expression): Expression {
  const value = decayed(valueOf(context, argument), 'unsafe');
  const { type } = value;
  if (type.kind === 'floating') return convertArithmetic(value, { kind: 'floating', rank: 'double' });
  if (isArithmetic(type)) return promote(value);
  if (type.kind === 'pointer') return convertPointer(value, { ...type, safety: 'unsafe' });
  if (type.kind === 'null') return converted(value, { kind: 'pointer', target: voidType, safety: 'unsafe' });
  if (type.kind === 'resource') return converted(value, unsignedType);
  return type.kind === 'record' ? value : refuseOperand(context, value, 'an argument', 'a value');
}
