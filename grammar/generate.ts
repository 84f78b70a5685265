// Compiles `xc.ohm` to a recursive-descent parser in TypeScript: one function for each rule. The functions call the
// actions with what they read, so the type checker holds the actions to the grammar. A lookahead becomes a function
// from one token position to another, or to -1.
//
// An action gets one argument for each part of its rule but keywords and punctuators. An optional part may be
// `undefined`, and a repeated one is an array. A group gives its one value, its values as a tuple, or else its token.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { readGrammar, type Form, type Model, type Rule } from './model';
import { isLookahead, predict } from './predict';

const START_RULES = ['File', 'Conditional'];
const OUTPUT = 'src/syntax/generated';

const members = (set: bigint): number[] =>
  [...set.toString(2)].reverse().flatMap((digit, kind) => (digit === '1' ? [kind] : []));
const partsOf = (form: Form): readonly Form[] => (form.form === 'sequence' ? form.parts : [form]);
const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

class Generator {
  private readonly sets = new Map<bigint, string>();
  private readonly looks = new Map<string, string>();
  private readonly compiled = new Set<string>();
  private readonly types: string[] = [];
  private readonly functions: string[] = [];
  private count = 0;

  constructor(private readonly model: Model) {}

  module(): string {
    for (const name of START_RULES) this.rule(name);
    return [
      '// Generated from grammar/xc.ohm. Do not edit.',
      "import type { Pragma } from '../ast';",
      "import type { Actions } from '../actions';",
      "import { tokenSet, type Input as Tokens } from '../input';",
      `export const spellings = ${JSON.stringify(this.model.spellings)};`,
      `export const lastNameKind = ${members(this.model.names).at(-1)};`,
      ...[...this.sets].map(([set, name]) => `const ${name} = tokenSet([${members(set)}]);`),
      ...this.types,
      'export function parser(input: Tokens, build: Actions) {',
      ...indented([...this.functions, `return { ${START_RULES.join(', ')} };`]),
      '}\n',
    ].join('\n');
  }

  private inSet(set: bigint, kind: string): string {
    if (members(set).length === 1) return `${kind} === ${members(set)[0]}`;
    if (!this.sets.has(set)) this.sets.set(set, `set${this.sets.size}`);
    return `${this.sets.get(set)}[${kind}] === 1`;
  }

  private definition(name: string): Rule {
    const rule = this.model.rules.get(name);
    if (!rule) throw new Error(`no rule ${name}`);
    return rule;
  }

  // ---- Looking ahead

  /** The name of a function that matches a form from a position, as a parsing expression does, building nothing. */
  private look(form: Form): string {
    if (form.form === 'rule') return this.look(this.definition(form.name).body);
    const key = JSON.stringify(form, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
    let name = this.looks.get(key);
    if (!name) {
      this.looks.set(key, (name = `look${this.looks.size}`));
      this.functions.push(`function ${name}(at: number): number { ${this.lookBody(form)} }`);
    }
    return name;
  }

  private lookBody(form: Form): string {
    const match = (part: Form): string =>
      part.form === 'token' ? `(${this.inSet(part.set, 'input.kindAt(at)')} ? at + 1 : -1)` : `${this.look(part)}(at)`;
    const repeat = (part: Form): string => `for (let to; (to = ${match(part)}) >= 0; ) at = to; return at;`;
    switch (form.form) {
      case 'token':
        return `return ${match(form)};`;
      case 'sequence':
        return `return ${form.parts.map((part) => `(at = ${match(part)}) < 0`).join(' || ')} ? -1 : at;`;
      case 'choice':
        return `let to; return ${form.parts.map((part) => `(to = ${match(part)}) >= 0`).join(' || ')} ? to : -1;`;
      case 'not':
        return `return ${match(form.inner)} < 0 ? at : -1;`;
      case 'star':
        return repeat(form.inner);
      case 'plus':
        return `if ((at = ${match(form.inner)}) < 0) return -1; ${repeat(form.inner)}`;
      default:
        throw new Error(`a lookahead cannot hold the form '${form.form}'`);
    }
  }

  private guard(form: Form): string {
    if (form.form !== 'ahead' && form.form !== 'not') throw new Error('a guard must be a lookahead');
    return `${this.look(form.inner)}(input.position) ${form.form === 'ahead' ? '>=' : '<'} 0`;
  }

  /** The condition under which to enter a form. */
  private starts(form: Form): string {
    const byGuards = new Map<string, bigint>([['', 0n]]);
    const { clauses } = predict(form, this.model);
    const unguarded = clauses.reduce((all, { set, guards }) => (guards.length ? all : all | set), 0n);
    for (const { set, guards } of clauses) {
      const open = guards.length ? set & ~unguarded : set;
      const key = open ? guards.map((guard) => ` && ${this.guard(guard)}`).join('') : '';
      byGuards.set(key, (byGuards.get(key) ?? 0n) | open);
    }
    const tests = [...byGuards].filter(([, set]) => set).map(([key, set]) => this.inSet(set, 'input.kind()') + key);
    return tests.join(' || ');
  }

  // ---- Parsing

  private rule(name: string): string {
    if (this.compiled.has(name)) return name;
    this.compiled.add(name);
    const rule = this.definition(name);
    const { body, isCase } = rule;
    const choices = body.form === 'choice' ? body.parts : [body];
    const types = choices.map((choice) => this.typeOf(choice));
    const lines: string[] = [];
    if (!isCase && types.every((type) => type !== undefined)) {
      this.types.push(`type ${name} = ${types.join(' | ')};`);
      lines.push(`return ${this.value(body, rule, lines, false, rule.description)};`);
    } else {
      this.types.push(`type ${name} = ReturnType<Actions['${name}']>;`);
      lines.push('const start = input.position;');
      const values = this.sequence(body, rule, lines, isCase);
      lines.push('input.start = start;', `return build.${name}(${values.join(', ')});`);
    }
    this.functions.push(`function ${name}(): ${name} {`, ...indented(lines), '}');
    return name;
  }

  /** The type of a form that passes on a rule's value. A rule that is a choice of such forms has no action. */
  private typeOf(form: Form): string | undefined {
    if (form.form === 'rule') return form.name;
    if (form.form === 'scoped' || form.form === 'nested') return this.typeOf(form.inner);
    return form.form === 'items' ? `(${this.typeOf(form.inner)} | Pragma)[]` : undefined;
  }

  /** Adds the lines that read each part, and gives their values. If `entered`, `starts` has just held. */
  private sequence(form: Form, rule: Rule, lines: string[], entered: boolean, keepToken = false): string[] {
    const values: string[] = [];
    const parts = partsOf(form);
    const onlyTokens = parts.every((part) => isLookahead(part) || (part.form === 'token' && part.silent));
    let read = false;
    for (const part of parts) {
      if (isLookahead(part)) {
        if (read) throw new Error('a lookahead must open its alternative');
        if (!entered)
          lines.push(
            `if (!(${this.guard(part)})) input.fail(${JSON.stringify(rule.description ?? 'something else')});`,
          );
        continue;
      }
      const value = this.value(part, rule, lines, entered && parts.length === 1);
      if (part.form === 'token' && part.silent && !(keepToken && onlyTokens && !read)) lines.push(`${value};`);
      else values.push(this.named(value, lines));
      read = true;
    }
    return values;
  }

  private named(value: string, lines: string[]): string {
    if (/^\w+$/.test(value)) return value;
    const name = `value${this.count++}`;
    lines.push(`const ${name} = ${value};`);
    return name;
  }

  /** The lines that read a group that `starts` has chosen, and end in `use` of its value. */
  private group(form: Form, rule: Rule, use: (value: string) => string, entered = true): string[] {
    const lines: string[] = [];
    const values = this.sequence(form, rule, lines, entered, true);
    return indented([...lines, use(values.length === 1 ? values[0] : `[${values.join(', ')}] as const`)]);
  }

  private callback(form: Form, rule: Rule): string {
    return form.form === 'rule' ? this.rule(form.name) : `() => ${this.value(form, rule, [], false)}`;
  }

  /** An expression for a form's value, after any lines that it needs. A choice fails with `wanted`, if that is given. */
  private value(form: Form, rule: Rule, lines: string[], entered: boolean, wanted?: string): string {
    const name = `value${this.count++}`;
    const assign = (value: string): string => `${name} = ${value};`;
    const push = (value: string): string => `${name}.push(${value});`;
    switch (form.form) {
      case 'token': {
        if (entered) return 'input.take()';
        const expected = [form.name, rule.description].map((text) => JSON.stringify(text)).join(', ');
        return `${this.inSet(form.set, 'input.kind()')} ? input.take() : input.missing(${expected})`;
      }
      case 'rule':
        return `${this.rule(form.name)}()`;
      case 'scoped':
      case 'nested':
        return `input.${form.form}(${this.callback(form.inner, rule)})`;
      case 'items':
      case 'members':
        return `input.${form.form}(${this.callback(form.inner, rule)}, ${this.look(form.stop)})`;
      case 'choice':
        lines.push(`let ${name};`);
        form.parts.forEach((part, index) => {
          const last = index === form.parts.length - 1 && !wanted;
          const opening = last ? 'else {' : `${index ? 'else ' : ''}if (${this.starts(part)}) {`;
          lines.push(opening, ...this.group(part, rule, assign, !last), '}');
        });
        if (wanted) lines.push(`else ${assign(`input.fail(${JSON.stringify(wanted)})`)}`);
        return name;
      case 'optional':
        if (form.inner.form === 'list') {
          lines.push(`const ${name} = [];`, `if (${this.starts(form.inner)})`);
          lines.push(...this.loop(form.inner, rule, push));
        } else
          lines.push(`let ${name};`, `if (${this.starts(form.inner)}) {`, ...this.group(form.inner, rule, assign), '}');
        return name;
      case 'list':
        lines.push(`const ${name} = [];`, ...this.loop(form, rule, push));
        return name;
      case 'star':
        lines.push(
          `const ${name} = [];`,
          `while (${this.starts(form.inner)}) {`,
          ...this.group(form.inner, rule, push),
        );
        lines.push(`  input.limitChain(${name}.length, start);`, '}');
        return name;
      case 'plus':
        lines.push(`const ${name} = [];`, 'do {', ...this.group(form.inner, rule, push, false));
        lines.push(`} while (${this.starts(form.inner)});`);
        return name;
      default:
        throw new Error(`the form '${form.form}' cannot stand here`);
    }
  }

  /** A separator is always one token. */
  private loop({ inner, separator }: Form & { form: 'list' }, rule: Rule, push: (value: string) => string): string[] {
    return ['do {', ...this.group(inner, rule, push, false), `} while ((${this.starts(separator)}) && input.take());`];
  }
}

/** Writes the parser, unless it is already up to date. The current folder is the project's root. */
export function generateParser(): void {
  const text = new Generator(readGrammar(readFileSync('grammar/xc.ohm', 'utf8'))).module();
  const path = `${OUTPUT}/parser.ts`;
  if (existsSync(path) && readFileSync(path, 'utf8') === text) return;
  mkdirSync(OUTPUT, { recursive: true });
  writeFileSync(path, text);
}
