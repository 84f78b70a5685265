// A cursor over one statement's tokens, and the grammar of expressions.

import { expected, nestedTooDeeply, overlays } from './messages';
import { binary, type BinaryOperator, type Expression, precedence, type UnaryOperator } from './statement';
import { nameOf, type Token } from './tokens';

const MAX_NESTING = 1000;
const unaryOperators = new Set(['-', '~', '!', '$D']);

export class Cursor {
  index = 0;
  private depth = 0;

  constructor(readonly tokens: readonly Token[]) {}

  get token(): Token {
    return this.tokens[this.index];
  }

  get atEnd(): boolean {
    return this.token.kind === 'end';
  }

  accept(punctuation: string): boolean {
    const found = this.token.text === punctuation;
    if (found) this.index++;
    return found;
  }

  expect(punctuation: string): void {
    if (!this.accept(punctuation)) throw expected(`'${punctuation}'`, this.token.text);
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > MAX_NESTING) throw nestedTooDeeply(MAX_NESTING);
    const result = parse();
    this.depth--;
    return result;
  }

  expression(): Expression {
    const condition = this.binary(0);
    if (!this.accept('?')) return condition;
    return this.nested(() => {
      const then = this.expression();
      if (!this.accept(':')) this.expect('$:');
      return { kind: 'choice', condition, then, otherwise: this.expression() };
    });
  }

  private binary(weakest: number): Expression {
    let left = this.unary();
    for (;;) {
      const operator = this.token.text as BinaryOperator;
      if (!Object.hasOwn(precedence, operator) || precedence[operator] <= weakest) return left;
      this.index++;
      left = binary(
        operator,
        left,
        this.nested(() => this.binary(precedence[operator])),
      );
    }
  }

  unary(): Expression {
    const { token } = this;
    if (unaryOperators.has(token.text)) {
      this.index++;
      const operand = this.nested(() => this.unary());
      return token.text === '-' && typeof operand === 'number'
        ? -operand
        : { kind: 'unary', operator: token.text as UnaryOperator, operand };
    }
    if (this.accept('+')) return this.nested(() => this.unary());
    if (this.accept('(')) {
      const inner = this.nested(() => this.expression());
      this.expect(')');
      return inner;
    }
    if (token.kind === 'punctuation' || token.kind === 'end') throw expected('an expression', token.text);
    if (token.text.startsWith('$overlay_')) throw overlays(token.text);
    this.index++;
    return token.kind === 'number' ? token.value : nameOf(token);
  }
}
