// Builds declarations, initialisers and the items of a file. Each declared name goes to the typedef scopes as soon as
// its declarator ends, since its own initialiser may use it.

import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { nameOf, same } from './common';
import { makeDeclarator, withAttributes } from './declarators';

type Head = Pick<ast.Declaration, 'specifiers' | 'declarators'>;
/** A stray `;` gives `undefined`. */
type Item = ast.ExternalItem | undefined;

const hasKeyword = (specifiers: readonly ast.Specifier[], word: string): boolean =>
  specifiers.some((specifier) => specifier.kind === 'keyword' && specifier.keyword === word);

const present = <T>(items: readonly (T | undefined)[]): T[] => items.filter((item) => item !== undefined);

export const declarationActions = (input: Input, report: Report) => {
  // Declarations of this kind never stand within one another's heads, so one of each of these is enough.
  let inTypedef = false;
  let lastHead: Head = { specifiers: [], declarators: [] };

  const declaration = ({ specifiers, declarators }: Head, on?: ast.Expression): ast.Declaration => ({
    kind: 'declaration',
    span: input.span(),
    on,
    specifiers,
    declarators,
  });

  return {
    ExternalItem_empty: (): Item => undefined,
    ExternalItem_linkage(language: ast.StringLiteral, items: ast.ExternalItem[]): Item {
      if (language.bytes !== 'C') report(messages.unknownLinkage(language.span));
      return { kind: 'region', span: input.span(), form: 'extern "C"', items };
    },
    EnterC: (): number => input.foreign++,
    LinkedItems(outer: number, items: ast.ExternalItem[] | Item): ast.ExternalItem[] {
      input.foreign = outer;
      return present([items].flat());
    },
    ExternalItem_unsafe: (items: ast.ExternalItem[]): Item => ({
      kind: 'region',
      span: input.span(),
      form: 'unsafe',
      items,
    }),
    ExternalItem_extension: (target: ast.Specifier[], items: ast.ExternalItem[]): Item => ({
      kind: 'extension',
      span: input.span(),
      target,
      items,
    }),
    ExternalItem_asm: (template: ast.StringLiteral): Item => ({ kind: 'fileAsm', span: input.span(), template }),
    ExternalBlock: present<ast.ExternalItem>,

    ExternalItem_definition(on: ast.Expression | undefined, head: Head, body: ast.Block | ast.Select | Token): Item {
      if (body.kind !== 'block' && body.kind !== 'select') return declaration(head, on);
      const { specifiers } = head;
      const isSelect = hasKeyword(specifiers, 'select');
      if (on) report(messages.placedFunction(on.span));
      if (body.kind === 'select' && !isSelect) report(messages.casesInPlainFunction(body.cases[0]?.span ?? body.span));
      return { kind: 'function', span: input.span(), specifiers, declarator: head.declarators[0].declarator, body };
    },

    DeclareParameters(): undefined {
      const [only, another] = lastHead.declarators;
      const last = only && !another && !only.initialiser ? only.declarator.derivations.at(-1) : undefined;
      if (last?.kind !== 'parameters') return input.fail("';'");
      for (const { declarator } of last.parameters) if (declarator.name) input.declare(declarator.name.text, false);
      return undefined;
    },
    FunctionBody: (_: undefined, body: ast.Block | ast.Select): ast.Block | ast.Select => body,
    SelectBody: same<ast.Select>,

    Declaration: (head: Head): ast.Declaration => declaration(head),
    DeclarationHead: (specifiers: ast.Specifier[], declarators: ast.InitDeclarator[]): Head =>
      (lastHead = { specifiers, declarators }),
    DeclarationSpecifiers_written(specifiers: ast.Specifier[]): ast.Specifier[] {
      inTypedef = hasKeyword(specifiers, 'typedef');
      return specifiers;
    },
    DeclarationSpecifiers_implicit(): ast.Specifier[] {
      inTypedef = false;
      return [];
    },
    Declared(
      declarator: ast.Declarator,
      asmLabel: ast.StringLiteral | undefined,
      attributes: ast.Attribute[][],
    ): ast.Declarator {
      if (declarator.name) input.declare(declarator.name.text, inTypedef);
      return withAttributes(asmLabel ? { ...declarator, asmLabel } : declarator, attributes);
    },
    InitDeclarator: (declarator: ast.Declarator, initialiser: ast.Initialiser | undefined): ast.InitDeclarator => ({
      declarator,
      initialiser,
    }),
    Placement: same<ast.Expression>,

    MemberBlock: present<ast.Declaration>,
    Member_empty: (): undefined => undefined,
    Member_declared: (specifiers: ast.Specifier[], all: ast.Declarator[]): ast.Declaration =>
      declaration({ specifiers, declarators: all.map((declarator) => ({ declarator, initialiser: undefined })) }),
    MemberDeclarator_padding: (bitWidth: ast.Expression): ast.Declarator => ({
      ...makeDeclarator(input.span()),
      bitWidth,
    }),
    MemberDeclarator_named: (
      declarator: ast.Declarator,
      bitWidth: ast.Expression | undefined,
      attributes: ast.Attribute[][],
    ): ast.Declarator => withAttributes(bitWidth ? { ...declarator, bitWidth } : declarator, attributes),

    Initialiser_placed: (on: ast.Expression, value: ast.Initialiser): ast.Initialiser => ({
      kind: 'placed',
      span: input.span(),
      on,
      value,
    }),
    InitialiserList: (items: ast.Initialiser[], _comma: Token | undefined): ast.InitialiserList => ({
      kind: 'list',
      span: input.span(),
      items,
    }),
    ListItem_designated: (designators: (ast.Name | ast.Expression)[], value: ast.Initialiser): ast.Initialiser => ({
      kind: 'designated',
      span: input.span(),
      designators,
      value,
    }),
    Designator_member: nameOf,
    Designator_index: same<ast.Expression>,
  };
};
