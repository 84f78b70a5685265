// Reads the Ohm grammar into the few forms that the generator compiles. Every terminal and lexical rule becomes a set
// of token kinds, held as the bits of a bigint.

import * as ohm from 'ohm-js';
import { FIRST_SPELT_KIND, fixedKinds } from '../src/syntax/kinds';

export type Form =
  /** `silent` tokens, such as a keyword or a bracket, give the action no argument. */
  | { readonly form: 'token'; readonly set: bigint; readonly name: string; readonly silent: boolean }
  | { readonly form: 'rule'; readonly name: string }
  | { readonly form: 'sequence' | 'choice'; readonly parts: readonly Form[] }
  | { readonly form: 'optional' | 'star' | 'plus' | 'ahead' | 'not' | 'scoped' | 'nested'; readonly inner: Form }
  | { readonly form: 'list'; readonly inner: Form; readonly separator: Form }
  | { readonly form: 'items' | 'members'; readonly inner: Form; readonly stop: Form };

export interface Rule {
  readonly body: Form;
  readonly description: string | undefined;
  /** Whether it is a named case of another rule, which tests its opening lookaheads for it. */
  readonly isCase: boolean;
}

export interface Model {
  readonly rules: ReadonlyMap<string, Rule>;
  /** The text of each kind from `FIRST_SPELT_KIND` on. */
  readonly spellings: readonly string[];
  /** The kinds of the words that may be names too. */
  readonly names: bigint;
}

/** ohm-js declares no fields for its parsing expressions, so these are the ones that it has. */
interface Expression {
  readonly obj: string;
  readonly index: number;
  readonly ruleName: string;
  readonly args: readonly Expression[];
  readonly terms: readonly Expression[];
  readonly factors: readonly Expression[];
  readonly expr: Expression;
}

type Rules = Readonly<Record<string, { readonly body: Expression; readonly description?: string }>>;

const { Alt, Apply, Lookahead, Not, Opt, Param, Plus, Seq, Star, Terminal } = ohm.pexprs;
const is = (expression: Expression, type: object): boolean => expression.constructor === type;
const isLexical = (name: string): boolean => name[0] === name[0].toLowerCase();

export const bit = (kind: number): bigint => 1n << BigInt(kind);

export function readGrammar(text: string): Model {
  const source = ohm.grammar(text).rules as unknown as Rules;

  /** The terminals and the token classes, in angle brackets, that a lexical expression accepts. */
  function accepted(expression: Expression, parameters: readonly Expression[] = []): string[] {
    if (is(expression, Terminal)) return [expression.obj];
    if (is(expression, Param)) return accepted(parameters[expression.index]);
    if (is(expression, Alt)) return expression.terms.flatMap((term) => accepted(term, parameters));
    // What follows the terminal only keeps it from matching the start of a longer token.
    if (is(expression, Seq)) return accepted(expression.factors[0], parameters);
    const { ruleName, args } = expression;
    return ruleName in fixedKinds ? [`<${ruleName}>`] : accepted(source[ruleName].body, args);
  }

  const keywords = accepted(source.keyword.body);
  const wordRules = Object.values(source).filter(({ body }) =>
    (body.terms ?? [body]).some((term) => term.ruleName === 'word'),
  );
  const otherWords = wordRules.flatMap(({ body }) => accepted(body)).filter((word) => !keywords.includes(word));
  const spellings = [...new Set([...otherWords, ...keywords, ...accepted(source.punctuator.body)])];
  const union = (sets: readonly bigint[]): bigint => sets.reduce((a, b) => a | b, 0n);
  const spelt = (spelling: string): bigint => {
    if (!spellings.includes(spelling)) throw new Error(`'${spelling}' is not a keyword or a punctuator`);
    return bit(FIRST_SPELT_KIND + spellings.indexOf(spelling));
  };
  const names = bit(fixedKinds.name) | union(otherWords.map(spelt));

  function token(expression: Expression): Form {
    const all = accepted(expression);
    const sets = all.map((text) => {
      const kind = /^<(\w+)>$/.exec(text)?.[1] as keyof typeof fixedKinds | undefined;
      return kind === 'name' ? names : kind ? bit(fixedKinds[kind]) : spelt(text);
    });
    const rule = is(expression, Apply) ? source[expression.ruleName] : undefined;
    const silent = rule?.body.ruleName === 'word' || (all.length === 1 && !/^<\w/.test(all[0]));
    return { form: 'token', set: union(sets), name: rule?.description ?? `'${all[0]}'`, silent };
  }

  function application({ ruleName, args }: Expression): Form {
    const [inner, second] = args.map(convert);
    switch (ruleName) {
      case 'NonemptyListOf':
        return { form: 'list', inner, separator: second };
      case 'ListOf':
        return { form: 'optional', inner: { form: 'list', inner, separator: second } };
      case 'Items':
      case 'Members':
        return { form: ruleName === 'Items' ? 'items' : 'members', inner, stop: second };
      case 'Scoped':
      case 'Nested':
        return { form: ruleName === 'Scoped' ? 'scoped' : 'nested', inner };
      default:
        return { form: 'rule', name: ruleName };
    }
  }

  function convert(expression: Expression): Form {
    if (is(expression, Terminal)) return token(expression);
    if (is(expression, Apply)) return isLexical(expression.ruleName) ? token(expression) : application(expression);
    if (is(expression, Seq)) return { form: 'sequence', parts: expression.factors.map(convert) };
    if (is(expression, Alt)) {
      const parts = expression.terms.map(convert);
      if (!parts.every((part) => part.form === 'token')) return { form: 'choice', parts };
      const name = parts.map((part) => part.name).join(' or ');
      return { form: 'token', set: union(parts.map(({ set }) => set)), name, silent: false };
    }
    const unary = [
      [Opt, 'optional'],
      [Star, 'star'],
      [Plus, 'plus'],
      [Lookahead, 'ahead'],
      [Not, 'not'],
    ] as const;
    const form = unary.find(([type]) => is(expression, type))?.[1];
    if (!form) throw new Error(`the generator cannot compile ${String(expression)}`);
    return { form, inner: convert(expression.expr) };
  }

  const rules = new Map<string, Rule>();
  for (const [name, { body }] of Object.entries(source)) {
    if (isLexical(name) || ['Items', 'Members', 'Scoped', 'Nested'].includes(name)) continue;
    const [owner, caseName] = name.split('_');
    rules.set(name, { body: convert(body), description: source[owner].description, isCase: caseName !== undefined });
  }
  return { rules, spellings, names };
}
