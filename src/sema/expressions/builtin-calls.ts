// Calls to the functions that need no declaration: `move`, and those of `builtins.ts`.

import type * as syntax from '../../syntax/ast';
import { builtins, type BuiltinName, type Signature } from '../builtins';
import { convertArithmetic } from '../constants';
import { invalid, type Context } from '../context';
import { analyseTypeName } from '../declarations/declarators';
import { expressionErrors as errors } from '../messages/expressions';
import type { Expression } from '../tree';
import { isComplete, isMovablePointer, isResource, isSafePointer, pointerTo, unqualified } from '../type-relations';
import { unsignedType, voidType, type Type } from '../types';
import { assignable, decayed, valueOf } from './conversions';
import { analyseExpression, refuseOperand, requireConstant } from './expressions';
import { analyseTarget } from './places';
import { convertPointer } from './pointers';

const PREFIX = '__builtin_';

function isBuiltin(name: string): name is BuiltinName {
  return Object.hasOwn(builtins, name);
}

/** Undefined if there is no such builtin. */
export function analyseBuiltinCall(context: Context, fullName: string, node: syntax.Call): Expression | undefined {
  const name = fullName.slice(PREFIX.length);
  if (!fullName.startsWith(PREFIX) || !isBuiltin(name)) return undefined;
  const { operands, results, immediate }: Signature = builtins[name];
  const { span, arguments: nodes } = node;
  if (nodes.length !== operands)
    return context.fail(errors.argumentCount(span, fullName, operands, false, nodes.length), span);
  if (name === 'reconfigure_port') return analyseReconfiguration(context, node);
  const args = builtinArguments(context, name, nodes);
  if (immediate) requireConstant(context, args[0], `the argument of '${fullName}'`);
  if (name === 'va_start' && !context.body?.symbol.type.variadic) context.report(errors.notVariadic(span));
  const type: Type =
    results === 2 ? { kind: 'list', items: [unsignedType, unsignedType] } : results ? unsignedType : voidType;
  return args.some(({ kind }) => kind === 'error') ? invalid(span) : { kind: 'builtin', name, args, type, span };
}

function builtinArguments(context: Context, name: BuiltinName, nodes: readonly syntax.Expression[]): Expression[] {
  if (name === 'va_start') analyseExpression(context, nodes[1]);
  if (name.startsWith('va_'))
    return nodes.slice(0, name === 'va_copy' ? 2 : 1).map((node) => argumentList(context, node));
  const args = nodes.map((node) => analyseExpression(context, node));
  if (name !== 'length') return args.map((argument) => word(context, argument, `'${PREFIX}${name}'`));
  return args[0].type.kind === 'array' ? args : [refuseOperand(context, args[0], `'${PREFIX}length'`, 'an array')];
}

function analyseReconfiguration(context: Context, { arguments: nodes, span }: syntax.Call): Expression {
  const [pointer, model] = nodes.map((node) => analyseExpression(context, node));
  const portOf = ({ type }: Expression): Type | undefined =>
    type.kind === 'pointer' && isResource(type.target, 'port') ? type.target : undefined;
  const port = portOf(model);
  if (!portOf(pointer) || !isMovablePointer(pointer.type))
    return refuseOperand(context, pointer, "'reconfigure_port'", 'a movable pointer to a port');
  if (!port) return refuseOperand(context, model, "'reconfigure_port'", 'the type of a port');
  const args = [assignable(context, pointer, pointer.type, 'pass', '')];
  return { kind: 'builtin', name: 'reconfigure_port', args, type: pointerTo(port, 'movable'), span };
}

function word(context: Context, argument: Expression, user: string): Expression {
  const value = decayed(valueOf(context, argument), 'unsafe');
  const { type } = value;
  if (type.kind === 'integer') return convertArithmetic(value, unsignedType);
  if (type.kind === 'pointer') return convertPointer(value, { ...type, safety: 'unsafe' });
  return type.kind === 'resource' ? value : refuseOperand(context, value, user, 'an integer, a resource or a pointer');
}

function argumentList(context: Context, node: syntax.Expression): Expression {
  const list = analyseTarget(context, node);
  return list.type.kind === 'pointer' && !isSafePointer(list.type)
    ? list
    : refuseOperand(context, list, 'this', "a 'va_list'");
}

export function analyseVaArg(context: Context, { list, type: node, span }: syntax.VaArg): Expression {
  const args = [argumentList(context, list)];
  const written = analyseTypeName(context, node);
  // Only the address of a pointer is passed.
  const type = written.kind === 'pointer' ? { ...written, safety: 'unsafe' as const } : written;
  if (!isComplete(type) || type.kind === 'array') return context.fail(errors.unknownSize(span, type), span);
  return { kind: 'builtin', name: 'va_arg', args, type: unqualified(type), span };
}

export function analyseMove(context: Context, { arguments: nodes, span }: syntax.Call): Expression {
  if (nodes.length !== 1) return context.fail(errors.argumentCount(span, 'move', 1, false, nodes.length), span);
  const operand = analyseTarget(context, nodes[0]);
  const { type } = operand;
  if (type.kind !== 'pointer' || type.safety !== 'movable')
    return refuseOperand(context, operand, "'move'", 'a movable pointer');
  return { kind: 'move', operand, type: unqualified(type), span };
}
