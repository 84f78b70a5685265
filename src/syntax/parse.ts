// The parser's entry: the preprocessor's tokens in, the syntax tree out. Pragmas are first lifted out of the tokens,
// since they may stand between any two; the grammar says where they rejoin the tree.

import { makeToken, type Token } from '../preprocess/token';
import { Refusal, type Report } from '../source/diagnostic';
import { createActions } from './actions';
import type { Expression, ExternalItem, TranslationUnit } from './ast';
import { lastNameKind, parser, spellings } from './generated/parser';
import { Input, Mismatch, type PlacedPragma } from './input';
import { readPragma } from './pragmas';
import { Recovery } from './recovery';

function start(tokens: readonly Token[], pragmas: PlacedPragma[], report: Report): [Input, ReturnType<typeof parser>] {
  const input = new Input(tokens, pragmas, { spellings, lastNameKind }, (input) => new Recovery(input, report));
  return [input, parser(input, createActions(input, report))];
}

function parseOperand(tokens: readonly Token[], pragma: Token, report: Report): Expression | undefined {
  const [input, rules] = start([...tokens, makeToken('end', '', 'none', pragma)], [], report);
  try {
    const expression = rules.Conditional();
    return input.position === tokens.length ? expression : undefined;
  } catch (failure) {
    if (failure instanceof Mismatch) return undefined;
    throw failure;
  }
}

function liftPragmas(all: readonly Token[], report: Report): { tokens: readonly Token[]; pragmas: PlacedPragma[] } {
  const pragmas: PlacedPragma[] = [];
  let lifted = 0;
  for (let at = 0; at < all.length; at++) {
    const token = all[at];
    if (token.kind !== 'pragma') continue;
    const pragma = readPragma(token, (operands) => parseOperand(operands, token, report), report);
    if (pragma) pragmas.push({ position: at - lifted, pragma });
    lifted++;
  }
  return { tokens: lifted ? all.filter(({ kind }) => kind !== 'pragma') : all, pragmas };
}

/** Gives no tree if it reported an error. */
export function parse(all: readonly Token[], report: Report): TranslationUnit | undefined {
  let failed = false;
  const watched: Report = (diagnostic) => {
    failed ||= diagnostic.severity === 'error';
    report(diagnostic);
  };
  try {
    const { tokens, pragmas } = liftPragmas(all, watched);
    const items = start(tokens, pragmas, watched)[1].File();
    return failed ? undefined : { items: items.filter((item): item is ExternalItem => item !== undefined) };
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    return void report(failure.diagnostic);
  }
}
