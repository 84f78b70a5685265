// Make's variables and their expansion, with the functions that Makefiles for XC use. No shell is ever run.

import { resolve } from 'node:path';
import { Refusal, type Report } from '../../source/diagnostic';
import type { Place } from '../../source/span';
import { matching, slashed } from './folders';
import * as messages from './messages';
import { each, patsubst, TEXT_FUNCTIONS, wordsOf } from './text-functions';

const DEEPEST = 100;
const LONGEST = 1 << 22;
const MOST_EXPANSIONS = 1_000_000;

/** The index of the bracket that closes the one at `open`, or -1. */
export function closing(text: string, open: number): number {
  const close = text[open] === '(' ? ')' : '}';
  for (let at = open, depth = 0; at < text.length; at++) {
    if (text[at] === text[open]) depth++;
    else if (text[at] === close && --depth === 0) return at;
  }
  return -1;
}

/** Splits at the commas outside brackets, into at most `count` parts. */
export function splitArguments(text: string, count = Infinity): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number('({'.includes(character)) - Number(')}'.includes(character));
    if (character === ',' && depth === 0 && parts.length < count) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts;
}

interface Variable {
  readonly text: string;
  /** Whether the text is final, as after `:=`. */
  readonly expanded: boolean;
}

export type Operator = '=' | ':=' | '?=' | '+=';

export class Variables {
  /** The line being read, for messages. */
  at: Place | undefined;
  /** What `$(call NAME, ...)` does for names that the vendor's Makefiles defined, and what `$(eval ...)` does. */
  readonly hooks = new Map<string, (args: string[]) => void>();
  private depth = 0;
  private expansions = 0;

  constructor(
    readonly directory: string,
    /** From the command line. These win over any assignment. */
    private overrides: ReadonlyMap<string, string>,
    private readonly report: Report,
    private readonly table = new Map<string, Variable>(),
  ) {}

  copy(): Variables {
    return new Variables(this.directory, this.overrides, this.report, new Map(this.table));
  }

  names(): string[] {
    return [...new Set([...this.table.keys(), ...this.overrides.keys()])];
  }

  has(name: string): boolean {
    return this.table.has(name) || this.overrides.has(name);
  }

  get(name: string): string {
    const variable = this.table.get(name);
    const override = this.overrides.get(name);
    if (override === undefined && (!variable || variable.expanded)) return variable?.text ?? '';
    if (this.depth > DEEPEST) throw new Refusal(messages.selfReference(this.at, name));
    return this.expand(override ?? variable?.text ?? '');
  }

  /** A variable's text as it was assigned. */
  unexpanded(name: string): string {
    return this.overrides.get(name) ?? this.table.get(name)?.text ?? '';
  }

  words(name: string): string[] {
    return wordsOf(this.get(name));
  }

  set(name: string, text: string): void {
    this.table.set(name, { text, expanded: true });
  }

  delete(name: string): void {
    this.table.delete(name);
  }

  assign(name: string, operator: Operator, text: string): void {
    const old = this.table.get(name);
    if (operator === ':=') this.set(name, this.expand(text));
    else if (operator === '+=' && old)
      this.table.set(name, { ...old, text: `${old.text} ${old.expanded ? this.expand(text) : text}`.trim() });
    else if (operator !== '?=' || !this.has(name)) this.table.set(name, { text, expanded: false });
  }

  /** An assignment after the word `override`, which wins over the command line. */
  override(name: string, operator: Operator, text: string): void {
    const given = this.overrides.get(name);
    if (given !== undefined) this.table.set(name, { text: given, expanded: false });
    this.assign(name, operator, text);
    const result = this.table.get(name)!;
    this.overrides = new Map(this.overrides).set(
      name,
      result.expanded ? result.text.replaceAll('$', '$$$$') : result.text,
    );
  }

  expand(text: string): string {
    if (++this.depth > 2 * DEEPEST || ++this.expansions > MOST_EXPANSIONS)
      throw new Refusal(messages.tooComplex(this.at));
    let result = '';
    let from = 0;
    for (let at = text.indexOf('$'); at >= 0 && at + 1 < text.length; at = text.indexOf('$', from)) {
      const next = text[at + 1];
      const end = '({'.includes(next) ? closing(text, at + 1) : at + 1;
      if (end < 0) throw new Refusal(messages.badMakefile(this.at, `this '$${next}' is not closed`));
      result += text.slice(from, at);
      result += end > at + 1 ? this.reference(text.slice(at + 2, end)) : next === '$' ? '$' : this.get(next);
      if (result.length > LONGEST) throw new Refusal(messages.tooComplex(this.at));
      from = end + 1;
    }
    this.depth--;
    return result + text.slice(from);
  }

  private reference(inside: string): string {
    const [, name, rest] = /^([a-z-]+)\s+(.*)/s.exec(inside) ?? [];
    const result = name && this.call(name, rest);
    if (result !== undefined) return result;
    const expanded = this.expand(inside);
    const [, variable, from, to] = /^([^:]+):([^=]*)=(.*)/s.exec(expanded) ?? [];
    if (!variable) return this.get(expanded);
    return from.includes('%')
      ? patsubst(from, to, this.get(variable))
      : patsubst(`%${from}`, `%${to}`, this.get(variable));
  }

  private withBound(bindings: readonly (readonly [string, string])[], work: () => string): string {
    const saved = bindings.map(([name]) => [name, this.table.get(name)] as const);
    for (const [name, text] of bindings) this.set(name, text);
    const result = work();
    for (const [name, old] of saved) void (old ? this.table.set(name, old) : this.table.delete(name));
    return result;
  }

  /** Gives nothing if there is no such function. */
  private call(name: string, rest: string): string | undefined {
    const expanded = (count?: number): string[] => splitArguments(rest, count).map((part) => this.expand(part));
    if (Object.hasOwn(TEXT_FUNCTIONS, name)) {
      const { length } = TEXT_FUNCTIONS[name];
      const args = expanded(length);
      if (args.length < length) throw new Refusal(messages.badMakefile(this.at, `'${name}' needs ${length} arguments`));
      return TEXT_FUNCTIONS[name](...args);
    }
    const [first, second = '', third = ''] = splitArguments(rest, 3);
    switch (name) {
      case 'if':
        return this.expand(this.expand(first).trim() ? second : third);
      case 'or':
        return splitArguments(rest).reduce((found, part) => found || this.expand(part).trim(), '');
      case 'and':
        return splitArguments(rest).reduce((all, part) => all && this.expand(part).trim(), 'true');
      case 'value':
        return this.unexpanded(this.expand(rest));
      case 'foreach':
        return each(this.expand(second), (word) => this.withBound([[first.trim(), word]], () => this.expand(third)));
      case 'call': {
        const args = expanded();
        const callee = args[0].trim();
        if (!this.has(callee)) this.hooks.get(callee)?.(args.slice(1));
        return this.withBound(
          args.map((text, index) => [String(index), text]),
          () => this.get(callee),
        );
      }
      case 'eval':
        return (this.hooks.get('eval')?.([this.expand(rest)]), '');
      case 'origin':
        return this.overrides.has(rest.trim())
          ? 'command line'
          : this.has(this.expand(rest).trim())
            ? 'file'
            : 'undefined';
      case 'wildcard':
        return wordsOf(this.expand(rest))
          .flatMap((pattern) => matching(this.directory, pattern))
          .join(' ');
      case 'abspath':
      case 'realpath':
        return each(this.expand(rest), (path) => slashed(resolve(this.directory, path)));
      case 'error':
        throw new Refusal(messages.badMakefile(this.at, this.expand(rest)));
      case 'warning':
      case 'info':
        return (name === 'warning' && this.report(messages.makefileWarning(this.at, this.expand(rest))), '');
      case 'shell':
        if (rest.trim() === 'pwd') return slashed(this.directory);
        return (this.report(messages.noShell(this.at, rest)), '');
      default:
        return undefined;
    }
  }
}
