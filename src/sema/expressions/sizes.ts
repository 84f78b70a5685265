// `sizeof`, `__alignof__` and `__builtin_offsetof`.

import type * as syntax from '../../syntax/ast';
import { binary, integer } from '../constants';
import { invalid, type Context } from '../context';
import { analyseTypeName } from '../declarations/declarators';
import { expressionErrors as errors } from '../messages/expressions';
import type { Expression } from '../tree';
import { isComplete, isOwned } from '../type-relations';
import { alignmentOf, innermost, sizeOf, unsignedType } from '../types';
import { analyseUnevaluated, constantInteger, refuseOperand } from './expressions';
import { findMember } from './places';

export function analyseSizeOf(context: Context, { kind, operand: node, span }: syntax.SizeOf): Expression {
  const operand =
    node.kind === 'typeName'
      ? { ...invalid(span), type: analyseTypeName(context, node) }
      : analyseUnevaluated(context, node);
  const { type } = operand;
  const constant = (value: number): Expression => integer(BigInt(value), unsignedType, span);
  if (type.kind === 'error') return invalid(span);
  if (isOwned(innermost(type)) || type.kind === 'null' || type.kind === 'list')
    return context.fail(errors.sizeOfResource(span, type), span);
  if (isComplete(type)) return constant(kind === 'sizeof' ? sizeOf(type) : alignmentOf(type));
  if (
    type.kind !== 'array' ||
    !isComplete(type.element) ||
    (!type.lengthExpression && type.lengthParameter === undefined)
  ) {
    return context.fail(errors.unknownSize(span, type), span);
  }
  if (kind === 'alignof') return constant(alignmentOf(type));
  const length = type.lengthExpression ?? {
    kind: 'builtin',
    name: 'length',
    args: [operand],
    type: unsignedType,
    span,
  };
  return binary('*', length, constant(sizeOf(type.element)), unsignedType, span);
}

export function analyseOffsetOf(context: Context, { type: node, path, span }: syntax.OffsetOf): Expression {
  let type = analyseTypeName(context, node);
  let offset = 0n;
  for (const step of path) {
    if ('text' in step && type.kind === 'record') {
      const members = findMember(context, type, step);
      if (!members) return invalid(span);
      for (const member of members) [offset, type] = [offset + BigInt(member.offset), member.type];
    } else if (!('text' in step) && type.kind === 'array') {
      type = type.element;
      offset += (constantInteger(context, step, "an index in 'offsetof'") ?? 0n) * BigInt(sizeOf(type));
    } else
      return refuseOperand(
        context,
        { ...invalid(step.span), type },
        "'offsetof'",
        'text' in step ? 'a structure' : 'an array',
      );
  }
  return integer(offset, unsignedType, span);
}
