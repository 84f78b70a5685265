// What the parser says. `docs/diagnostics/syntax.md` explains the codes.

import { shown } from '../preprocess/messages';
import type { Token } from '../preprocess/token';
import { error, warning, type Diagnostic } from '../source/diagnostic';
import { suggestion } from '../source/nearest';
import type { Span } from '../source/span';
import type { Name } from './ast';
import { limits } from './limits';

const TYPE_WORDS = 'void char short int long signed unsigned float double chan chanend port timer struct'.split(' ');
const OTHER_WORDS = 'const static extern typedef inline streaming buffered return'.split(' ');

const justAfter = ({ file, end, expansion }: Span): Span => ({ file, start: end, end, expansion });

/** `within` is a rule's description, such as "a statement". */
export const missingSemicolon = (previous: Span, within: string | undefined): Diagnostic =>
  error('syntax', justAfter(previous), `expected ';' after this ${within?.replace(/^an? /, '') ?? 'expression'}`);

export function expected(wanted: string, found: Token, previous: Token, opener: Token | undefined): Diagnostic {
  const notes = opener && [{ message: `to match this '${opener.text}'`, at: opener }];
  if (found.kind === 'end')
    return error('syntax', justAfter(previous), `expected ${wanted} before the end of the file`, { notes });
  const at = found.gap === 'line' && wanted.startsWith("'") && wanted.length === 3 ? justAfter(previous) : found;
  return error('syntax', at, `expected ${wanted} before ${shown(found)}`, { notes });
}

export const elseWithoutIf = (at: Span): Diagnostic =>
  error('syntax', at, "this 'else' has no 'if'", { help: "put braces round the statements between 'if' and 'else'" });

export const extraBrace = (at: Span): Diagnostic => error('syntax', at, "this '}' closes nothing");

export const backwardsInput = (at: Span): Diagnostic => error('syntax', at, "the input operator is ':>', not '>:'");

export const typeAsValue = (name: Token): Diagnostic =>
  error('syntax', name, `expected an expression, but ${shown(name)} is the name of a type`);

export const wideLiteral = (at: Span): Diagnostic => error('bad-literal', at, 'XC has no wide characters or strings');

export const nestedFunction = (at: Span): Diagnostic =>
  error('syntax', at, 'a function cannot be defined within another', { help: "a '}' may be missing before this line" });

export const badReinterpretation = (at: Span): Diagnostic =>
  error('syntax', at, 'a reinterpretation has one value and then one type');

export const earlyEllipsis = (at: Span): Diagnostic => error('syntax', at, "'...' must be the last parameter");

export const nameInType = (name: Name): Diagnostic =>
  error('syntax', name.span, `expected only a type here, without the name ${shown(name)}`);

export const unknownLinkage = (at: Span): Diagnostic => error('syntax', at, 'the only other language is "C"');

export const placedFunction = (at: Span): Diagnostic =>
  error('syntax', at, "a function cannot be placed with 'on'", { help: "place its call, in the 'par' of 'main'" });

export const casesInPlainFunction = (at: Span): Diagnostic =>
  error('syntax', at, "a case must stand within a 'select' or a 'switch'", {
    help: "to make this a select function, put 'select' in place of its result type",
  });

export const commaAfterStatement = (at: Span): Diagnostic =>
  error('syntax', at, "expected ';' and not ',' before this: only the head of a 'for' lists statements");

export const outputAsEvent = (at: Span): Diagnostic =>
  error('syntax', at, "a 'select' case can wait for an input, but not for an output");

export const badEvent = (at: Span): Diagnostic =>
  error('syntax', at, "expected an input, a transaction or a call in this 'select' case");

export const secondBinder = (at: Span): Diagnostic =>
  error('syntax', at, 'only one index of a case may declare a variable', { help: 'use a replicator for the other' });

export const keywordAsName = (word: Token): Diagnostic =>
  error('keyword-as-name', word, `${shown(word)} is a keyword in XC, and cannot be used as a name`, {
    help: `choose another name, such as '${word.text}_value'`,
  });

function headerOf(type: string): string | undefined {
  if (/^u?int\w+_t$/.test(type)) return 'stdint.h';
  const headers = {
    size_t: 'stddef.h',
    ptrdiff_t: 'stddef.h',
    bool: 'stdbool.h',
    va_list: 'stdarg.h',
    FILE: 'stdio.h',
  };
  return new Map(Object.entries(headers)).get(type);
}

/** `tagged` is the word before an earlier use of the name as a tag. */
export function unknownType(name: Token, tagged: string | undefined, typedefs: Iterable<string>): Diagnostic {
  const header = headerOf(name.text);
  const nearest = suggestion(name.text, [...typedefs, ...TYPE_WORDS, ...OTHER_WORDS]);
  const help = tagged ? `write '${tagged} ${name.text}'` : header ? `add '#include <${header}>'` : nearest;
  return error('unknown-type', name, `unknown type name ${shown(name)}`, { help });
}

export function unknownPragma(at: Span, text: string, known: readonly string[]): Diagnostic {
  const help = suggestion(text, known, '#pragma ');
  return warning('unknown-pragmas', at, `unknown pragma ${shown({ text })} is ignored`, { help });
}

export const pragmaWarning = (at: Span, text: string): Diagnostic => warning('cpp', at, text);

export const badPragma = (at: Span, name: string, wanted: string): Diagnostic =>
  warning('ignored-pragmas', at, `'#pragma ${name}' takes ${wanted}, so this one is ignored`);

export const tooDeep = (at: Span): Diagnostic =>
  error('limit', at, `statements or brackets are nested more than ${limits.nesting} deep`);

export const tooLong = (at: Span): Diagnostic =>
  error('limit', at, `this chain of operators or 'else if's is longer than ${limits.chain.toLocaleString('en')}`);

export const tooManyErrors = (): Diagnostic =>
  error('limit', undefined, `stopping after ${limits.errors} syntax errors`);
