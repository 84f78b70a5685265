// Builds every statement but `select`.

import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import { joinSpans, type Span } from '../../source/span';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { nameOf, operatorOf, plainWord, same } from './common';
import type { Arguments } from './expressions';

type Statement = ast.Statement;
type Expression = ast.Expression;
type Destination = Expression | ast.Parameter;
type Operation = Omit<ast.Input, 'span' | 'resource' | 'time'> | Omit<ast.Output, 'span' | 'resource' | 'time'>;
type Label = Omit<ast.SwitchCase, 'body'>;
type SwitchBody = Pick<ast.Switch, 'pragmas' | 'preamble' | 'cases'>;
type AsmInputs = Pick<ast.Asm, 'inputs' | 'clobbers'>;

/** An input or output without its resource. */
export type Transfer = Operation & Pick<ast.Input, 'time'>;

const NO_INPUTS: AsmInputs = { inputs: [], clobbers: [] };

export const statementActions = (input: Input, report: Report) => {
  const lastToken = (): Span => input.tokens[input.position - 1];

  return {
    Pragmas: (): ast.Pragma[] => input.takePragmas(),
    Block: (items: ast.BlockItem[]): ast.Block => ({
      kind: 'block',
      span: input.span(),
      items,
      closingBrace: lastToken(),
    }),
    BlockItem_declaration: same<ast.Declaration>,
    Body: (pragmas: ast.Pragma[], body: Statement): Statement =>
      pragmas.length ? { kind: 'block', span: body.span, items: [...pragmas, body], closingBrace: lastToken() } : body,
    Condition: same<Expression>,
    Statement_block: same<ast.Block>,

    Statement_if(
      condition: Expression,
      then: Statement,
      arms: readonly (readonly [Expression, Statement])[],
      last: Statement | undefined,
    ): Statement {
      const otherwise = arms.reduceRight<Statement | undefined>(
        (otherwise, [condition, then]) => ({
          kind: 'if',
          span: joinSpans(condition.span, lastToken()),
          condition,
          then,
          otherwise,
        }),
        last,
      );
      return { kind: 'if', span: input.span(), condition, then, otherwise };
    },

    Statement_while: (condition: Expression, body: Statement): Statement => ({
      kind: 'while',
      span: input.span(),
      condition,
      body,
    }),
    Statement_do: (body: Statement, condition: Expression): Statement => ({
      kind: 'do',
      span: input.span(),
      condition,
      body,
    }),
    For: (
      start: ast.For['start'],
      condition: Expression | undefined,
      step: ast.SimpleStatement[],
      body: Statement,
    ): Statement => ({
      kind: 'for',
      span: input.span(),
      start,
      condition,
      step,
      body,
    }),
    ForOpening_declaration: (declaration: ast.Declaration): ast.For['start'] => [declaration],
    ForOpening_statements: same<ast.For['start']>,

    Statement_return: (value: Expression | Expression[] | undefined): Statement =>
      Array.isArray(value)
        ? { kind: 'returnList', span: input.span(), values: value }
        : { kind: 'return', span: input.span(), value },
    ReturnList: same<Expression[]>,
    Statement_jump: (word: Token): Statement => ({ kind: plainWord<'break' | 'continue'>(word), span: word }),
    Statement_empty: (): Statement => ({ kind: 'empty', span: input.span() }),
    Statement_unsafe: (body: ast.Block): Statement => ({ kind: 'unsafe', span: input.span(), body }),
    Statement_placed: (on: Expression, body: Statement): Statement => ({ kind: 'on', span: input.span(), on, body }),
    Statement_attributed: (attributes: ast.Attribute[][], body: Statement): Statement => ({
      kind: 'attributed',
      span: input.span(),
      attributes: attributes.flat(),
      body,
    }),
    Statement_goto: (label: Token): Statement => ({ kind: 'goto', span: input.span(), label: nameOf(label) }),
    Statement_labelled: (label: Token, body: Statement): Statement => ({
      kind: 'labelled',
      span: input.span(),
      label: nameOf(label),
      body,
    }),
    Transaction: (role: Token, body: Statement): ast.Transaction => ({
      kind: 'transaction',
      span: input.span(),
      role: plainWord(role),
      body,
    }),

    Statement_simple(first: ast.SimpleStatement, rest: Expression[]): Statement {
      if (!rest.length) return first;
      const span = input.span();
      if (first.kind !== 'expression') report(messages.commaAfterStatement(rest[0].span));
      const operands = first.kind === 'expression' ? [first.expression, ...rest] : rest;
      return { kind: 'expression', span, expression: { kind: 'comma', span, operands } };
    },
    Simple_multiple: (
      targets: ast.MultipleAssignment['targets'],
      operator: Token,
      value: Expression,
    ): ast.SimpleStatement => ({
      kind: 'multipleAssignment',
      span: input.span(),
      targets,
      operator: operatorOf(operator),
      value,
    }),
    Target_void: (): ast.Node<'void'> => ({ kind: 'void', span: input.span() }),
    Simple_single: (expression: Expression, transfer: Transfer | undefined): ast.SimpleStatement =>
      transfer
        ? { ...transfer, span: input.span(), resource: expression }
        : { kind: 'expression', span: expression.span, expression },

    Transfer: (time: Expression | undefined, operation: Operation): Transfer => ({ ...operation, time }),
    Output: (shift: Token | undefined, value: Expression, timestamp: Expression | undefined): Operation => ({
      kind: 'output',
      shift: !!shift,
      value,
      timestamp,
    }),
    Input: (
      predicate: ast.Call | undefined,
      shift: Token | undefined,
      destination: Destination,
      timestamp: Destination | undefined,
    ): Operation => ({ kind: 'input', predicate, shift: !!shift, destination, timestamp }),
    NamedCall: (callee: Expression, given: Arguments): ast.Call => ({
      kind: 'call',
      span: input.span(),
      callee,
      arguments: given.arguments,
    }),
    Destination_declared: same<ast.Parameter>,

    Statement_switch: (value: Expression, body: SwitchBody): Statement => ({
      kind: 'switch',
      span: input.span(),
      value,
      ...body,
    }),
    SwitchCases: (before: ast.BlockItem[], cases: ast.SwitchCase[]): SwitchBody => ({
      pragmas: before.filter((item) => item.kind === 'pragma'),
      preamble: before.filter((item) => item.kind !== 'pragma'),
      cases,
    }),
    SwitchCase: (label: Label, body: ast.BlockItem[]): ast.SwitchCase => ({ ...label, body }),
    CaseLabel_case: (value: Expression, last: Expression | undefined): Label => ({
      kind: 'switchCase',
      span: input.span(),
      value,
      last,
    }),
    CaseLabel_default: (): Label => ({ kind: 'switchCase', span: input.span(), value: undefined, last: undefined }),
    Statement_nestedCase: ({ span, value }: Label): Statement => ({ kind: 'nestedCase', span, value }),

    Par: (replicator: ast.Replicator | undefined, threads: ast.BlockItem[]): Statement => ({
      kind: 'par',
      span: input.span(),
      replicator,
      threads,
    }),
    Threads_braced: same<ast.BlockItem[]>,
    Threads_single: (thread: Statement): ast.BlockItem[] => [thread],
    Replicator: (
      variable: ast.Parameter,
      start: Expression,
      condition: Expression,
      step: Expression,
    ): ast.Replicator => ({
      kind: 'replicator',
      span: input.span(),
      variable,
      start,
      condition,
      step,
    }),

    Asm: (
      qualifiers: Token[],
      template: ast.StringLiteral,
      operands?: AsmInputs & Pick<ast.Asm, 'outputs'>,
    ): Statement => ({
      kind: 'asm',
      span: input.span(),
      volatile: qualifiers.some((word) => plainWord(word) === 'volatile'),
      template,
      extended: !!operands,
      ...(operands ?? { outputs: [], ...NO_INPUTS }),
    }),
    AsmOutputs: (outputs: ast.AsmOperand[], rest = NO_INPUTS): AsmInputs & Pick<ast.Asm, 'outputs'> => ({
      outputs,
      ...rest,
    }),
    AsmInputs: (inputs: ast.AsmOperand[], clobbers: ast.StringLiteral[] = []): AsmInputs => ({ inputs, clobbers }),
    AsmOperand: (name: Token | undefined, constraint: ast.StringLiteral, value: Expression): ast.AsmOperand => ({
      kind: 'asmOperand',
      span: input.span(),
      name: name && nameOf(name),
      constraint,
      value,
    }),
  };
};
