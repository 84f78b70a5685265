// Macro definitions: reads one from the tokens of a `#define`, and checks it.

import type { Report } from '../source/diagnostic';
import * as messages from './messages';
import { spell, type Token } from './token';

export interface Macro {
  readonly name: Token;
  /** Absent for a macro without parentheses. */
  readonly parameters: readonly string[] | undefined;
  /** Whether the last parameter takes all the remaining arguments. */
  readonly variadic: boolean;
  readonly body: readonly Token[];
  /** Gives the one token of `__LINE__` and its kin, which have no body. */
  readonly computed?: (use: Token) => string;
  /** Set while its expansion is being read. */
  active: boolean;
}

type Head = Pick<Macro, 'parameters' | 'variadic'> & { readonly length: number };

function readParameters(tokens: readonly Token[], report: Report): Head | undefined {
  const parameters: string[] = [];
  if (tokens.at(1)?.text === ')') return { parameters, variadic: false, length: 2 };
  for (let at = 1; ; at++) {
    const name = tokens.at(at);
    if (name?.kind === 'name' && !parameters.includes(name.text)) {
      parameters.push(name.text);
      at++;
    } else if (name?.text === '...') parameters.push('__VA_ARGS__');
    else return void report(messages.badParameters(name ?? tokens[at - 1], name?.kind === 'name'));
    const variadic = tokens.at(at)?.text === '...';
    if (variadic) at++;
    const separator = tokens.at(at);
    if (separator?.text === ')') return { parameters, variadic, length: at + 1 };
    if (variadic || separator?.text !== ',') return void report(messages.badParameters(separator ?? name, false));
  }
}

/** `tokens` are those after the name. In assembly, a `#` may start a comment instead of quoting a parameter. */
export function readMacro(name: Token, tokens: Token[], assembly: boolean, report: Report): Macro | undefined {
  const hasParameters = tokens.length > 0 && tokens[0].text === '(' && tokens[0].gap === 'none';
  const head = hasParameters ? readParameters(tokens, report) : { parameters: undefined, variadic: false, length: 0 };
  if (!head) return undefined;
  const { parameters, variadic } = head;
  const body = head.length ? tokens.slice(head.length) : tokens;
  for (let index = 0; index < body.length; index++) {
    const token = body[index];
    if (token.text === '##' && (index === 0 || index === body.length - 1))
      return void report(messages.pasteAtEdge(token));
    if (token.text === '#' && parameters && !assembly && !parameters.includes(body.at(index + 1)?.text ?? ''))
      return void report(messages.quoteWithoutParameter(token));
  }
  return { name, parameters, variadic, body, active: false };
}

export function sameDefinition(a: Macro, b: Macro): boolean {
  return spell(a.body) === spell(b.body) && a.parameters?.join() === b.parameters?.join() && a.variadic === b.variadic;
}
