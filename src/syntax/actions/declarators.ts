// Builds declarators, turning C's inside-out notation into a list of derivations to apply in order.

import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { nameOf, plainWord, same } from './common';

type Prefix = ast.PointerDerivation | ast.Node<'nullable'>;
type Core = ast.Name | ast.Declarator;

const qualifier = (span: Token): ast.PointerQualifier => ({ keyword: plainWord(span), span });

export function makeDeclarator(
  span: Span,
  name?: ast.Name,
  derivations: readonly ast.Derivation[] = [],
  nullable?: Span,
): ast.Declarator {
  return { span, name, derivations, nullable, attributes: [], asmLabel: undefined, bitWidth: undefined };
}

export function withAttributes(declarator: ast.Declarator, groups: readonly ast.Attribute[][]): ast.Declarator {
  return groups.length ? { ...declarator, attributes: groups.flat() } : declarator;
}

export const declaratorActions = (input: Input, report: Report) => {
  function declarator(prefixes: readonly Prefix[], core: Core | undefined, suffixes: ast.Derivation[]): ast.Declarator {
    const span = input.position > input.start ? input.span() : input.tokens[input.position - 1];
    const inner = core && 'derivations' in core ? core : undefined;
    const name = core && 'derivations' in core ? core.name : core;
    if (!prefixes.length && !inner) return makeDeclarator(span, name, suffixes.reverse());
    const pointers = prefixes.filter((prefix) => prefix.kind !== 'nullable');
    const nullable = inner?.nullable ?? prefixes.find(({ kind }) => kind === 'nullable')?.span;
    return makeDeclarator(span, name, [...pointers, ...suffixes.reverse(), ...(inner?.derivations ?? [])], nullable);
  }

  return {
    Declarator: declarator,
    OpenDeclarator: declarator,
    Core_name: nameOf,
    Core_inner: same<ast.Declarator>,
    OpenCore_name: nameOf,
    OpenCore_inner: same<ast.Declarator>,

    Prefix_pointer: (qualifiers: ast.PointerQualifier[]): Prefix => ({
      kind: 'pointer',
      span: input.span(),
      qualifiers,
    }),
    Prefix_reference: (qualifiers: ast.PointerQualifier[]): Prefix => ({
      kind: 'reference',
      span: input.span(),
      qualifiers,
    }),
    Prefix_nullable: (): Prefix => ({ kind: 'nullable', span: input.span() }),
    PointerQualifier_keyword: qualifier,
    PointerQualifier_kind: qualifier,
    ReferenceQualifier_keyword: qualifier,
    ReferenceQualifier_kind: qualifier,

    Dimension: (size: ast.Expression | undefined): ast.Derivation => ({ kind: 'array', span: input.span(), size }),

    Parameters(all: readonly (ast.Parameter | ast.Node<'ellipsis'>)[]): ast.ParameterList {
      const early = all.slice(0, -1).find(({ kind }) => kind === 'ellipsis');
      if (early) report(messages.earlyEllipsis(early.span));
      const parameters = all.filter((parameter) => parameter.kind === 'parameter');
      return { kind: 'parameters', span: input.span(), parameters, variadic: parameters.length < all.length };
    },
    ParameterOrEllipsis_ellipsis: (): ast.Node<'ellipsis'> => ({ kind: 'ellipsis', span: input.span() }),

    Parameter(specifiers: ast.Specifier[], declared: ast.Declarator, attributes: ast.Attribute[][]): ast.Parameter {
      if (declared.name) input.declare(declared.name.text, false);
      return { kind: 'parameter', span: input.span(), specifiers, declarator: withAttributes(declared, attributes) };
    },

    TypeName(specifiers: ast.Specifier[], abstract: ast.Declarator): ast.TypeName {
      if (abstract.name) report(messages.nameInType(abstract.name));
      return { kind: 'typeName', span: input.span(), specifiers, declarator: abstract };
    },
  };
};
