// Reads a Makefile or a `module_build_info` for its variables: assignments, conditionals and includes, as GNU make
// has them. Rules are only noted, and an include of the vendor's common Makefiles only says what kind of project this is.

import { posix, resolve } from 'node:path';
import { decodeSource, displayText } from '../../source/decode';
import { Refusal } from '../../source/diagnostic';
import type { Place } from '../../source/span';
import { readFile } from '../disk';
import { matching, slashed } from './folders';
import * as messages from './messages';
import { wordsOf } from './text-functions';
import { closing, splitArguments, type Operator, type Variables } from './variables';

export interface Makefile {
  /** The ends of the names of the vendor's Makefiles that it includes: `common`, `toplevel`, `library`... */
  readonly includes: Set<string>;
  /** The targets of its own rules that have a recipe. */
  readonly recipes: Set<string>;
}

const DEEPEST_INCLUDE = 30;

interface Line {
  readonly text: string;
  readonly at: Place;
}

function logicalLines(text: string, path: string): Line[] {
  let line = 1;
  return text.split(/(?<!\\)\n/).map((joined) => {
    const at = { path, line };
    line += joined.split('\n').length;
    return { text: joined.replace(/[ \t]*\\\n\s*/g, ' '), at };
  });
}

/** The index of the first `=` or `:` that is outside any `$(...)`, or -1. */
function separatorIn(text: string): number {
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '=' || text[at] === ':') return at;
    if (text[at] === '$' && /[({]/.test(text[at + 1] ?? '')) at = Math.max(at, closing(text, at + 1));
  }
  return -1;
}

/** An open conditional: whether its lines are being obeyed, and whether a branch has been. */
interface Branch {
  active: boolean;
  taken: boolean;
}

class Reader {
  readonly result: Makefile = { includes: new Set(), recipes: new Set() };
  private depth = 0;

  constructor(private readonly variables: Variables) {
    variables.hooks.set('eval', ([text]) => this.lines(text, variables.at?.path ?? ''));
  }

  file(path: string): void {
    this.variables.assign('MAKEFILE_LIST', '+=', path);
    this.lines(displayText(decodeSource(readFile(resolve(this.variables.directory, path)), path)), path);
  }

  private fail(message: string): never {
    throw new Refusal(messages.badMakefile(this.variables.at, message));
  }

  private lines(source: string, path: string): void {
    if (++this.depth > DEEPEST_INCLUDE) this.fail('this file includes itself');
    const lines = logicalLines(source, path).reverse();
    const branches: Branch[] = [];
    let targets: string[] | undefined;
    for (let line = lines.pop(); line; line = lines.pop()) {
      this.variables.at = line.at;
      const obeyed = branches.every(({ active }) => active);
      if (targets && line.text.startsWith('\t')) {
        if (obeyed) for (const target of targets) this.result.recipes.add(target);
        continue;
      }
      const text = line.text
        .replace(/(?<!\\)#.*/s, '')
        .replaceAll('\\#', '#')
        .trim();
      if (!text || this.conditional(text, branches)) continue;
      const [, defined] = /^(?:override\s+|export\s+)?define\s+([^\s=]+)/.exec(text) ?? [];
      if (defined) this.define(defined, lines, obeyed);
      else if (obeyed) targets = this.statement(text);
    }
    if (branches.length) this.fail("an 'endif' is missing");
    this.depth--;
  }

  private define(name: string, lines: Line[], obeyed: boolean): void {
    const end = lines.findLastIndex(({ text }) => /^\s*endef\b/.test(text));
    if (end < 0) this.fail("this 'define' has no 'endef'");
    const body = lines.splice(end).slice(1).reverse();
    if (obeyed) this.variables.assign(name, '=', body.map(({ text }) => text).join('\n'));
  }

  /** Obeys the line if it is part of a conditional. */
  private conditional(text: string, branches: Branch[]): boolean {
    const [whole, otherwise, test, operands] = /^(else\b\s*)?(?:(ifn?eq|ifn?def)\b\s*(.*))?$/s.exec(text) ?? [];
    if (whole === undefined && text !== 'endif') return false;
    if (whole !== undefined && !otherwise) branches.push({ active: false, taken: false });
    const branch = branches.at(-1) ?? this.fail(`'${wordsOf(text)[0]}' has no 'if' before it`);
    if (whole === undefined) return !!branches.pop();
    const reachable = !branch.taken && branches.slice(0, -1).every(({ active }) => active);
    branch.active = reachable && (!test || this.holds(test, operands) !== test.startsWith('ifn'));
    branch.taken ||= branch.active;
    return true;
  }

  private holds(test: string, operands: string): boolean {
    const { variables } = this;
    if (test.endsWith('def')) return variables.unexpanded(variables.expand(operands).trim()) !== '';
    const parts = operands.startsWith('(')
      ? splitArguments(operands.slice(1, operands.lastIndexOf(')')), 2)
      : [...operands.matchAll(/(["'])(.*?)\1/g)].map((match) => match[2]);
    if (parts.length !== 2) this.fail(`'${test}' needs two texts to compare`);
    return variables.expand(parts[0]).trim() === variables.expand(parts[1]).trim();
  }

  /** Gives the targets, if the line starts a rule. */
  private statement(written: string): string[] | undefined {
    const { variables } = this;
    const text = written.replace(/^((override|export)\s+)+(?![:+?]?=)/, '');
    const [, optional, files] = /^(-|s)?include\s+(?![:+?]?=)(.*)/s.exec(text) ?? [];
    if (files) return void wordsOf(variables.expand(files)).forEach((file) => this.include(slashed(file), !!optional));
    const separator = separatorIn(text);
    if (separator < 0) {
      const isDirective = text !== written || /^(unexport|vpath|export)\b/.test(text);
      if (!isDirective && variables.expand(text).trim()) this.fail('this line is neither an assignment nor a rule');
      return undefined;
    }
    const [, colons, rest] = /^(:*=?)(.*)/s.exec(text.slice(separator)) ?? [];
    const left = text.slice(0, separator);
    if (!colons.endsWith('=')) return wordsOf(variables.expand(left));
    const operator = (colons === '=' ? `${/[+?]$/.exec(left) ?? ''}=` : ':=') as Operator;
    const name = variables.expand(left.replace(/[+?!]$/, '')).trim();
    const value = left.endsWith('!') ? variables.expand(`$(shell ${rest.trim()})`) : rest.trim();
    variables[/^(export\s+)?override\s/.test(written) ? 'override' : 'assign'](name, operator, value);
    return undefined;
  }

  private include(pattern: string, optional: boolean): void {
    const name = posix.basename(pattern);
    const isVendors = /^Makefile\.(common|toplevel|library)$/.test(name) || /\bxcommon\b|\bxdoc\b/.test(pattern);
    const paths = matching(this.variables.directory, pattern);
    // A project may have a `Makefile.common` of its own; the vendor's is always in a folder named `build`.
    if (isVendors && (!paths.length || /\bbuild\/[^/]*$/.test(pattern)))
      return void this.result.includes.add(posix.extname(name).slice(1));
    if (!paths.length && !optional) this.fail(`cannot find the included file '${pattern}'`);
    for (const path of paths) this.file(path);
  }
}

/** `path` is relative to the variables' directory. */
export function readMakefile(path: string, variables: Variables): Makefile {
  const reader = new Reader(variables);
  reader.file(path);
  variables.at = { path };
  return reader.result;
}
