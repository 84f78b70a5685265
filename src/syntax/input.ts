// What the generated parser reads from: the tokens as small numbers, the pragmas between them, and the scopes that
// say which names are typedef names. That knowledge is the parser's one hook: such a name has a kind of its own.

import { makeToken, type Token } from '../preprocess/token';
import { Refusal } from '../source/diagnostic';
import { joinSpans, type Span } from '../source/span';
import { predeclaredTypedefs, type Pragma } from './ast';
import { FIRST_SPELT_KIND, fixedKinds } from './kinds';
import { limits } from './limits';
import * as messages from './messages';

export function tokenSet(kinds: readonly number[]): Uint8Array {
  const set = new Uint8Array(256);
  for (const kind of kinds) set[kind] = 1;
  return set;
}

export interface Vocabulary {
  readonly spellings: readonly string[];
  /** The words of the grammar up to this kind may be names too. */
  readonly lastNameKind: number;
}

/** A pragma, and the position of the token after it. */
export interface PlacedPragma {
  readonly position: number;
  readonly pragma: Pragma;
}

/** Thrown where the tokens stop fitting the grammar. `wanted` is in the user's terms. */
export class Mismatch {
  constructor(
    readonly position: number,
    readonly wanted: string,
    readonly within?: string,
  ) {}
}

export interface ErrorHandler {
  /** Reports a missing `;` and gives true, if parsing can simply go on as if it were there. */
  assumeSemicolon(mismatch: Mismatch): boolean;
  /** Reports an error in the item that began at `start`, and gives the position at which to read the next item. */
  recover(mismatch: Mismatch, start: number, stop: (at: number) => number): number;
}

export class Input {
  position = 0;
  /** Where the rule began whose action is running. */
  start = 0;
  /** How many `extern "C"` regions are open. */
  foreign = 0;
  readonly kinds: Uint8Array;
  readonly typedefs = new Set<string>(predeclaredTypedefs);
  /** Each name that a scope still open has put into or taken out of `typedefs`. */
  private readonly toggled: string[] = [];
  private readonly lastNameKind: number;
  private current: number;
  private depth = 0;
  private pragmasTaken = 0;
  private readonly handler: ErrorHandler;

  constructor(
    readonly tokens: readonly Token[],
    private readonly pragmas: readonly PlacedPragma[],
    { spellings, lastNameKind }: Vocabulary,
    handler: (input: Input) => ErrorHandler,
  ) {
    const kindOf = new Map(spellings.map((text, index) => [text, FIRST_SPELT_KIND + index]));
    this.kinds = new Uint8Array(tokens.length);
    for (let at = 0; at < tokens.length; at++) {
      const { kind, text } = tokens[at];
      if (kind === 'name') this.kinds[at] = kindOf.get(text) ?? fixedKinds.name;
      else if (kind === 'punctuator') this.kinds[at] = kindOf.get(text) ?? fixedKinds.stray;
      else this.kinds[at] = kind === 'other' || kind === 'pragma' ? fixedKinds.stray : fixedKinds[kind];
    }
    this.lastNameKind = lastNameKind;
    this.current = this.kindAt(0);
    this.handler = handler(this);
  }

  kind(): number {
    return this.current;
  }

  kindAt(position: number): number {
    return this.isName(position) && this.typedefs.has(this.tokens[position].text)
      ? fixedKinds.typedefName
      : this.kinds[position];
  }

  isName(position: number): boolean {
    const kind = this.kinds[position];
    return kind === fixedKinds.name || (kind >= FIRST_SPELT_KIND && kind <= this.lastNameKind);
  }

  take(): Token {
    this.current = this.kindAt(++this.position);
    return this.tokens[this.position - 1];
  }

  /** The span of the rule whose action is running. */
  span(): Span {
    const { tokens, start, position } = this;
    return position > start + 1 ? joinSpans(tokens[start], tokens[position - 1]) : tokens[start];
  }

  fail(wanted: string, position = this.position): never {
    throw new Mismatch(position, wanted);
  }

  missing(wanted: string, within?: string): Token {
    const mismatch = new Mismatch(this.position, wanted, within);
    if (wanted !== "';'" || !this.handler.assumeSemicolon(mismatch)) throw mismatch;
    return makeToken('punctuator', ';', 'none', this.tokens[this.position - 1]);
  }

  declare(name: string, isTypedef: boolean): void {
    if (this.typedefs.has(name) === isTypedef) return;
    this.toggled.push(name);
    this.toggle(name);
  }

  scoped<T>(read: () => T): T {
    const height = this.toggled.length;
    const value = read();
    this.unwind(height);
    return value;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > limits.nesting) throw new Refusal(messages.tooDeep(this.tokens[this.position]));
    const value = read();
    this.depth--;
    return value;
  }

  /** A repeated part of the rule that began at `start` has been read `length` times. */
  limitChain(length: number, start: number): void {
    if (length > limits.chain) throw new Refusal(messages.tooLong(this.tokens[start]));
  }

  takePragmas(): Pragma[] {
    const taken: Pragma[] = [];
    while (this.pragmaWaits()) taken.push(this.pragmas[this.pragmasTaken++].pragma);
    return taken;
  }

  items<T>(read: () => T, stop: (at: number) => number): (T | Pragma)[] {
    const items: (T | Pragma)[] = [];
    do if (this.pragmaWaits()) for (const pragma of this.takePragmas()) items.push(pragma);
    while (this.readInto(items, read, stop));
    return items;
  }

  members<T>(read: () => T, stop: (at: number) => number): T[] {
    const members: T[] = [];
    while (this.readInto(members, read, stop));
    return members;
  }

  /** Reads one item or recovers from its error. Gives false at the end of the list. */
  private readInto<T>(items: T[], read: () => T, stop: (at: number) => number): boolean {
    const { position, depth, foreign, pragmasTaken } = this;
    if (this.current === fixedKinds.end || stop(position) >= 0) return false;
    const height = this.toggled.length;
    try {
      items.push(read());
    } catch (failure) {
      if (!(failure instanceof Mismatch)) throw failure;
      this.unwind(height);
      Object.assign(this, { depth, foreign, pragmasTaken });
      this.position = this.handler.recover(failure, position, stop);
      this.current = this.kindAt(this.position);
    }
    return true;
  }

  private pragmaWaits(): boolean {
    return this.pragmasTaken < this.pragmas.length && this.pragmas[this.pragmasTaken].position <= this.position;
  }

  private unwind(height: number): void {
    while (this.toggled.length > height) this.toggle(this.toggled.pop() ?? '');
  }

  private toggle(name: string): void {
    if (!this.typedefs.delete(name)) this.typedefs.add(name);
    this.current = this.kindAt(this.position);
  }
}
