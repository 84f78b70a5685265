// The C99 preprocessor, for XC and for assembly: a source file in, tokens out. This file reads the nested files and
// obeys their directives; `Expander` pulls tokens from it and replaces macros. Pragmas stay, as tokens.

import { displayText, toSourceText } from '../source/decode';
import { Refusal, type Report } from '../source/diagnostic';
import { nameOf, type Files } from '../source/files';
import { locate } from '../source/lines';
import { joinSpans, sourceFile, type SourceFile } from '../source/span';
import { conditionHolds } from './condition';
import { Expander } from './expander';
import { Headers, type SearchPaths } from './headers';
import { Lexer, tokensOf } from './lexer';
import { limits } from './limits';
import { readMacro, sameDefinition } from './macro';
import * as messages from './messages';
import { makeToken, quoted, spell, type Token } from './token';

export interface PreprocessOptions {
  readonly files: Files;
  readonly paths: SearchPaths;
  /** Source text to obey first: the predefined macros, then the `-D`, `-U` and `-include` options. */
  readonly prologue: string;
  /** Assembly may have `#` comments, and so lines that look like unknown directives. */
  readonly assembly: boolean;
}

export interface Preprocessed {
  /** The last one is an `end`. */
  readonly tokens: readonly Token[];
  /** Each header that was found, once, in order. */
  readonly headers: readonly Pick<SourceFile, 'path' | 'system'>[];
}

/** An open `#if`. */
interface Conditional {
  readonly directive: Token;
  /** The macro of an `#ifndef` that opens its file, and so may be an include guard. */
  guard: string | undefined;
  taken: boolean;
  sawElse: boolean;
}

interface Reading {
  readonly lexer: Lexer;
  readonly rank: number;
  readonly conditionals: Conditional[];
  /** How many tokens and directives were met outside any `#if`. A guarded file has only its `#ifndef`. */
  outermost: number;
  guard: string | undefined;
}

/** Pragmas that are named by two words. What follows a pragma's name has its macros replaced. */
const TWO_WORD_PRAGMAS = ['unsafe', 'loop', 'select', 'xta'];

class Preprocessor {
  private readonly expander: Expander;
  private readonly headers: Headers;
  private readonly outer: Reading[] = [];
  private reading: Reading;
  private readonly found = new Map<string, Preprocessed['headers'][number]>();
  private readonly guards = new Map<string, string>();
  /** Files with `#pragma once`, by name and text, which are the same by whatever path a file is reached. */
  private readonly once = new Set<string>();
  private includes = 0;
  private includedBytes = 0;

  constructor(
    main: SourceFile,
    private readonly options: PreprocessOptions,
    private readonly report: Report,
  ) {
    this.expander = new Expander(() => this.fromFile(), options.assembly, report);
    this.headers = new Headers(options.files, options.paths, report);
    this.outer.push(this.open(main, -1));
    this.reading = this.open(sourceFile('<command line>', options.prologue), -1);
    let counter = 0;
    this.defineComputed('__LINE__', (use) => String(locate(use).line));
    this.defineComputed('__FILE__', (use) => quoted(toSourceText(locate(use).path)));
    this.defineComputed('__COUNTER__', () => String(counter++));
  }

  run(): Preprocessed {
    const tokens: Token[] = [];
    const most = this.options.assembly ? limits.assemblyTokens : limits.tokens;
    for (;;) {
      const next = this.expander.next();
      const token = next.text === '_Pragma' ? this.pragmaOperator(next) : next;
      if (!token) continue;
      if (tokens.push(token) > most) throw new Refusal(messages.tooManyTokens(token, most));
      if (token.kind === 'end') return { tokens, headers: [...this.found.values()] };
    }
  }

  private defineComputed(text: string, computed: (use: Token) => string): void {
    const name = makeToken('name', text, 'none', { file: this.reading.lexer.file, start: 0, end: 0 });
    this.expander.macros.set(text, { name, parameters: undefined, variadic: false, body: [], computed, active: false });
  }

  private open(file: SourceFile, rank: number): Reading {
    const lexer = new Lexer(file, this.options.assembly, this.report);
    return { lexer, rank, conditionals: [], outermost: 0, guard: undefined };
  }

  private fromFile(): Token {
    for (;;) {
      const { reading } = this;
      const token = reading.lexer.next();
      if (token.kind === 'end') {
        if (!this.close()) return token;
        continue;
      }
      if (!reading.conditionals.length) reading.outermost++;
      if (token.gap !== 'line' || token.text !== '#') return token;
      const pragma = this.directive(token);
      if (pragma) return pragma;
    }
  }

  /** Goes back to the including file, if there is one. */
  private close(): boolean {
    const { conditionals, outermost, guard, lexer } = this.reading;
    for (const { directive } of conditionals.splice(0)) this.report(messages.missingEndif(directive));
    if (guard && outermost === 1) this.guards.set(lexer.file.path, guard);
    const outer = this.outer.pop();
    if (outer) this.reading = outer;
    return outer !== undefined;
  }

  private directive(hash: Token): Token | undefined {
    const { lexer } = this.reading;
    const name = lexer.nextOnLine();
    if (!name) return undefined;
    if (name.text === 'include' || name.text === 'include_next') return void this.include(name);
    const line = lexer.restOfLine();
    switch (name.text) {
      case 'define':
        return void this.define(name, line);
      case 'undef':
        return void this.expander.macros.delete(this.onlyName(name, line) ?? '');
      case 'if':
      case 'ifdef':
      case 'ifndef':
        return void this.openConditional(name, line);
      case 'elif':
      case 'else':
      case 'endif':
        return void (this.continueConditional(name, line) || this.skipGroups());
      case 'line':
        return void this.markLine(name, this.expander.expand(line, name));
      case 'error':
      case 'warning':
        return void this.report(messages.userMessage(name, displayText(spell(line))));
      case 'pragma':
        return this.pragma(line, makeToken('pragma', '', 'line', joinSpans(hash, line.at(-1) ?? name)));
      case 'ident':
        return undefined;
      default:
        if (name.kind === 'number' && (!this.options.assembly || line.at(0)?.kind === 'string'))
          this.markLine(name, [name, ...line]);
        else if (!this.options.assembly) this.report(messages.unknownDirective(name));
        return undefined;
    }
  }

  private macroName(directive: Token, line: readonly Token[]): Token | undefined {
    const name = line.at(0);
    if (name?.kind === 'name' && name.text !== 'defined') return name;
    return void this.report(messages.missingMacroName(directive, name));
  }

  private onlyName(directive: Token, line: readonly Token[]): string | undefined {
    const name = this.macroName(directive, line);
    if (name) this.expectNothing(directive, line.at(1));
    return name?.text;
  }

  private expectNothing(directive: Token, extra: Token | undefined): void {
    if (extra && !(this.options.assembly && extra.text === '#')) this.report(messages.extraTokens(directive, extra));
  }

  private define(directive: Token, line: readonly Token[]): void {
    const name = this.macroName(directive, line);
    const macro = name && readMacro(name, line.slice(1), this.options.assembly, this.report);
    if (!macro) return;
    const earlier = this.expander.macros.get(name.text);
    if (earlier && !sameDefinition(earlier, macro)) this.report(messages.redefined(name, earlier));
    this.expander.macros.set(name.text, macro);
  }

  private holds(directive: Token, line: readonly Token[]): boolean {
    const { expander } = this;
    if (directive.text === 'ifdef' || directive.text === 'ifndef')
      return expander.macros.has(this.onlyName(directive, line) ?? '') === (directive.text === 'ifdef');
    const replacingDefined = (): Token => {
      const token = expander.next();
      if (token.text !== 'defined') return token;
      const first = expander.nextAsWritten();
      const name = first.text === '(' ? expander.nextAsWritten() : first;
      if (name.kind !== 'name' || (name !== first && expander.nextAsWritten().text !== ')'))
        this.report(messages.badDefined(token));
      return makeToken('number', expander.macros.has(name.text) ? '1' : '0', token.gap, token);
    };
    return conditionHolds(expander.expand(line, directive, replacingDefined), directive, this.report);
  }

  private openConditional(directive: Token, line: readonly Token[]): void {
    const { conditionals } = this.reading;
    const guard = conditionals.length ? undefined : guardOf(directive, line);
    const taken = this.holds(directive, line);
    conditionals.push({ directive, guard, taken, sawElse: false });
    if (!taken) this.skipGroups();
  }

  /** Obeys an `#elif`, `#else` or `#endif`, and says whether the lines after it are to be read. */
  private continueConditional(directive: Token, line: readonly Token[]): boolean {
    const { reading } = this;
    const conditional = reading.conditionals.at(-1);
    if (!conditional) {
      this.report(messages.withoutIf(directive));
      return true;
    }
    if (directive.text !== 'elif') this.expectNothing(directive, line.at(0));
    if (directive.text === 'endif') {
      reading.conditionals.pop();
      reading.guard = conditional.guard;
      return true;
    }
    if (conditional.sawElse) this.report(messages.afterElse(directive, conditional.directive));
    conditional.sawElse = directive.text === 'else';
    conditional.guard = undefined;
    if (conditional.taken) return false;
    conditional.taken = conditional.sawElse || this.holds(directive, line);
    return conditional.taken;
  }

  private skipGroups(): void {
    const { lexer } = this.reading;
    let depth = 0;
    while (lexer.skipToDirective().kind !== 'end') {
      const name = lexer.nextOnLine();
      if (!name) continue;
      if (/^if(n?def)?$/.test(name.text)) depth++;
      else if (depth > 0) depth -= Number(name.text === 'endif');
      else if (/^(elif|else|endif)$/.test(name.text) && this.continueConditional(name, lexer.restOfLine())) return;
    }
  }

  private include(directive: Token): void {
    const { lexer, rank } = this.reading;
    const literal = lexer.headerName();
    const rest = lexer.restOfLine();
    if (literal) this.expectNothing(directive, rest.at(0));
    const tokens = literal ? [literal] : this.expander.expand(rest, directive);
    const written = spell(tokens);
    if (!/^(".+"|<.+>)$/.test(written)) throw new Refusal(messages.badInclude(directive, tokens.at(0)));
    const at = joinSpans(tokens[0], tokens[tokens.length - 1]);
    const header = this.headers.find(written, at, directive.text === 'include_next' ? rank : undefined);
    const { path, text, system } = header;
    this.found.set(path, { path, system });
    if (this.expander.macros.has(this.guards.get(path) ?? '')) return;
    if (this.once.size && this.once.has(identityOf(header))) return;
    if (this.outer.length >= limits.includeNesting) throw new Refusal(messages.includesTooDeep(at, path));
    this.includedBytes += text.length;
    if (++this.includes > limits.includes || this.includedBytes > limits.includedBytes)
      throw new Refusal(messages.tooManyIncludes(at));
    this.outer.push(this.reading);
    this.reading = this.open({ path, text, system, includedFrom: at, lineMarks: [] }, header.rank);
  }

  private markLine(directive: Token, [number, name]: readonly (Token | undefined)[]): void {
    if (!number || !/^\d{1,10}$/.test(number.text) || (name && name.kind !== 'string'))
      return this.report(messages.badLine(directive));
    const { lexer } = this.reading;
    const path = name ? displayText(unquoted(name)) : locate(directive).path;
    lexer.file.lineMarks.push({ offset: lexer.nextLineOffset(), line: Number(number.text), path });
  }

  private pragma(line: readonly Token[], at: Token): Token | undefined {
    const first = line.at(0)?.text;
    if (first === 'once') return void this.once.add(identityOf(this.reading.lexer.file));
    const nameLength = first && TWO_WORD_PRAGMAS.includes(first) ? 2 : 1;
    const words = [...line.slice(0, nameLength), ...this.expander.expand(line.slice(nameLength), at)];
    return { ...makeToken('pragma', `#pragma ${spell(words)}`, 'line', at), words };
  }

  private pragmaOperator(operator: Token): Token | undefined {
    const [open, string, close] = [this.expander.next(), this.expander.next(), this.expander.next()];
    if (open.text !== '(' || string.kind !== 'string' || close.text !== ')')
      throw new Refusal(messages.badPragmaOperator(operator));
    const at = makeToken('pragma', '', 'line', joinSpans(operator, close));
    const words = tokensOf(unquoted(string), this.options.assembly);
    return this.pragma(
      words.map(({ kind, text, gap }) => makeToken(kind, text, gap, at)),
      at,
    );
  }
}

const unquoted = ({ text }: Token): string => text.slice(1, -1).replace(/\\(["\\])/g, '$1');

const identityOf = ({ path, text }: Pick<SourceFile, 'path' | 'text'>): string => `${nameOf(path)}\n${text}`;

function guardOf(directive: Token, line: readonly Token[]): string | undefined {
  if (directive.text === 'ifndef') return line.at(0)?.text;
  return directive.text === 'if' ? /^! ?defined[ (]+(\w+)[ )]*$/.exec(spell(line))?.[1] : undefined;
}

/** Throws a `Refusal` where it cannot go on, as for a missing header. */
export function preprocess(main: SourceFile, options: PreprocessOptions, report: Report): Preprocessed {
  return new Preprocessor(main, options, report).run();
}
