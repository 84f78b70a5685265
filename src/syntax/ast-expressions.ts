// The expressions of the syntax tree; `ast.ts` exports them. A chain such as `a + b + c` leans left, and may be ten
// thousand deep.

import type { Span } from '../source/span';
import type { InitialiserList, Name, Node, TypeName } from './ast';

export type Expression =
  | Identifier
  | IntegerLiteral
  | CharacterLiteral
  | FloatLiteral
  | StringLiteral
  | Node<'null'>
  | Parenthesised
  | Index
  | Member
  | Call
  | Reinterpret
  | Increment
  | Unary
  | SizeOf
  | IsNull
  | Cast
  | Binary
  | Conditional
  | Assignment
  | VaArg
  | OffsetOf
  | Comma
  | CompoundLiteral;

export interface Identifier extends Node<'identifier'> {
  readonly name: string;
}

export interface IntegerLiteral extends Node<'integer'> {
  /** Below 2 to the 64th. */
  readonly value: bigint;
  readonly decimal: boolean;
  /** The suffixes: `u`, and how many `l`s. */
  readonly unsigned: boolean;
  readonly longs: 0 | 1 | 2;
}

/** An `int` from 0 to 255. Of several characters, the first counts. */
export interface CharacterLiteral extends Node<'character'> {
  readonly value: number;
}

export interface FloatLiteral extends Node<'float'> {
  /** Already rounded to `float` if the suffix is `f`. */
  readonly value: number;
  readonly suffix: '' | 'f' | 'l';
}

export interface StringLiteral extends Node<'string'> {
  /** Bytes, one to a character: escapes decoded, adjacent literals joined, no final zero. */
  readonly bytes: string;
}

export interface Parenthesised extends Node<'parenthesised'> {
  readonly operand: Expression;
}

export interface Index extends Node<'index'> {
  readonly array: Expression;
  readonly index: Expression;
}

/** `object.member` or `object->member`. The `core` of `tile[0].core[1]` is a member too. */
export interface Member extends Node<'member'> {
  readonly object: Expression;
  readonly member: Name;
  readonly arrow: boolean;
}

/** `move(p)`, the builtins and an interface's `end.f(x)` are calls too. */
export interface Call extends Node<'call'> {
  readonly callee: Expression;
  readonly arguments: readonly Expression[];
}

/** `(operand, type)`. */
export interface Reinterpret extends Node<'reinterpret'> {
  readonly operand: Expression;
  readonly type: TypeName;
}

export interface Increment extends Node<'increment'> {
  readonly operator: '++' | '--';
  readonly prefix: boolean;
  readonly operand: Expression;
}

export type UnaryOperator = '+' | '-' | '~' | '!' | '&' | '*';

export interface Unary extends Node<'unary'> {
  readonly operator: UnaryOperator;
  readonly operand: Expression;
}

/** `alignof` is spelt `__alignof__`. */
export interface SizeOf extends Node<'sizeof' | 'alignof'> {
  readonly operand: Expression | TypeName;
}

export interface IsNull extends Node<'isnull'> {
  readonly operand: Expression;
}

export interface Cast extends Node<'cast'> {
  readonly type: TypeName;
  readonly operand: Expression;
}

export type ArithmeticOperator = '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|';
export type BinaryOperator = ArithmeticOperator | '<' | '>' | '<=' | '>=' | '==' | '!=' | '&&' | '||';

export interface Binary extends Node<'binary'> {
  readonly operator: BinaryOperator;
  readonly operatorSpan: Span;
  readonly left: Expression;
  readonly right: Expression;
}

export interface Conditional extends Node<'conditional'> {
  readonly condition: Expression;
  readonly then: Expression;
  readonly otherwise: Expression;
}

export interface Assignment extends Node<'assignment'> {
  /** The `+` of `+=`; absent for `=`. */
  readonly operator: ArithmeticOperator | undefined;
  readonly operatorSpan: Span;
  readonly target: Expression;
  readonly value: Expression;
}

/** `__builtin_va_arg(list, type)`. */
export interface VaArg extends Node<'vaArg'> {
  readonly list: Expression;
  readonly type: TypeName;
}

/** `__builtin_offsetof(type, a.b[2])`; the path starts with a name. */
export interface OffsetOf extends Node<'offsetof'> {
  readonly type: TypeName;
  readonly path: readonly (Name | Expression)[];
}

/** C only: the comma operator, anywhere but in the head of a `for`. */
export interface Comma extends Node<'comma'> {
  readonly operands: readonly Expression[];
}

/** C only: `(type){ ... }`. */
export interface CompoundLiteral extends Node<'compoundLiteral'> {
  readonly type: TypeName;
  readonly initialiser: InitialiserList;
}
