// Words syntax errors, and finds where to go on. Two common mistakes, a keyword used as a name and an unknown type,
// are reported once and then taken as meant, so the item is read again and what follows raises no more errors. After
// any other, the rest of the statement or declaration is passed over.

import { strayToken } from '../preprocess/messages';
import type { Token } from '../preprocess/token';
import { Refusal, type Diagnostic, type Report } from '../source/diagnostic';
import type { ErrorHandler, Input, Mismatch } from './input';
import { fixedKinds } from './kinds';
import { limits } from './limits';
import * as messages from './messages';

/** The keywords that XC adds to C. */
export const XC_KEYWORDS = (
  'accept buffered chan chanend claim core in isnull master module null on out par port select service slave ' +
  'streaming timer transaction when'
).split(' ');

const OPENERS: Readonly<Record<string, string>> = { "')'": '(', "']'": '[', "'}'": '{' };
const CLOSERS: Readonly<Record<string, string>> = { '(': ')', '[': ']', '{': '}' };

export class Recovery implements ErrorHandler {
  private errors = 0;
  /** Nothing is reported at or before this position again. */
  private reported = -1;
  private finished = false;
  /** Names within typedefs that were passed over, which are not to be called unknown. */
  private readonly lostNames = new Set<string>();

  constructor(
    private readonly input: Input,
    private readonly report: Report,
  ) {}

  assumeSemicolon(mismatch: Mismatch): boolean {
    const { position } = mismatch;
    const token = this.input.tokens[position];
    const startsItem = token.gap === 'line' && (token.kind === 'name' || token.kind === 'end');
    if (!startsItem && token.text !== '}') return false;
    this.say(position, messages.missingSemicolon(this.input.tokens[position - 1], mismatch.within));
    return true;
  }

  recover(mismatch: Mismatch, start: number, stop: (at: number) => number): number {
    const { position } = mismatch;
    const { tokens } = this.input;
    if (this.forgiveKeyword(mismatch, start) || this.forgiveType(mismatch, start)) return start;
    const nestedFunction = this.isNestedFunction(mismatch, start);
    this.say(position, nestedFunction ? messages.nestedFunction(tokens[start]) : this.describe(mismatch));
    if (!nestedFunction && tokens[position].kind !== 'end') return this.skipItem(start, position, stop);
    this.finished = true;
    return tokens.length - 1;
  }

  private text(position: number): string {
    return position >= 0 && position < this.input.tokens.length ? this.input.tokens[position].text : '';
  }

  private say(position: number, diagnostic: Diagnostic): void {
    if (position <= this.reported || this.finished) return;
    this.reported = position;
    if (++this.errors > limits.errors) throw new Refusal(messages.tooManyErrors());
    this.report(diagnostic);
  }

  private describe({ position, wanted, within }: Mismatch): Diagnostic {
    const { tokens } = this.input;
    const [previous, token] = [tokens[Math.max(position - 1, 0)], tokens[position]];
    if (token.kind === 'other') return strayToken(token);
    if (previous.text === 'L' && token.gap === 'none' && /^["']/.test(token.text))
      return messages.wideLiteral(previous);
    if (token.text === 'else' && wanted === 'a statement') return messages.elseWithoutIf(token);
    if (token.text === '}' && wanted === 'a declaration') return messages.extraBrace(token);
    if (this.text(position) === ':' && previous.text === '>') return messages.backwardsInput(previous);
    if (this.input.kindAt(position) === fixedKinds.typedefName && wanted === 'an expression')
      return messages.typeAsValue(token);
    if (wanted === "';'" && (token.kind !== 'punctuator' || token.gap === 'line'))
      return messages.missingSemicolon(previous, within);
    return messages.expected(
      wanted,
      token,
      previous,
      wanted in OPENERS ? this.opener(OPENERS[wanted], position) : undefined,
    );
  }

  private opener(text: string, position: number): Token | undefined {
    for (let at = position - 1, depth = 0; at >= 0; at--) {
      if (this.text(at) === CLOSERS[text]) depth++;
      else if (this.text(at) === text && depth-- === 0) return this.input.tokens[at];
    }
    return undefined;
  }

  private isNestedFunction({ position, wanted, within }: Mismatch, start: number): boolean {
    const afterParameters = this.text(position) === '{' && this.text(position - 1) === ')';
    return afterParameters && wanted === "';'" && within === 'a declaration' && this.text(start) !== 'for';
  }

  /** Whether an XC keyword stands where only a name could. */
  private isKeywordAsName(at: number): boolean {
    const [before, word, after] = [this.text(at - 1), this.text(at), this.text(at + 1)];
    if (!XC_KEYWORDS.includes(word) || this.input.isName(at)) return false;
    if (before === '.' || before === '->') return true;
    const next = this.input.tokens[at + 1];
    if (next.kind !== 'punctuator' || after === '{' || after === '?' || (word === 'port' && after === ':'))
      return false;
    if (word === 'null') return after === '=' || this.input.isName(at - 1) || /^(int|char|unsigned)$/.test(before);
    return !(after === '(' && (word === 'par' || word === 'isnull') && /^[;{}):]$/.test(before));
  }

  private forgiveKeyword({ position }: Mismatch, start: number): boolean {
    const { tokens, kinds, foreign } = this.input;
    const at = [position, position - 1].find((at) => at >= start && this.isKeywordAsName(at));
    if (at === undefined) return false;
    kinds[at] = fixedKinds.name;
    // A C header may use these words as it likes.
    if (foreign) return true;
    this.say(at, messages.keywordAsName(tokens[at]));
    for (let later = at + 1; later < tokens.length; later++)
      if (tokens[later].text === tokens[at].text && this.isKeywordAsName(later)) kinds[later] = fixedKinds.name;
    return true;
  }

  /** The position of a name that is used as a type: before another name, or where nothing else could stand. */
  private unknownType({ position, wanted }: Mismatch, start: number): number | undefined {
    const { input } = this;
    const isPlain = (at: number): boolean => at >= start && input.kindAt(at) === fixedKinds.name;
    const opensDeclaration = (at: number): boolean =>
      at === start ||
      /^(static|extern|const|inline|typedef|volatile|:>|\]|for)$/.test(
        this.text(at - (this.text(at - 1) === '(' ? 2 : 1)),
      );
    if (input.isName(position) && isPlain(position - 1) && opensDeclaration(position - 1)) return position - 1;
    const inParameters = /^[(,]$/.test(this.text(position - 1)) && (wanted === "')'" || wanted === 'a type');
    if (isPlain(position) && (inParameters || wanted === 'a member')) return position;
    const afterConst = this.text(position - 2) === 'const' && /^[(,]$/.test(this.text(position - 3));
    if (isPlain(position - 1) && (afterConst || opensDeclaration(position - 1)) && /^[*&?]$/.test(this.text(position)))
      return position - 1;
    const startsOperand = input.tokens[position].kind === 'number' || input.isName(position);
    const isCast = this.text(position - 3) === '(' && this.text(position - 1) === ')' && !input.isName(position - 4);
    return startsOperand && isCast && isPlain(position - 2) ? position - 2 : undefined;
  }

  private forgiveType(mismatch: Mismatch, start: number): boolean {
    const at = this.unknownType(mismatch, start);
    if (at === undefined) return false;
    const { tokens, typedefs } = this.input;
    const { text } = tokens[at];
    const earlier = tokens.findIndex((token) => token.text === text);
    const tagged = /^(struct|union|enum|interface)$/.exec(this.text(earlier - 1))?.[0];
    // A name that was met before is most likely a variable, and the mistake is another.
    if (earlier < at && !tagged && !this.lostNames.has(text)) return false;
    if (typedefs.has(text)) return false;
    const diagnostic = messages.unknownType(tokens[at], tagged, typedefs);
    if (!this.lostNames.has(text)) this.say(at, diagnostic);
    typedefs.add(text);
    return true;
  }

  /** The position after the item that starts at `start`, and holds an error at `position`. */
  private skipItem(start: number, position: number, stop: (at: number) => number): number {
    const { tokens } = this.input;
    const isCase = this.text(start) === 'case' || this.text(start) === 'default';
    let braces = 0;
    // The semicolons still to come in the head of a `for` or a replicator.
    let inner = 0;
    let at = start;
    for (; tokens[at].kind !== 'end'; at++) {
      const { text } = tokens[at];
      if (this.text(start) === 'typedef' && braces === 0) this.lostNames.add(text);
      const past = at >= position;
      if (past && at > start && braces === 0 && (text === '}' || ((isCase || text === 'case') && stop(at) >= 0))) break;
      if (past && at > start && braces === 0 && isCase && (text === 'case' || text === 'default')) break;
      if (text === '(' && /^(for|par)$/.test(this.text(at - 1))) inner = 2;
      else if (text === '{') [braces, inner] = [braces + 1, 0];
      else if (text === '}') braces = Math.max(braces - 1, 0);
      const ends = text === '}' ? !this.continuesAfterBrace(start, at + 1) : text === ';' && inner-- <= 0;
      if (ends && past && braces === 0 && !isCase && this.text(at + 1) !== 'else') return at + 1;
    }
    // What was passed over may have held a closing brace, so the end of the file is no news.
    if (tokens[at].kind === 'end') this.finished = true;
    return at;
  }

  private continuesAfterBrace(start: number, at: number): boolean {
    return /^[;,=:)]$/.test(this.text(at)) || this.text(start) === 'typedef' || this.text(start) === 'do';
  }
}
