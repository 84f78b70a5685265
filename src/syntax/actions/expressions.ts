// Builds expressions. The grammar gives flat chains of operators, which are folded here.

import { characterValue, floatValue, integerValue, isFloating, literalBytes } from '../../preprocess/literals';
import { precedenceOf } from '../../preprocess/precedence';
import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import { joinSpans, type Span } from '../../source/span';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { nameOf, operatorOf, plainWord, same } from './common';

type Expression = ast.Expression;
type Chain = readonly (readonly [operator: Token, operand: Expression])[];

/** What follows an operand, with its own span. */
export type Suffix = { readonly span: Span } & (
  | { readonly kind: 'index'; readonly index: Expression }
  | { readonly kind: 'call'; readonly arguments: readonly Expression[] }
  | { readonly kind: 'member'; readonly member: ast.Name; readonly arrow: boolean }
  | { readonly kind: 'increment'; readonly operator: '++' | '--' }
);
export type Arguments = Suffix & { readonly kind: 'call' };

export function withSuffix(operand: Expression, suffix: Suffix): Expression {
  const span = joinSpans(operand.span, suffix.span);
  switch (suffix.kind) {
    case 'index':
      return { kind: 'index', span, array: operand, index: suffix.index };
    case 'call':
      return { kind: 'call', span, callee: operand, arguments: suffix.arguments };
    case 'member':
      return { kind: 'member', span, object: operand, member: suffix.member, arrow: suffix.arrow };
    case 'increment':
      return { kind: 'increment', span, operator: suffix.operator, prefix: false, operand };
  }
}

function foldBinary(first: Expression, chain: Chain): Expression {
  let next = 0;
  const climb = (left: Expression, weakest: number): Expression => {
    while (next < chain.length) {
      const token = chain[next][0];
      const precedence = precedenceOf(token.text);
      if (precedence < weakest) break;
      const right = climb(chain[next++][1], precedence + 1);
      const operator = token.text as ast.BinaryOperator;
      left = { kind: 'binary', span: joinSpans(left.span, right.span), operator, operatorSpan: token, left, right };
    }
    return left;
  };
  return climb(first, 1);
}

export const expressionActions = (input: Input, report: Report) => ({
  Comma: (operands: Expression[]): Expression =>
    operands.length === 1 ? operands[0] : { kind: 'comma', span: input.span(), operands },

  Expression(first: Expression, chain: Chain): Expression {
    if (!chain.length) return first;
    let value = chain[chain.length - 1][1];
    for (let at = chain.length - 1; at >= 0; at--) {
      const operatorSpan = chain[at][0];
      const target = at ? chain[at - 1][1] : first;
      const span = joinSpans(target.span, value.span);
      value = { kind: 'assignment', span, operator: operatorOf(operatorSpan), operatorSpan, target, value };
    }
    return value;
  },

  Conditional(first: Expression, chain: readonly (readonly [then: Expression, next: Expression])[]): Expression {
    if (!chain.length) return first;
    let otherwise = chain[chain.length - 1][1];
    for (let at = chain.length - 1; at >= 0; at--) {
      const condition = at ? chain[at - 1][1] : first;
      const span = joinSpans(condition.span, otherwise.span);
      otherwise = { kind: 'conditional', span, condition, then: chain[at][0], otherwise };
    }
    return otherwise;
  },

  Binary(first: Expression, chain: Chain): Expression {
    if (!chain.length) return first;
    return foldBinary(first, chain);
  },

  Unary_cast: (type: ast.TypeName, operand: Expression | ast.InitialiserList): Expression =>
    operand.kind === 'list'
      ? { kind: 'compoundLiteral', span: input.span(), type, initialiser: operand }
      : { kind: 'cast', span: input.span(), type, operand },

  Unary_prefix: ({ text }: Token, operand: Expression): Expression =>
    text === '++' || text === '--'
      ? { kind: 'increment', span: input.span(), operator: text, prefix: true, operand }
      : { kind: 'unary', span: input.span(), operator: text as ast.UnaryOperator, operand },

  Unary_measure: (word: Token, operand: Expression | ast.TypeName): Expression => ({
    kind: plainWord<'sizeof' | 'alignof'>(word),
    span: input.span(),
    operand,
  }),
  Measured_type: same<ast.TypeName>,

  Postfix(operand: Expression, suffixes: readonly Suffix[]): Expression {
    return suffixes.reduce(withSuffix, operand);
  },
  Index: (index: Expression): Suffix => ({ kind: 'index', span: input.span(), index }),
  Arguments: (values: Expression[]): Arguments => ({ kind: 'call', span: input.span(), arguments: values }),
  Selector: ({ text }: Token, member: Token): Suffix => ({
    kind: 'member',
    span: member,
    member: nameOf(member),
    arrow: text === '->',
  }),
  Step: (span: Token): Suffix => ({ kind: 'increment', span, operator: span.text === '++' ? '++' : '--' }),

  Primary_character: (span: Token): Expression => ({ kind: 'character', span, value: characterValue(span, report) }),
  Primary_null: (): Expression => ({ kind: 'null', span: input.span() }),
  Primary_isnull: (operand: Expression): Expression => ({ kind: 'isnull', span: input.span(), operand }),
  Primary_vaArg: (list: Expression, type: ast.TypeName): Expression => ({
    kind: 'vaArg',
    span: input.span(),
    list,
    type,
  }),
  Primary_offsetof: (type: ast.TypeName, member: Token, rest: readonly (ast.Name | Expression)[]): Expression => ({
    kind: 'offsetof',
    span: input.span(),
    type,
    path: [nameOf(member), ...rest],
  }),

  Variable: (span: Token): ast.Identifier => ({ kind: 'identifier', span, name: span.text }),

  Number(span: Token): Expression {
    if (isFloating(span)) return { kind: 'float', span, ...floatValue(span, report) };
    const { value, decimal, unsigned, longs } = integerValue(span, report);
    return { kind: 'integer', span, value, decimal, unsigned, longs };
  },

  String: (pieces: readonly Token[]): ast.StringLiteral => ({
    kind: 'string',
    span: input.span(),
    bytes: pieces.map((piece) => literalBytes(piece, report)).join(''),
  }),

  Parentheses(operand: Expression, rest: readonly (Expression | ast.TypeName)[]): Expression {
    const span = input.span();
    if (!rest.length) return { kind: 'parenthesised', span, operand };
    const [type] = rest;
    if (rest.length === 1 && type.kind === 'typeName') return { kind: 'reinterpret', span, operand, type };
    const operands = [operand, ...rest.filter((item) => item.kind !== 'typeName')];
    if (operands.length <= rest.length) report(messages.badReinterpretation(span));
    return { kind: 'comma', span, operands };
  },
  TypeOrExpression_type: same<ast.TypeName>,
});
