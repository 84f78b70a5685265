// The tokens that the preprocessor reads and gives. A token is its own span, so a leaf of the tree needs no other.

import type { Span } from '../source/span';

/** `other` is a character that starts no token, or a literal without its closing quote. */
export type TokenKind = 'name' | 'number' | 'character' | 'string' | 'punctuator' | 'other' | 'pragma' | 'end';

/** What separates a token from the one before it. */
export type Gap = 'none' | 'space' | 'line';

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  readonly gap: Gap;
  /** A macro's name met within its own expansion, which is never replaced. */
  readonly exempt?: true;
  /** What follows `#pragma`. */
  readonly words?: readonly Token[];
}

/** Nearly every token is made here, so that all have one shape. */
export function makeToken(kind: TokenKind, text: string, gap: Gap, at: Span, expansion = at.expansion): Token {
  return { file: at.file, start: at.start, end: at.end, expansion, kind, text, gap };
}

export function withGap(token: Token, gap: Gap): Token {
  return token.gap === gap ? token : { ...token, gap };
}

export function spell(tokens: readonly Token[]): string {
  return tokens.map(({ gap, text }, index) => (index && gap !== 'none' ? ` ${text}` : text)).join('');
}

export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}
