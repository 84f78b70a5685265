// The conditional operator (A.6.16). With two lvalues of one type it is an lvalue, so it can choose an array or a port.

import type * as syntax from '../../syntax/ast';
import { convertArithmetic, truthOf } from '../constants';
import { invalid, type Context } from '../context';
import { expressionErrors as errors } from '../messages/expressions';
import type { Expression } from '../tree';
import {
  commonType,
  isArithmetic,
  pointerTo,
  qualified,
  sameArithmetic,
  sameStorage,
  unqualified,
} from '../type-relations';
import { innermost, type ResourceType, type Type } from '../types';
import { decayed, valueOf } from './conversions';
import { analyseCondition, analyseUnless } from './expressions';
import { convertPointer, isNullPointer, nullPointer, targetsAgree } from './pointers';
import { resourceMismatch } from './references';

type Arms = readonly [whenTrue: Expression, whenFalse: Expression, type: Type];

export function analyseConditional(context: Context, node: syntax.Conditional): Expression {
  const { span } = node;
  const condition = analyseCondition(context, node.condition);
  const truth = truthOf(condition);
  const first = analyseUnless(context, truth === false, node.then);
  const second = analyseUnless(context, truth === true, node.otherwise);
  if ([condition, first, second].some(({ type }) => type.kind === 'error')) return invalid(span);
  const arms = reconcile(context, first, second);
  if (!arms) return context.fail(errors.operands(span, '?:', first.type, second.type), span);
  const [whenTrue, whenFalse, type] = arms;
  if (truth !== undefined) return truth ? whenTrue : whenFalse;
  return { kind: 'conditional', condition, whenTrue, whenFalse, type, span };
}

function reconcile(context: Context, a: Expression, b: Expression): Arms | undefined {
  if (isArithmetic(a.type) && isArithmetic(b.type) && !sameArithmetic(a.type, b.type)) {
    const type = commonType(a.type, b.type);
    return [convertArithmetic(valueOf(context, a), type), convertArithmetic(valueOf(context, b), type), type];
  }
  const arrayOrZero = [a, b].some(({ type }) => type.kind === 'array') && [a, b].some(({ kind }) => kind === 'integer');
  if (a.type.kind === 'pointer' || b.type.kind === 'pointer' || arrayOrZero)
    return reconcilePointers(decayed(a), decayed(b));
  const type = a.type.kind === 'null' ? b.type : b.type.kind === 'null' ? a.type : shared(a.type, b.type);
  return type && [a, b, type];
}

function reconcilePointers(a: Expression, b: Expression): Arms | undefined {
  if (a.type.kind === 'pointer' && isNullPointer(b)) return [a, nullPointer(a.type, b.span), unqualified(a.type)];
  if (b.type.kind === 'pointer' && isNullPointer(a)) return [nullPointer(b.type, a.span), b, unqualified(b.type)];
  const [x, y] = [a.type, b.type];
  if (x.kind !== 'pointer' || y.kind !== 'pointer' || !targetsAgree(x.target, y.target)) return undefined;
  const target =
    y.target.kind === 'void' ? qualified(y.target, innermost(x.target)) : qualified(x.target, innermost(y.target));
  const safety = x.safety === y.safety ? x.safety : x.safety === 'unsafe' || y.safety === 'unsafe' ? 'unsafe' : 'alias';
  const type = pointerTo(target, safety);
  return [convertPointer(a, type), convertPointer(b, type), type];
}

function shared(a: Type, b: Type): Type | undefined {
  if (a.kind === 'array' && b.kind === 'array') {
    const element = shared(a.element, b.element);
    if (!element || (element.kind === 'array' && element.length === undefined)) return undefined;
    return { kind: 'array', element, length: a.length === b.length ? a.length : undefined };
  }
  if (a.kind === 'resource' && b.kind === 'resource') return sharedResource(a, b);
  if (a.kind === 'interface' && b.kind === 'interface')
    return a.definition === b.definition && a.end === b.end ? a : undefined;
  return a.kind !== 'list' && sameStorage(a, b) ? qualified(a, b) : undefined;
}

function sharedResource(a: ResourceType, b: ResourceType): Type | undefined {
  const direction = a.direction && b.direction && a.direction !== b.direction ? 'void' : (a.direction ?? b.direction);
  const type = {
    ...(a.resource === 'chan' ? b : a),
    direction,
    nullable: a.nullable || b.nullable,
    const: a.const || b.const,
  };
  const alike = !a.buffered === !b.buffered && !a.unsafe === !b.unsafe;
  return alike && !resourceMismatch(a, type) && !resourceMismatch(b, type) ? type : undefined;
}
