// Reads the pragmas that XC knows from the words of a `#pragma` token.

import { literalBytes } from '../preprocess/literals';
import { spell, type Token } from '../preprocess/token';
import { displayText } from '../source/decode';
import type { Report } from '../source/diagnostic';
import type { Expression, Pragma } from './ast';
import * as messages from './messages';

const PLAIN = ['unsafe arrays', 'ordered', 'select handler', 'fallthrough'] as const;
const COUNTED = ['loop unroll', 'stackfunction', 'stackcalls', 'xta loop'] as const;
const QUOTING = ['xta label', 'xta endpoint', 'xta call', 'xta command'] as const;

/** `expression` parses some tokens, and gives nothing if they are not one expression. */
export function readPragma(
  span: Token,
  expression: (tokens: readonly Token[]) => Expression | undefined,
  report: Report,
): Pragma | undefined {
  const { words = [] } = span;
  const named = <Name extends string>(names: readonly Name[]): Name | undefined =>
    names.find((name) => name.split(' ').every((word, index) => words.at(index)?.text === word));
  const [plain, counted, quoting] = [named(PLAIN), named(COUNTED), named(QUOTING)];
  const operands = words.slice((plain ?? counted ?? quoting ?? '').split(' ').length);
  if (operands.at(-1)?.text === ';') operands.pop();

  if (plain) {
    if (!operands.length) return { kind: 'pragma', span, pragma: plain };
    return void report(messages.badPragma(span, plain, 'nothing more'));
  }
  if (counted) {
    if (counted === 'loop unroll' && !operands.length)
      return { kind: 'pragma', span, pragma: counted, count: undefined };
    const count = expression(operands);
    if (count) return { kind: 'pragma', span, pragma: counted, count };
    return void report(messages.badPragma(span, counted, 'a number'));
  }
  if (quoting) {
    const strings = operands.filter(({ text }) => text !== '(' && text !== ')');
    if (!strings.length || strings.some(({ kind }) => kind !== 'string'))
      return void report(messages.badPragma(span, quoting, 'a string'));
    const text = displayText(strings.map((string) => literalBytes(string, report)).join(''));
    return { kind: 'pragma', span, pragma: quoting, text };
  }
  if (words.at(0)?.text === 'warning') {
    // Libraries mark deprecated macros with a string here. `disable` and `enable` have no effect.
    if (words.at(1)?.kind === 'string')
      report(messages.pragmaWarning(span, displayText(literalBytes(words[1], report))));
    return undefined;
  }
  return void report(messages.unknownPragma(span, spell(words.slice(0, 2)), [...PLAIN, ...COUNTED, ...QUOTING]));
}
