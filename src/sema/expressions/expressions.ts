// Types expressions (A.6): names and literals here, the rest in the files beside this one.
//
// `analyseExpression` leaves an lvalue as it is, since it may be assigned or passed by reference. `valueOf` is for
// when only its value is wanted.

import type { Span } from '../../source/span';
import type * as syntax from '../../syntax/ast';
import { integer } from '../constants';
import { invalid, type Context } from '../context';
import { analyseTypeName } from '../declarations/declarators';
import { declarationErrors } from '../messages/declarations';
import { expressionErrors as errors } from '../messages/expressions';
import { warnings } from '../messages/warnings';
import type { Expression } from '../tree';
import { isArithmetic, isUnsafeResource, referent } from '../type-relations';
import { charType, intType, unsignedType, type IntegerType } from '../types';
import { forEachOperand } from '../walk';
import { analyseAssignment, analyseIncrement } from './assignments';
import { analyseVaArg } from './builtin-calls';
import { analyseCall } from './calls';
import { analyseConditional } from './conditional';
import { cast, converted, decayed, valueOf } from './conversions';
import { analyseBinary, analyseUnary } from './operators';
import { analyseIndex, analyseIsNull, analyseMember, analyseReinterpret } from './places';
import { analyseOffsetOf, analyseSizeOf } from './sizes';

const foldable: readonly Expression['kind'][] = [
  'integer',
  'convert',
  'unary',
  'binary',
  'compare',
  'logical',
  'conditional',
];

export function analyseExpression(context: Context, node: syntax.Expression): Expression {
  const { span } = node;
  switch (node.kind) {
    case 'identifier':
      return analyseIdentifier(context, node);
    case 'integer':
      return { kind: 'integer', value: node.value, type: literalType(node), span };
    case 'character':
      return integer(BigInt(node.value), intType, span);
    case 'float': {
      const rank = node.suffix === 'f' ? 'float' : node.suffix === 'l' ? 'long double' : 'double';
      return { kind: 'floating', value: node.value, type: { kind: 'floating', rank }, span };
    }
    case 'string':
      return {
        kind: 'string',
        bytes: node.bytes,
        type: { kind: 'array', element: charType, length: node.bytes.length + 1 },
        span,
      };
    case 'null':
      return { kind: 'null', type: { kind: 'null' }, span };
    case 'parenthesised':
      return analyseExpression(context, node.operand);
    case 'index':
      return analyseIndex(context, node);
    case 'member':
      return analyseMember(context, node);
    case 'call':
      return analyseCall(context, node);
    case 'reinterpret':
      return analyseReinterpret(context, node);
    case 'increment':
      return analyseIncrement(context, node);
    case 'unary':
      return analyseUnary(context, node);
    case 'sizeof':
    case 'alignof':
      return analyseSizeOf(context, node);
    case 'isnull':
      return analyseIsNull(context, node);
    case 'cast': {
      const type = analyseTypeName(context, node.type);
      return cast(context, analyseExpression(context, node.operand), type, span);
    }
    case 'binary':
      return analyseBinary(context, node);
    case 'conditional':
      return analyseConditional(context, node);
    case 'assignment':
      return analyseAssignment(context, node);
    case 'vaArg':
      return analyseVaArg(context, node);
    case 'offsetof':
      return analyseOffsetOf(context, node);
    case 'comma':
      return context.fail(declarationErrors.habit(span, 'comma'), span);
    case 'compoundLiteral':
      return context.fail(declarationErrors.habit(span, 'compoundLiteral'), span);
  }
}

// A.1.5.1, with `long long` for what it leaves no room for.
function literalType({ value, decimal, unsigned, longs }: syntax.IntegerLiteral): IntegerType {
  if (longs === 2 || value > 0xffffffffn)
    return { kind: 'integer', rank: 'long long', signed: !unsigned && value < 1n << 63n };
  const signed = !unsigned && value <= 0x7fffffffn;
  if (longs === 1 || (decimal && !unsigned && !signed)) return { kind: 'integer', rank: 'long', signed };
  return signed ? intType : unsignedType;
}

function analyseIdentifier(context: Context, { name, span }: syntax.Identifier): Expression {
  const binding = context.names.find(name);
  if (!binding) return reportUndeclared(context, name, span, false);
  binding.used = true;
  const { entity } = binding;
  switch (entity.kind) {
    case 'variable':
      return entity.type.kind === 'error'
        ? invalid(span)
        : { kind: 'variable', variable: entity, type: referent(entity.type), span };
    case 'constant':
      return { kind: 'integer', value: entity.value, type: entity.type, span };
    case 'function':
      context.wanted.add(entity);
      return context.fail(errors.functionAsValue(span, name), span);
    case 'typedef':
      return context.fail(errors.typeAsValue(span, name), span);
  }
}

export function reportUndeclared(context: Context, name: string, span: Span, called: boolean): Expression {
  if (context.explained.has(name)) context.errors++;
  else if (context.body?.inputNames.has(name)) context.report(errors.inputScopeEnded(span, name));
  // A suggestion costs a pass over every name, which a file full of errors would feel.
  else context.report(errors.undeclared(span, name, called, context.errors < 50 ? context.names.names() : []));
  context.explained.add(name);
  return invalid(span);
}

export function withoutParentheses(node: syntax.Expression): syntax.Expression {
  return node.kind === 'parenthesised' ? withoutParentheses(node.operand) : node;
}

export function analyseUnevaluated(context: Context, node: syntax.Expression): Expression {
  return analyseUnless(context, true, node);
}

/** Analyses an operand that cannot run if `skipped`. */
export function analyseUnless(context: Context, skipped: boolean, node: syntax.Expression): Expression {
  return skipped
    ? context.within({ dead: true }, () => analyseExpression(context, node))
    : analyseExpression(context, node);
}

/** Reports that `user` wants another kind of operand, unless the operand was wrong already. */
export function refuseOperand(context: Context, operand: Expression, user: string, wanted: string): Expression {
  if (operand.type.kind !== 'error') context.report(errors.needs(operand, user, wanted));
  return invalid(operand.span);
}

export function requireInteger(context: Context, operand: Expression, user: string): Expression {
  return operand.type.kind === 'integer'
    ? valueOf(context, operand)
    : refuseOperand(context, operand, user, 'an integer');
}

export function analyseInteger(context: Context, node: syntax.Expression, user: string): Expression {
  return requireInteger(context, analyseExpression(context, node), user);
}

export function requireScalar(context: Context, operand: Expression, user: string): Expression {
  if (isArithmetic(operand.type) || operand.type.kind === 'pointer') return valueOf(context, operand);
  if (isUnsafeResource(operand.type)) return converted(operand, unsignedType);
  // As in `assert(0 && "why")`.
  if (operand.kind === 'string') return decayed(operand, 'unsafe');
  return refuseOperand(context, operand, user, 'a number or a pointer');
}

export function analyseCondition(context: Context, node: syntax.Expression): Expression {
  if (node.kind === 'assignment' && !node.operator) context.report(warnings.assignmentAsCondition(node.span));
  return requireScalar(context, analyseExpression(context, node), 'a condition');
}

export function constantInteger(context: Context, node: syntax.Expression, what: string): bigint | undefined {
  return requireConstant(context, analyseInteger(context, node, what), what);
}

/** A value that will be a constant once its `select` case is written out, or its function copied, asks for that. */
export function requireConstant(context: Context, value: Expression, what: string): bigint | undefined {
  if (value.kind === 'integer') return value.value;
  if (value.kind !== 'error' && !(mentionsVariable(value) && requestCopies(context, value)))
    context.report(errors.notConstant(value, what));
  return undefined;
}

function requestCopies(context: Context, value: Expression): boolean {
  const generic = context.body && context.generics.get(context.body.symbol);
  if (generic && value.kind === 'variable' && value.variable.staticConst) generic.need ??= value.span;
  const index = value.kind === 'variable' ? context.body?.indices.get(value.variable) : undefined;
  if (index?.constant) index.needed = true;
  if (value.kind === 'variable') return index?.constant === true || value.variable.staticConst === true;
  let possible = foldable.includes(value.kind);
  forEachOperand(value, (operand) => (possible = requestCopies(context, operand) && possible));
  return possible;
}

function mentionsVariable(value: Expression): boolean {
  let found = value.kind === 'variable';
  forEachOperand(value, (operand) => (found ||= mentionsVariable(operand)));
  return found;
}

/** Whether a value is worked out from constants and `static const` parameters alone. */
export function isFixed(value: Expression): boolean {
  if (value.kind === 'variable') return value.variable.staticConst === true;
  let fixed = foldable.includes(value.kind);
  forEachOperand(value, (operand) => (fixed &&= isFixed(operand)));
  return fixed;
}
