// Evaluates scalar expressions, for their value or as conditions.

import type { Block, Value } from '../ir/ir';
import type { BinaryOperator, Expression } from '../sema/tree';
import { unsignedType, type Type } from '../sema/types';
import { arithmetic, compare, negate } from './arithmetic';
import { lowerCall } from './calls';
import type { Context } from './context';
import { convert } from './conversions';
import { inMemory, placeOf, placeOrNull } from './lvalues';
import { load, store, type Place } from './places';
import { addressOf, move, pointerArithmetic } from './pointers';
import { floatingWords, integerWords, isAggregate, nonZero, wordCount, type Words } from './scalars';

type Of<Kind> = Extract<Expression, { kind: Kind }>;

/** An aggregate is evaluated for its effects, and has no words. */
export function valueOf(cx: Context, expression: Expression): Words {
  const { type } = expression;
  if (isAggregate(type)) {
    placeOrNull(cx, expression);
    return [];
  }
  switch (expression.kind) {
    case 'integer':
      return integerWords(expression.value, type).map((word) => cx.value(word));
    case 'floating':
      return floatingWords(expression.value, type).map((word) => cx.value(word));
    case 'null':
      return Array.from({ length: wordCount(type) }, () => cx.value(0));
    case 'variable':
    case 'index':
    case 'member':
    case 'reinterpret':
    case 'dereference':
      return load(cx, placeOf(cx, expression));
    case 'address':
      return addressOf(cx, expression.operand, type);
    case 'move':
      return move(cx, expression.operand);
    case 'convert':
      return convert(cx, valueOf(cx, expression.operand), expression.operand.type, type);
    case 'unary':
      return unary(cx, expression);
    case 'binary':
      return binary(cx, expression);
    case 'compare': {
      const { operator, left, right } = expression;
      return [compare(cx, operator, valueOf(cx, left), valueOf(cx, right), left.type)];
    }
    case 'logical': {
      const arms = [cx.newBlock(), cx.newBlock()] as const;
      branchOn(cx, expression, ...arms);
      return cx.merge(arms, [() => [cx.value(1)], () => [cx.value(0)]]);
    }
    case 'conditional':
      return chooseBy(cx, expression, (arm) => valueOf(cx, arm.kind === 'null' ? { ...arm, type } : arm));
    case 'assign': {
      const value = valueOf(cx, expression.value);
      store(cx, placeOf(cx, expression.target), value);
      return value;
    }
    case 'update': {
      const { operator, target, value, computation, postfix } = expression;
      const operand = valueOf(cx, value);
      const { before, after } = update(cx, placeOf(cx, target), operator, computation, operand, value.type);
      return postfix ? before : after;
    }
    case 'call':
    case 'methodCall':
    case 'builtin': {
      const [result] = lowerCall(cx, expression);
      return result && type.kind !== 'list' ? load(cx, result) : [];
    }
    case 'isnull':
      return [cx.binary('eq', identityOf(cx, expression.operand), 0)];
    case 'string':
    case 'error':
      throw new Error(`a ${expression.kind} has no scalar value`);
  }
}

export const wordOf = (cx: Context, expression: Expression): Value => valueOf(cx, expression)[0];

export function unsignedOf(cx: Context, expression: Expression): Value {
  return convert(cx, valueOf(cx, expression), expression.type, unsignedType)[0];
}

/** The word that is zero if the expression is null. */
function identityOf(cx: Context, expression: Expression): Value {
  const { type } = expression;
  const named = expression.kind === 'variable' ? expression.variable.type : type;
  if (
    !(named.kind === 'reference' && named.nullable) &&
    (type.kind === 'resource' || type.kind === 'interface' || type.kind === 'pointer')
  )
    return wordOf(cx, expression);
  const place = inMemory(cx, placeOrNull(cx, expression));
  return place.nullable ? place.address : cx.value(1);
}

function unary(cx: Context, { operator, operand, type }: Of<'unary'>): Words {
  const value = valueOf(cx, operand);
  if (operator === '!') return [cx.binary('eq', nonZero(cx, value, operand.type), 0)];
  return operator === '-' ? negate(cx, value, type) : value.map((word) => cx.unary('not', word));
}

function operate(cx: Context, operator: BinaryOperator, x: Words, type: Type, y: Words, yType: Type): Words {
  if (type.kind === 'pointer') return pointerArithmetic(cx, operator, x, type, y, yType);
  return arithmetic(cx, operator, x, y, type);
}

/** Long chains lean left, and are followed without recursion. */
function binary(cx: Context, expression: Of<'binary'>): Words {
  const chain: Of<'binary'>[] = [];
  let first: Expression = expression;
  for (; first.kind === 'binary'; first = first.left) chain.push(first);
  return chain.reduceRight(
    (x, { operator, left, right, span }) => {
      const y = valueOf(cx, right);
      cx.span = span;
      return operate(cx, operator, x, left.type, y, right.type);
    },
    valueOf(cx, first),
  );
}

export function update(
  cx: Context,
  place: Place,
  operator: BinaryOperator,
  computation: Type,
  operand: Words,
  operandType: Type,
): { before: Words; after: Words } {
  const before = load(cx, place);
  const result = operate(cx, operator, convert(cx, before, place.type, computation), computation, operand, operandType);
  const after = convert(cx, result, computation, place.type);
  store(cx, place, after);
  return { before, after };
}

export function chooseBy(cx: Context, conditional: Of<'conditional'>, evaluate: (arm: Expression) => Words): Words {
  const arms = [cx.newBlock(), cx.newBlock()] as const;
  branchOn(cx, conditional.condition, ...arms);
  return cx.merge(arms, [() => evaluate(conditional.whenTrue), () => evaluate(conditional.whenFalse)]);
}

export function truthOf(cx: Context, condition: Expression): Value {
  return nonZero(cx, valueOf(cx, condition), condition.type);
}

export function branchOn(cx: Context, condition: Expression, whenTrue: Block, whenFalse: Block): void {
  if (condition.kind === 'unary' && condition.operator === '!')
    return branchOn(cx, condition.operand, whenFalse, whenTrue);
  if (condition.kind !== 'logical') {
    cx.span = condition.span;
    return cx.branch(truthOf(cx, condition), whenTrue, whenFalse);
  }
  const operands: Expression[] = [];
  let first: Expression = condition;
  for (; first.kind === 'logical' && first.operator === condition.operator; first = first.left)
    operands.push(first.right);
  for (let operand = first; ; operand = operands.pop()!) {
    if (!operands.length) return branchOn(cx, operand, whenTrue, whenFalse);
    const next = cx.newBlock();
    if (condition.operator === '&&') branchOn(cx, operand, next, whenFalse);
    else branchOn(cx, operand, whenTrue, next);
    cx.enter(next);
  }
}
