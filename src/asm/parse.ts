// Assembly text to statements. A statement with an error is reported and left out, and parsing goes on with the next.

import { type Location, Refusal, type Report } from '../source/diagnostic';
import type { SourceFile } from '../source/span';
import { expected, laterChip, numberedLabel, tooManyInstructions } from './messages';
import { Cursor } from './parse-expression';
import { InstructionParser } from './parse-instruction';
import { type Argument, type Directive, quoted, type Statement } from './statement';
import { Lexer, nameOf, type Token } from './tokens';

/** After this many errors the rest of a file is unlikely to be assembly. */
export const MAX_ERRORS = 50;

/** Four times as many as a tile can hold. */
const MAX_INSTRUCTIONS = 1 << 17;

const needNoCommas = new Set(['.loc', '.file', '.jmptable', '.jmptable32']);

function argument(cursor: Cursor, directive: string): Argument {
  const { token, tokens, index } = cursor;
  if (token.kind === 'string' && !['+', '-'].includes(tokens[index + 1].text)) {
    cursor.index++;
    return quoted(token.bytes);
  }
  if (directive === '.globalresource' && token.kind === 'name' && index > 1) {
    // Its names may go without quotes, even `tile[0]`.
    while (!cursor.atEnd && cursor.token.text !== ',') cursor.index++;
    return quoted(
      tokens
        .slice(index, cursor.index)
        .map(({ text }) => text)
        .join(''),
    );
  }
  return token.text === ',' ? 0 : cursor.expression();
}

function directiveOperands(cursor: Cursor, name: string): Argument[] {
  const operands: Argument[] = [];
  while (!cursor.atEnd) {
    operands.push(argument(cursor, name));
    if (!cursor.accept(',') && !cursor.atEnd && !needNoCommas.has(name)) throw expected("','", cursor.token.text);
  }
  return operands;
}

export class Parser {
  private readonly instructions = new InstructionParser();
  private errors = 0;
  private instructionCount = 0;

  constructor(private readonly report: Report) {}

  /** Appends a file's statements. With `origin`, they all take that position. */
  parse(file: SourceFile, statements: Statement[], origin?: Location): void {
    const span = (first: Token, last = first): Location => origin ?? { file, start: first.start, end: last.end };
    for (
      const lexer = new Lexer(file);
      !lexer.done && this.errors < MAX_ERRORS && this.instructionCount <= MAX_INSTRUCTIONS;
    ) {
      const cursor = new Cursor(lexer.statement());
      const { tokens } = cursor;
      try {
        while (!cursor.atEnd && tokens[cursor.index + 1].text === ':' && cursor.token.kind !== 'punctuation') {
          if (cursor.token.kind === 'number') throw numberedLabel();
          statements.push({ kind: 'label', name: nameOf(cursor.token), at: span(cursor.token) });
          cursor.index += 2;
        }
        if (!cursor.atEnd) statements.push(this.statement(cursor, span(cursor.token, tokens[tokens.length - 2])));
      } catch (failure) {
        if (!(failure instanceof Refusal)) throw failure;
        this.errors++;
        this.report({ ...failure.diagnostic, at: span(cursor.token) });
      }
    }
  }

  private statement(cursor: Cursor, at: Location): Statement {
    for (const token of cursor.tokens) {
      if (token.kind !== 'error') continue;
      cursor.index = cursor.tokens.indexOf(token);
      throw token.refusal;
    }
    const { kind, text } = cursor.token;
    if (text === '{' || text === '}') throw laterChip('an instruction bundle');
    if (kind !== 'name') throw expected('a label, a directive or an instruction', text);
    if (text[0] !== '.' && cursor.tokens[cursor.index + 1].text !== '=') {
      if (++this.instructionCount > MAX_INSTRUCTIONS) throw tooManyInstructions(MAX_INSTRUCTIONS);
      return this.instructions.parse(cursor, at);
    }
    cursor.index++;
    if (cursor.accept('='))
      return { kind: 'directive', name: '.set', operands: [text, ...directiveOperands(cursor, '.set')], at };
    const name = text.toLowerCase() as Directive['name'];
    const operands = directiveOperands(cursor, name);
    if (name === '.syntax') this.instructions.architectural = operands[0] === 'architectural';
    return { kind: 'directive', name, operands, at };
  }
}

export function parseAssembly(file: SourceFile, report: Report): Statement[] {
  const statements: Statement[] = [];
  new Parser(report).parse(file, statements);
  return statements;
}
