// An assembly program as data. The parser makes statements from text, and the code generator builds them directly:
//
//   label('f'), instruction('ENTSP', 2), instruction('LDWDP', 0, binary('+', 'table', 4)),
//   instruction('BRFT', 0, '.Lloop'), directive('.globl', 'f', quoted('f{0}(0)')), directive('.type', 'f', '@function')

import type { Format, Opcode } from '../isa/table';
import { toSourceText } from '../source/decode';
import type { Location } from '../source/diagnostic';

/** `$M` is the greater operand; `$A` rounds the first up to a multiple of the second. */
export type BinaryOperator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | '<<'
  | '>>'
  | '&'
  | '|'
  | '^'
  | '&&'
  | '||'
  | '<'
  | '>'
  | '<='
  | '>='
  | '=='
  | '!='
  | '$M'
  | '$A';

/** `$D` is 1 if its operand, a symbol, is defined in the linked program. */
export type UnaryOperator = '-' | '~' | '!' | '$D';

/** A number (32 bits, signed or unsigned), the name of a symbol, or an operation. The symbol `.` is the current place. */
export type Expression =
  | number
  | string
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'choice';
      readonly condition: Expression;
      readonly then: Expression;
      readonly otherwise: Expression;
    };

/** A string literal, one byte to a character. */
export interface Quoted {
  readonly kind: 'quoted';
  readonly text: string;
}

/** A keyword, such as `@function` or `prologue_end`, stands as a symbol of that name. */
export type Argument = Expression | Quoted;

interface Positioned {
  /** Where to report an error in this statement. */
  readonly at?: Location | undefined;
}

export interface Label extends Positioned {
  readonly kind: 'label';
  readonly name: string;
}

/**
 * Operands are in written order (see `isa/table.ts`): register numbers, then any immediate. A plain number is the field's
 * value. An address is scaled and made relative as the instruction requires: `dp[x + 4]` is the word after `x`, and a
 * branch to a label may be given as `BRFU`, `BRFT`, `BRFF`, `BLRF` or `LDAPF` whichever way the label lies.
 */
export interface InstructionStatement extends Positioned {
  readonly kind: 'instruction';
  readonly name: Opcode;
  readonly operands: readonly Expression[];
  /** Fixes the size. Without it the instruction is as short as its operand allows. */
  readonly format?: Format | undefined;
  readonly comment?: string | undefined;
}

export interface Directive extends Positioned {
  readonly kind: 'directive';
  readonly name: `.${string}`;
  readonly operands: readonly Argument[];
}

/** A line of comment, or an empty line if there is no text. */
export interface Comment {
  readonly kind: 'comment';
  readonly text: string;
}

/** Assembly text that has yet to be parsed: the body of an `asm` statement, with its operands filled in. */
export interface RawText extends Positioned {
  readonly kind: 'raw';
  readonly text: string;
}

export type Statement = Label | InstructionStatement | Directive | Comment | RawText;

/** Takes statements as they are made. */
export type Sink = (statement: Statement) => void;

export const label = (name: string): Label => ({ kind: 'label', name });

export const instruction = (name: Opcode, ...operands: Expression[]): InstructionStatement => ({
  kind: 'instruction',
  name,
  operands,
});

export const directive = (name: `.${string}`, ...operands: Argument[]): Directive => ({
  kind: 'directive',
  name,
  operands,
});

export const comment = (text = ''): Comment => ({ kind: 'comment', text });

export const quoted = (text: string): Quoted => ({ kind: 'quoted', text });

/** A string literal of Unicode text, such as a path. */
export const quotedText = (text: string): Quoted => quoted(toSourceText(text));

export const binary = (operator: BinaryOperator, left: Expression, right: Expression): Expression => ({
  kind: 'binary',
  operator,
  left,
  right,
});

/** How tightly each operator binds: as in C, with `$M` loosest and `$A` tightest. */
export const precedence: Readonly<Record<BinaryOperator, number>> = {
  $M: 1,
  '||': 2,
  '&&': 3,
  '|': 4,
  '^': 5,
  '&': 6,
  '==': 7,
  '!=': 7,
  '<': 8,
  '>': 8,
  '<=': 8,
  '>=': 8,
  '<<': 9,
  '>>': 9,
  '+': 10,
  '-': 10,
  '*': 11,
  '/': 11,
  '%': 11,
  $A: 12,
};
