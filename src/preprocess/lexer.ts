// Cuts a file into preprocessing tokens, on demand. Continued lines are joined first; a list of the joins takes each
// offset back to the text as written. XC adds the punctuators `<:`, `:>`, `=>` and `@` to those of C.

import { characterLength } from '../source/decode';
import type { Report } from '../source/diagnostic';
import type { SourceFile, Span } from '../source/span';
import * as messages from './messages';
import type { Gap, Token, TokenKind } from './token';

const NUMBER = /(?:[eEpP][+-]|[\w$.])*/y;
const OPERATOR = /<<=|>>=|\.\.\.|%:%:|->|\+\+|--|<<|>>|&&|\|\||##|<:|:>|=>|<%|%>|%:|[-+*/%&|^<>=!]=?|[#:.]/y;
const HEADER_NAME = /<[^>\n]*>|"[^"\n]*"/y;
const PLAIN_TEXT = /[^\n/"']*/y;
const DIGRAPHS: Readonly<Record<string, string>> = { '<%': '{', '%>': '}', '%:': '#', '%:%:': '##' };

const NEWLINE = 10;
const SLASH = 47;
const STAR = 42;
const BACKSLASH = 92;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isLetter = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36;

function nameEnd(text: string, from: number): number {
  let at = from;
  for (; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (!isLetter(code) && !isDigit(code)) break;
  }
  return at;
}

/** From `offset` of the joined text on, the text as written is `shift` characters further along. */
interface Join {
  readonly offset: number;
  readonly shift: number;
}

export class Lexer {
  private readonly text: string;
  private readonly joins: Join[] = [];
  private joinsPassed = 0;
  private at = 0;
  private gap: Gap = 'line';

  /** In assembly an apostrophe need not open a literal, since comments start with `#`. */
  constructor(
    readonly file: SourceFile,
    private readonly assembly: boolean,
    private readonly report: Report,
  ) {
    let shift = 0;
    this.text = file.text.replace(/\\[ \t]*\n/g, (continuation: string, offset: number) => {
      this.joins.push({ offset: offset - shift, shift: (shift += continuation.length) });
      return '';
    });
  }

  next(): Token {
    this.skipSpace(true);
    return this.scan();
  }

  /** The next token of this line, if it has one. */
  nextOnLine(): Token | undefined {
    return this.atLineEnd() ? undefined : this.scan();
  }

  restOfLine(): Token[] {
    const tokens: Token[] = [];
    while (!this.atLineEnd()) tokens.push(this.scan());
    return tokens;
  }

  /** A file name in quotes or angle brackets, in which a backslash is no escape. */
  headerName(): Token | undefined {
    if (this.atLineEnd()) return undefined;
    HEADER_NAME.lastIndex = this.at;
    return HEADER_NAME.test(this.text) ? this.take('string', HEADER_NAME.lastIndex) : undefined;
  }

  /** Where the next line starts in the text as written, once this line has been read. */
  nextLineOffset(): number {
    return this.written(this.at) + 1;
  }

  /** Passes over lines that a condition leaves out, and gives the next `#` that starts a line, or the end. */
  skipToDirective(): Token {
    for (;;) {
      while (!this.atLineEnd()) {
        const end = this.endOf(PLAIN_TEXT, this.at);
        if (end > this.at) this.at = end;
        else this.scan();
      }
      const token = this.next();
      if (token.kind === 'end' || token.text === '#') return token;
    }
  }

  private atLineEnd(): boolean {
    this.skipSpace(false);
    return this.at >= this.text.length || this.text.charCodeAt(this.at) === NEWLINE;
  }

  private skipSpace(acrossLines: boolean): void {
    const { text } = this;
    let { at, gap } = this;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === NEWLINE) {
        if (!acrossLines) break;
        gap = 'line';
        at++;
        continue;
      }
      if (code === 32 || code === 9 || code === 11 || code === 12) at++;
      else if (code !== SLASH) break;
      else if (text.charCodeAt(at + 1) === SLASH) at = this.lineCommentEnd(at);
      else if (text.charCodeAt(at + 1) === STAR) at = this.blockCommentEnd(at);
      else break;
      if (gap === 'none') gap = 'space';
    }
    this.at = at;
    this.gap = gap;
  }

  private lineCommentEnd(start: number): number {
    const newline = this.text.indexOf('\n', start);
    const end = newline < 0 ? this.text.length : newline;
    const span = this.span(start, start + 2);
    const join = this.joins.at(this.joinsPassed);
    if (join && join.offset < end && !/^\s*(\/\/|$)/.test(this.text.slice(join.offset, end)))
      this.report(messages.continuedComment(span));
    return end;
  }

  private blockCommentEnd(start: number): number {
    const close = this.text.indexOf('*/', start + 2);
    if (close < 0) {
      this.report(messages.unterminatedComment(this.span(start, start + 2)));
      return this.text.length;
    }
    const inner = this.text.slice(start + 2, close).indexOf('/*');
    if (inner >= 0) this.report(messages.nestedComment(this.span(start + 2 + inner, start + 4 + inner)));
    return close + 2;
  }

  private scan(): Token {
    const { text, at } = this;
    if (at >= text.length) return this.take('end', at);
    const code = text.charCodeAt(at);
    if (isLetter(code)) return this.take('name', nameEnd(text, at + 1));
    if (isDigit(code) || (code === 46 && isDigit(text.charCodeAt(at + 1))))
      return this.take('number', this.endOf(NUMBER, at + 1));
    const character = text[at];
    if ('();,[]{}?~@'.includes(character)) return this.take('punctuator', at + 1);
    if (character === '"' || character === "'") return this.scanLiteral(code);
    OPERATOR.lastIndex = at;
    if (!OPERATOR.test(text)) return this.take('other', at + characterLength(text, at));
    const token = this.take('punctuator', OPERATOR.lastIndex);
    const mayBeDigraph = (character === '%' || character === '<') && !this.assembly;
    return mayBeDigraph && token.text in DIGRAPHS ? { ...token, text: DIGRAPHS[token.text] } : token;
  }

  private scanLiteral(quote: number): Token {
    const { text } = this;
    let at = this.at + 1;
    for (; at < text.length && text.charCodeAt(at) !== NEWLINE; at++) {
      const code = text.charCodeAt(at);
      if (code === quote) return this.take(quote === 34 ? 'string' : 'character', at + 1);
      if (code === BACKSLASH && text.charCodeAt(at + 1) !== NEWLINE) at++;
    }
    return this.take('other', this.assembly ? this.at + 1 : Math.min(at, text.length));
  }

  private endOf(pattern: RegExp, from: number): number {
    pattern.lastIndex = from;
    pattern.test(this.text);
    return pattern.lastIndex;
  }

  private take(kind: TokenKind, to: number): Token {
    const { file, at, gap } = this;
    const joined = this.joins.length > 0;
    const start = joined ? this.written(at) : at;
    const end = joined && to > at ? this.written(to - 1) + 1 : start + to - at;
    this.at = to;
    this.gap = 'none';
    return { file, start, end, expansion: undefined, kind, text: this.text.slice(at, to), gap };
  }

  private span(start: number, end: number): Span {
    return { file: this.file, start: this.written(start), end: this.written(end - 1) + 1 };
  }

  /** The offset in the text as written. Offsets are asked for in rising order. */
  private written(offset: number): number {
    const { joins } = this;
    while (this.joinsPassed < joins.length && joins[this.joinsPassed].offset <= offset) this.joinsPassed++;
    return this.joinsPassed ? offset + joins[this.joinsPassed - 1].shift : offset;
  }
}

/** The tokens of some text that is in no file. Their positions mean nothing. */
export function tokensOf(text: string, assembly: boolean): Token[] {
  return new Lexer({ path: '', text, system: false, lineMarks: [] }, assembly, () => {}).restOfLine();
}
