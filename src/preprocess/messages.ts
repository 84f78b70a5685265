// What the preprocessor says. `docs/diagnostics/preprocess.md` explains the codes.

import { strayCharacter } from '../source/characters';
import { displayText } from '../source/decode';
import { error, warning, type Diagnostic } from '../source/diagnostic';
import { didYouMean, nearestNames } from '../source/nearest';
import type { Span } from '../source/span';
import { limits } from './limits';
import type { Macro } from './macro';
import type { Token } from './token';

const DIRECTIVES = 'define undef include if ifdef ifndef elif else endif line error warning pragma'.split(' ');

const count = (number: number): string => number.toLocaleString('en');

/** A token's text, short enough for a message. */
export function shown({ text }: Pick<Token, 'text'>): string {
  return `'${displayText(text.length > 40 ? `${text.slice(0, 37)}...` : text)}'`;
}

/** The error for a token of kind `other`. */
export function strayToken(token: Token): Diagnostic {
  const [first] = token.text;
  if (first !== '"' && first !== "'") return strayCharacter(token, token.text);
  return error(
    'bad-literal',
    token,
    `this ${first === '"' ? 'string' : 'character'} has no closing ${first} on its line`,
  );
}

// ---- Comments and literals

export const unterminatedComment = (at: Span): Diagnostic => error('syntax', at, "this comment has no closing '*/'");

export const nestedComment = (at: Span): Diagnostic =>
  warning('comment', at, "'/*' within a comment", { help: "comments do not nest: the first '*/' ends both" });

export const continuedComment = (at: Span): Diagnostic =>
  warning('comment', at, "this '//' comment ends in a backslash, and so takes in the next line");

export const badNumber = (token: Token): Diagnostic =>
  error('bad-literal', token, `${shown(token)} is not a valid number`, {
    help: /^0\d*[89]\d*$/.test(token.text)
      ? 'a number that starts with 0 is octal, and has only the digits 0 to 7'
      : /^0x.*e[+-]/i.test(token.text)
        ? 'put a space before the sign'
        : undefined,
  });

export const hugeInteger = (token: Token): Diagnostic =>
  error('bad-literal', token, `${shown(token)} is too large for 64 bits`);

export const emptyCharacter = (at: Span): Diagnostic => error('bad-literal', at, 'this character constant is empty');

export const severalCharacters = (at: Span): Diagnostic =>
  warning('multichar', at, 'this character constant has several bytes, and only the first counts');

export const unknownEscape = (at: Span, escape: string): Diagnostic =>
  warning('escape-sequence', at, `unknown escape sequence ${shown({ text: escape })}`);

export const hugeEscape = (at: Span, escape: string): Diagnostic =>
  warning('escape-sequence', at, `the escape sequence ${shown({ text: escape })} does not fit in a byte`);

// ---- Directives

export function unknownDirective(name: Token): Diagnostic {
  if (name.kind === 'other') return strayToken(name);
  const meant = /^els(e?if)$/.test(name.text) ? 'elif' : nearestNames(name.text, DIRECTIVES).at(0);
  const help = didYouMean(meant, '#');
  return error('bad-directive', name, `unknown directive ${shown({ text: `#${name.text}` })}`, { help });
}

export function missingMacroName(directive: Token, found: Token | undefined): Diagnostic {
  if (found?.kind === 'other') return strayToken(found);
  return error('bad-directive', found ?? directive, `'#${directive.text}' needs the name of a macro`);
}

export const extraTokens = (directive: Token, extra: Token): Diagnostic =>
  warning('extra-tokens', extra, `extra text after '#${directive.text}' is ignored`);

export const badLine = (at: Span): Diagnostic =>
  error('bad-directive', at, "'#line' needs a line number, and then perhaps a file name in quotes");

export const badPragmaOperator = (at: Span): Diagnostic =>
  error('bad-directive', at, "'_Pragma' needs one string in parentheses");

export const userMessage = (directive: Token, text: string): Diagnostic =>
  directive.text === 'error'
    ? error('error-directive', directive, `#error ${text}`.trim())
    : warning('cpp', directive, `#warning ${text}`.trim());

// ---- Conditions

export const missingEndif = (directive: Token): Diagnostic =>
  error('bad-conditional', directive, `this '#${directive.text}' has no '#endif' in its file`);

export const withoutIf = (directive: Token): Diagnostic =>
  error('bad-conditional', directive, `'#${directive.text}' without '#if'`);

export const afterElse = (directive: Token, opening: Span): Diagnostic =>
  error('bad-conditional', directive, `'#${directive.text}' after '#else'`, {
    notes: [{ message: 'the conditional starts here', at: opening }],
  });

export function badCondition(wanted: string, found: Token | undefined, last: Span): Diagnostic {
  if (found?.kind === 'other') return strayToken(found);
  const where = found ? `before ${shown(found)}` : 'at the end of the line';
  return error('bad-conditional', found ?? last, `expected ${wanted} ${where} in this condition`);
}

export const badDefined = (at: Span): Diagnostic =>
  error('bad-conditional', at, "'defined' needs the name of a macro, alone or in parentheses");

export const undefinedFunctionMacro = (name: Token): Diagnostic =>
  error('bad-conditional', name, `${shown(name)} is not a macro, so a condition cannot call it`);

export const divisionByZero = (at: Span): Diagnostic => error('bad-conditional', at, 'division by zero in a condition');

export const undefinedInCondition = (name: Token): Diagnostic =>
  warning('undef', name, `${shown(name)} is not a macro, and counts as 0`);

// ---- Macros

export const badParameters = (at: Token, repeated: boolean): Diagnostic =>
  error(
    'bad-macro',
    at,
    repeated
      ? `the macro has two parameters named ${shown(at)}`
      : "a macro's parameters must be names, between commas, with ')' at the end",
  );

export const pasteAtEdge = (at: Span): Diagnostic => error('bad-macro', at, "'##' needs a token on each side");

export const quoteWithoutParameter = (at: Span): Diagnostic =>
  error('bad-macro', at, "'#' must be followed by one of the macro's parameters");

const definition = ({ name, computed }: Macro, message: string): Diagnostic['notes'] =>
  computed ? [] : [{ message, at: name }];

export const redefined = (name: Token, earlier: Macro): Diagnostic =>
  warning('macro-redefined', name, `macro ${shown(name)} is defined again, differently`, {
    notes: definition(earlier, 'the earlier definition is here'),
  });

export const unclosedArguments = (name: Token): Diagnostic =>
  error('macro-arguments', name, `the arguments of macro ${shown(name)} have no closing ')'`);

export function wrongArgumentCount(at: Span, macro: Macro, given: number): Diagnostic {
  const wanted = (macro.parameters?.length ?? 0) - Number(macro.variadic);
  const takes = `${macro.variadic ? 'at least ' : ''}${wanted} argument${wanted === 1 ? '' : 's'}`;
  return error('macro-arguments', at, `macro ${shown(macro.name)} takes ${takes}, but is given ${given}`, {
    notes: definition(macro, 'it is defined here'),
  });
}

export const badPaste = (at: Span, left: Token, right: Token): Diagnostic =>
  warning('invalid-token-paste', at, `pasting ${shown(left)} and ${shown(right)} does not give one token`, {
    help: "remove the '##'",
  });

// ---- Headers

export function badInclude(directive: Token, found: Token | undefined): Diagnostic {
  if (found?.kind === 'other') return strayToken(found);
  return error('bad-directive', found ?? directive, `'#${directive.text}' needs "file" or <file>`);
}

export function missingHeader(at: Span, name: string, searched: string[], neighbours: string[]): Diagnostic {
  const meant = nearestNames(name, neighbours).at(0);
  const some = searched.length > 5 ? [...searched.slice(0, 4), `${searched.length - 4} more folders`] : searched;
  return error('missing-header', at, `cannot find the header '${name}'`, {
    notes: [{ message: `looked in ${[...some, 'the system headers'].join(', ')}` }],
    help: meant && meant !== name ? didYouMean(meant) : 'name its folder with -I',
  });
}

export const ambiguousHeader = (at: Span, name: string, fits: readonly string[]): Diagnostic =>
  error('missing-header', at, `cannot find the header '${name}', and several files differ from it only in case`, {
    notes: fits.map((path) => ({ message: `'${path}' is one` })),
  });

export const wrongCase = (at: Span, name: string, path: string): Diagnostic =>
  warning('include-case', at, `'${name}' differs in letter case from the file '${path}'`);

// ---- Limits

export const includesTooDeep = (at: Span, path: string): Diagnostic =>
  error('limit', at, `#include is nested more than ${limits.includeNesting} deep`, {
    help: `if '${path}' includes itself, give it an include guard or '#pragma once'`,
  });

export const tooManyIncludes = (at: Span): Diagnostic =>
  error('limit', at, `more than ${count(limits.includes)} files or ${limits.includedBytes >> 20} MiB are included`);

export const macrosTooDeep = (at: Span): Diagnostic =>
  error('limit', at, `macros or brackets are nested more than ${limits.macroNesting} deep`);

export const macrosTooLarge = (at: Span): Diagnostic =>
  error('limit', at, `the expansion of macros passes the limit of ${count(limits.macroTokens)} tokens`);

export const tooManyTokens = (at: Span, most: number): Diagnostic =>
  error('limit', at, `the file passes the limit of ${count(most)} tokens`);
