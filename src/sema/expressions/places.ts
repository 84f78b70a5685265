// Expressions that name an object (A.4, A.6.3): elements, members, reinterpretations, and what pointers point to.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { boolean } from '../constants';
import { invalid, type Context } from '../context';
import { analyseTypeName } from '../declarations/declarators';
import { declarationErrors } from '../messages/declarations';
import { expressionErrors as errors, type Unchangeable } from '../messages/expressions';
import { warnings } from '../messages/warnings';
import type { Expression } from '../tree';
import { findPart, isComplete, isOwned, isSafePointer, pointerTo, qualified } from '../type-relations';
import { alignmentOf, innermost, intType, sizeOf, type Member, type RecordType, type Type } from '../types';
import { decayed, promote, valueOf } from './conversions';
import { analyseExpression, analyseInteger, refuseOperand, withoutParentheses } from './expressions';
import { offsetPointer } from './operators';
import { requireUnsafe } from './pointers';

export function isLvalue(expression: Expression): boolean {
  switch (expression.kind) {
    case 'variable':
    case 'string':
    case 'dereference':
    case 'error':
      return true;
    case 'index':
    case 'member':
      return isLvalue(expression.base);
    case 'reinterpret':
      return isLvalue(expression.operand);
    case 'conditional':
      return [expression.whenTrue, expression.whenFalse].every((arm) => arm.kind === 'null' || isLvalue(arm));
    default:
      return false;
  }
}

export function isReplicatorIndex(context: Context, expression: Expression): boolean {
  return expression.kind === 'variable' && context.body?.indices.has(expression.variable) === true;
}

/** Analyses what an assignment, an increment or an input changes. */
export function analyseTarget(context: Context, node: syntax.Expression): Expression {
  const target = analyseExpression(context, node);
  if (target.type.kind === 'error') return invalid(node.span);
  const written = withoutParentheses(node);
  if (target.kind === 'integer' && written.kind === 'identifier') {
    const why = target.type.const ? 'index' : 'value';
    return context.fail(errors.unchangeable(target, why, `'${written.name}'`), node.span);
  }
  const why = written.kind === 'conditional' ? 'value' : whyUnchangeable(context, target);
  return why ? context.fail(errors.unchangeable(target, why), node.span) : target;
}

function whyUnchangeable(context: Context, target: Expression): Unchangeable | undefined {
  const { type } = target;
  if (!isLvalue(target) || type.kind === 'void') return 'value';
  if (type.const) return isReplicatorIndex(context, target) ? 'index' : 'const';
  if (type.kind === 'integer') return undefined;
  if (type.kind === 'array') return 'array';
  if (findPart(type, isOwned)) return 'resource';
  return findPart(type, (part) => part.const) && 'constMember';
}

/** If only the address is taken, the index may be one past the end. */
export function analyseIndex(context: Context, node: syntax.Index, addressed = false): Expression {
  const { span } = node;
  const base = analyseExpression(context, node.array);
  const subscript = analyseInteger(context, node.index, 'an index');
  const { type } = base;
  if (type.kind !== 'array' && type.kind !== 'pointer')
    return refuseOperand(context, base, "'[ ]'", 'an array or a pointer');
  if (subscript.type.kind !== 'integer') return invalid(span);
  if (subscript.type.plain) context.report(warnings.charSubscript(subscript.span));
  if (type.kind === 'pointer') return dereference(context, offsetPointer(context, '+', base, subscript, span), span);
  if (subscript.kind === 'integer' && !context.region.dead) {
    const { value } = subscript;
    if (value < 0n || value >= (type.length ?? Infinity) + Number(addressed))
      context.report(errors.outOfBounds(span, base, value, type.length));
  }
  return { kind: 'index', base, index: promote(subscript), checked: context.region.checked, type: type.element, span };
}

/** `as` is the array type, where a pointer stands for the array that starts at it. */
export function dereference(context: Context, pointer: Expression, span: Span, as?: Type): Expression {
  const { type } = pointer;
  if (type.kind !== 'pointer') return refuseOperand(context, pointer, "'*'", 'a pointer');
  const target = as ?? type.target;
  if (target.kind === 'function') return context.fail(declarationErrors.habit(span, 'functionPointer'), span);
  // Only an array's first dimension can be worked out from the pointer.
  const sized = target.kind === 'array' && target.lengthParameter === undefined ? target.element : target;
  if (!isComplete(sized)) return context.fail(errors.unknownSize(span, sized), span);
  if (type.safety === 'unsafe' && !context.region.dead) requireUnsafe(context, span, 'following an unsafe pointer');
  return {
    kind: 'dereference',
    operand: valueOf(context, pointer),
    checked: context.region.checked,
    type: target,
    span,
  };
}

export function addressOf(context: Context, operand: Expression, span: Span): Expression {
  if (operand.type.kind === 'error' || !isLvalue(operand)) return refuseOperand(context, operand, "'&'", 'a variable');
  let root = operand;
  while (root.kind === 'index' || root.kind === 'member') root = root.base;
  const unsafe = root.kind === 'dereference' && !isSafePointer(root.operand.type);
  return { kind: 'address', operand, type: pointerTo(operand.type, unsafe ? 'unsafe' : 'alias'), span };
}

export function analyseMember(context: Context, node: syntax.Member): Expression {
  const { span, member: name, arrow } = node;
  let base = analyseExpression(context, node.object);
  if (arrow) base = decayed(base);
  const pointer = base.type.kind === 'pointer';
  if (arrow ? base.type.kind === 'record' : pointer) return context.fail(errors.wrongSelector(span, base, arrow), span);
  if (pointer) base = dereference(context, base, span);
  const { type } = base;
  if (type.kind !== 'record')
    return refuseOperand(context, base, `'${arrow ? '->' : '.'}${name.text}'`, 'a structure or union');
  const path = findMember(context, type, name);
  if (!path) return invalid(span);
  for (const member of path) {
    if (member.type.kind === 'error') return invalid(span);
    base = { kind: 'member', base, member, type: qualified(member.type, base.type), span };
  }
  return base;
}

/** The members that lead to `name`: more than one if it is within an anonymous structure or union. */
export function findMember(context: Context, type: RecordType, name: syntax.Name): Member[] | undefined {
  const members = type.definition.layout?.members;
  const path = pathTo(type, name.text);
  if (!members) context.report(declarationErrors.incomplete(name.span, 'this object', type));
  else if (!path)
    context.report(
      errors.noMember(
        name.span,
        type,
        name.text,
        members.map((member) => member.name),
      ),
    );
  return path;
}

function pathTo(type: RecordType, name: string): Member[] | undefined {
  for (const member of type.definition.layout?.members ?? []) {
    if (member.name === name) return [member];
    const rest = member.name === '' && member.type.kind === 'record' && pathTo(member.type, name);
    if (rest) return [member, ...rest];
  }
  return undefined;
}

export function analyseReinterpret(context: Context, node: syntax.Reinterpret): Expression {
  const { span } = node;
  const operand = analyseExpression(context, node.operand);
  const from = operand.type;
  let type = analyseTypeName(context, node.type);
  if (from.kind === 'error' || type.kind === 'error') return invalid(span);
  if (!isLvalue(operand)) return refuseOperand(context, operand, 'a reinterpretation', 'a variable');
  for (const side of [from, type]) {
    if (findPart(side, (part) => isOwned(part) || isSafePointer(part)))
      return context.fail(errors.reinterpretKind(span, side), span);
    const sized = side.kind !== 'array' || (side === type && !isComplete(side.element));
    if (sized && !isComplete(side)) return context.fail(errors.unknownSize(span, side), span);
  }
  if (isComplete(from)) {
    const size = sizeOf(from);
    if (type.kind === 'array' && type.length === undefined)
      type = { ...type, length: Math.floor(size / (sizeOf(type.element) || 1)) };
    if (sizeOf(type) > size) return context.fail(errors.reinterpretSize(span, operand, size, type, sizeOf(type)), span);
  }
  if (alignmentOf(type) > alignmentOf(from)) context.report(warnings.reinterpretAlignment(span, from, type));
  return {
    kind: 'reinterpret',
    operand,
    checked: context.region.checked,
    type: qualified(type, innermost(from)),
    span,
  };
}

export function analyseIsNull(context: Context, { operand: node, span }: syntax.IsNull): Expression {
  const operand = analyseExpression(context, node);
  if (operand.kind === 'null') return boolean(true, span);
  if (operand.type.kind === 'error' || !isLvalue(operand))
    return refuseOperand(context, operand, "'isnull'", 'a variable');
  return { kind: 'isnull', operand, type: intType, span };
}
