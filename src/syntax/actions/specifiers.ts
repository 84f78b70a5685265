// Builds the specifiers that open a declaration, and attributes.

import type { Token } from '../../preprocess/token';
import type { Report } from '../../source/diagnostic';
import type * as ast from '../ast';
import type { Input } from '../input';
import * as messages from '../messages';
import { XC_KEYWORDS } from '../recovery';
import { nameOf, plainWord, same } from './common';
import type { Arguments } from './expressions';

/** Attributes come in groups, so each step of the grammar may give several specifiers. */
type Some = ast.Specifier | readonly ast.Specifier[];
type Attributes = readonly (readonly ast.Attribute[])[];

const keyword = (span: Token): ast.Specifier => ({ kind: 'keyword', span, keyword: plainWord(span) });

const TYPE_WORD = /^(void|char|short|int|long|signed|unsigned|float|double|chan|chanend|timer|port)$/;

function wordOf(specifier: ast.Specifier): string {
  return specifier.kind === 'keyword' ? specifier.keyword : specifier.kind;
}

const isType = (specifier: ast.Specifier): boolean =>
  specifier.kind === 'keyword' ? TYPE_WORD.test(specifier.keyword) : specifier.kind !== 'attribute';

/** Whether the last specifier is really a name, as in `int in;` or `unsigned timer = 0;`. */
function endsInName(specifiers: readonly ast.Specifier[], next: string): boolean {
  const last = wordOf(specifiers[specifiers.length - 1]);
  if (!XC_KEYWORDS.includes(last) || !/^[;,=:()[]$/.test(next)) return false;
  const types = specifiers.slice(0, -1).filter(isType).map(wordOf);
  if (!types.length) return false;
  if (next === ';' || next === '=') return true;
  // A parameter needs no name, so `void port` and `port in` are whole.
  if (last === 'port' || last === 'timer') return types.join() !== 'void' || next === '(';
  if (last === 'streaming') return !types.includes('chan') && !types.includes('chanend');
  return !(types.includes('port') && ['in', 'out', 'buffered'].includes(last));
}

const hasBody = (specifier: ast.Specifier): boolean =>
  ('members' in specifier && !!specifier.members) || (specifier.kind === 'enum' && !!specifier.enumerators);

export const specifierActions = (input: Input, report: Report) => {
  function finish(specifiers: ast.Specifier[]): ast.Specifier[] {
    if (specifiers.length < 2) return specifiers;
    const { tokens, position } = input;
    if (tokens[position - 1].kind === 'name' && endsInName(specifiers, tokens[position].text))
      input.fail('a name', position - 1);
    const defined = specifiers.findIndex(hasBody);
    if (defined >= 0 && specifiers.slice(defined + 1).some(isType))
      report(messages.missingSemicolon(specifiers[defined].span, 'a definition'));
    return specifiers;
  }

  const followed = (first: Some, rest: readonly Some[]): ast.Specifier[] =>
    rest.length || !('kind' in first) ? [first, ...rest].flat() : [first];

  return {
    Specifiers_modified: (modifiers: readonly Some[], type: ast.Specifier[] = []): ast.Specifier[] =>
      finish([...modifiers.flat(), ...type]),
    Specifiers_plain: finish,

    BaseType_named: (span: Token, rest: readonly Some[]): ast.Specifier[] =>
      followed({ kind: 'typedefName', span, name: span.text }, rest),
    BaseType_results: followed,
    BaseType_spelt: followed,

    Modifier_keyword: keyword,
    Modifier_role: keyword,

    TypeWord_keyword: keyword,
    TypeWord_port: (width: ast.Expression | undefined): Some => ({ kind: 'port', span: input.span(), width }),
    TypeWord_record: (word: Token, attributes: Attributes, tag?: Token, members?: ast.Declaration[]): Some => [
      { kind: plainWord<'struct' | 'union'>(word), span: input.span(), tag: tag && nameOf(tag), members },
      ...attributes.flat(),
    ],
    TypeWord_interface: (tag?: Token, members?: ast.Declaration[]): Some => ({
      kind: 'interface',
      span: input.span(),
      tag: tag && nameOf(tag),
      members,
    }),
    TypeWord_enum: (attributes: Attributes, tag?: Token, enumerators?: ast.Enumerator[]): Some => [
      { kind: 'enum', span: input.span(), tag: tag && nameOf(tag), enumerators },
      ...attributes.flat(),
    ],
    TypeWord_typeof: (operand: ast.Expression | ast.TypeName): Some => ({
      kind: 'typeof',
      span: input.span(),
      operand,
    }),
    ResultList: (types: ast.TypeName[]): Some => ({ kind: 'results', span: input.span(), types }),

    Enumerators: (enumerators: ast.Enumerator[], _comma: Token | undefined): ast.Enumerator[] => enumerators,
    Enumerator(name: Token, value: ast.Expression | undefined): ast.Enumerator {
      input.declare(name.text, false);
      return { name: nameOf(name), value };
    },

    Attributes_standard: same<ast.Attribute[]>,
    Attributes_gnu: (attributes: ast.Attribute[]): ast.Attribute[] =>
      attributes.map((attribute) => ({ ...attribute, name: attribute.name.replace(/^__(.+)__$/, '$1'), gnu: true })),
    Attribute: (name: Token, given: Arguments | undefined): ast.Attribute => ({
      kind: 'attribute',
      span: input.span(),
      name: name.text,
      arguments: given?.arguments ?? [],
      gnu: false,
    }),
  };
};
