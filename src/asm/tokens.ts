// Splits assembly text into statements of tokens. Comments are `#`, `//` and `/* */`; a line break or `;` ends a
// statement. The preprocessor's line markers (`# 12 "file"`) are recorded in the source file, so positions honour them.

import { strayCharacter } from '../source/characters';
import { characterLength, displayText } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import type { SourceFile } from '../source/span';
import { malformedNumber, numberedLabel, unterminated } from './messages';

interface Positioned {
  /** As written. Empty at the end of a statement. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export type Token =
  | (Positioned & { readonly kind: 'name' | 'punctuation' | 'end' })
  | (Positioned & { readonly kind: 'string'; readonly bytes: string })
  | (Positioned & { readonly kind: 'number'; readonly value: number })
  | (Positioned & { readonly kind: 'error'; readonly refusal: Refusal });

/** `# 12` alone is a comment. */
const LINE_MARKER = /^#(?:line|(?=.*")) +(\d+)(?: +"(.*)")?[ \d]*$/;

/** A character beyond ASCII, in UTF-8, as C allows in names. The blocks of spaces, quotes and dashes are left out. */
const LETTER = /[\xc3-\xdf][\x80-\xbf]|(?!\xe3\x80)[\xe0\xe1\xe3-\xed][\x80-\xbf]{2}/.source;

const escapes: Partial<Record<string, string>> = {
  a: '\x07',
  b: '\b',
  e: '\x1b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
  v: '\v',
};

function unescape(body: string): string {
  return body.replace(/\\(?:([0-7]{1,3})|x([\da-f]{1,2})|(.))/gis, (_, octal?: string, hex?: string, letter = '') =>
    octal || hex
      ? String.fromCharCode((octal ? parseInt(octal, 8) : parseInt(hex!, 16)) & 0xff)
      : (escapes[letter] ?? letter),
  );
}

/** C's suffixes are allowed, since headers shared with C use them. */
function numberValue(text: string): number {
  if (`${Number(text)}` === text) return Number(text);
  const digits = text.toLowerCase().replace(/u?l{0,2}u?$/, '');
  if (/^(0x[\da-f]+|0b[01]+|[1-9]\d*)$/.test(digits)) return Number(digits);
  return /^0([0-7]*|b)$/.test(digits) ? parseInt(digits, 8) : NaN;
}

/** A symbol whose name is not an identifier is written as a string. */
export const nameOf = (token: Token): string => (token.kind === 'string' ? token.bytes : token.text);

/** A space, or a control character from tab to carriage return other than the line feed. */
const isBlank = (code: number): boolean => code === 32 || (code >= 9 && code <= 13 && code !== 10);

export class Lexer {
  private at = 0;
  private readonly word = new RegExp(`\\d\\w*|(?:[\\w.$@]|${LETTER})(?:[\\w.$]|${LETTER})*`, 'y');
  private readonly punctuation = /\$:|<<|>>|<=|>=|==|!=|&&|\|\||[-+*/%<>&|^~!?:,()[\]{}=]/y;

  constructor(private readonly file: SourceFile) {}

  get done(): boolean {
    return this.at >= this.file.text.length;
  }

  /** The tokens of the next statement, the last of which has kind `end`. */
  statement(): Token[] {
    const tokens: Token[] = [];
    do tokens.push(this.next());
    while (tokens[tokens.length - 1].kind !== 'end');
    return tokens;
  }

  private match(pattern: RegExp): string | undefined {
    const start = (pattern.lastIndex = this.at);
    return pattern.test(this.file.text) ? this.file.text.slice(start, (this.at = pattern.lastIndex)) : undefined;
  }

  private skipTo(ending: string): boolean {
    const found = this.file.text.indexOf(ending, this.at);
    this.at = found < 0 ? this.file.text.length : found;
    return found >= 0;
  }

  private failure(start: number, refusal: Refusal, end = start + 1): Token {
    return { kind: 'error', text: '', start, end, refusal };
  }

  private skipLineComment(): void {
    const { text, lineMarks, path } = this.file;
    const start = this.at;
    this.skipTo('\n');
    const marker = (start === 0 || text[start - 1] === '\n') && LINE_MARKER.exec(text.slice(start, this.at));
    if (!marker) return;
    const name = marker[2] === undefined ? (lineMarks.at(-1)?.path ?? path) : displayText(unescape(marker[2]));
    lineMarks.push({ offset: this.at + 1, line: Number(marker[1]), path: name });
  }

  private literal(start: number): Token {
    const { text } = this.file;
    const quote = text[start];
    for (this.at++; text[this.at] !== quote; this.at += text[this.at] === '\\' ? 2 : 1)
      if (this.done || text[this.at] === '\n')
        return this.failure(start, unterminated(quote === '"' ? 'string' : 'character constant'));
    const bytes = unescape(text.slice(start + 1, this.at++));
    if (quote === '"') return { kind: 'string', text: text.slice(start, this.at), bytes, start, end: this.at };
    const value = [...bytes].reduce((packed, byte) => packed * 256 + byte.charCodeAt(0), 0);
    return { kind: 'number', text: text.slice(start, this.at), value, start, end: this.at };
  }

  private next(): Token {
    const { text } = this.file;
    for (;;) {
      while (isBlank(text.charCodeAt(this.at))) this.at++;
      const start = this.at;
      const first = text[start];
      if (this.done || first === '\n' || first === ';') return { kind: 'end', text: '', start, end: ++this.at - 1 };
      if (first === '#' || text.startsWith('//', start)) this.skipLineComment();
      else if (text.startsWith('/*', start)) {
        this.at += 2;
        if (!this.skipTo('*/')) return this.failure(start, unterminated('comment'));
        this.at += 2;
      } else if (first === '"' || first === "'") return this.literal(start);
      else return this.plainToken(start);
    }
  }

  private plainToken(start: number): Token {
    const punctuation = this.match(this.punctuation);
    if (punctuation) return { kind: 'punctuation', text: punctuation, start, end: this.at };
    const text = this.match(this.word);
    if (!text) {
      const { file } = this;
      const end = (this.at += characterLength(file.text, start));
      return this.failure(start, new Refusal(strayCharacter({ file, start, end }, file.text.slice(start, end))), end);
    }
    if (text[0] < '0' || text[0] > '9') return { kind: 'name', text, start, end: this.at };
    const value = numberValue(text);
    if (Number.isNaN(value))
      return this.failure(start, /^\d+[bf]$/.test(text) ? numberedLabel() : malformedNumber(text));
    return { kind: 'number', text, value, start, end: this.at };
  }
}
