// The statements of the syntax tree; `ast.ts` exports them. A chain of `else if` nests in `otherwise`, and may be ten
// thousand deep.

import type { Span } from '../source/span';
import type { Attribute, Declaration, Name, Node, Parameter, ParameterList, Pragma } from './ast';
import type { ArithmeticOperator, Call, Expression, StringLiteral } from './ast-expressions';

export type Statement =
  | SimpleStatement
  | Node<'empty' | 'break' | 'continue'>
  | Block
  | If
  | Switch
  | Select
  | While
  | For
  | Return
  | ReturnList
  | Par
  | Transaction
  | UnsafeBlock
  | Asm
  | Placed
  | Attributed
  | Goto
  | Labelled
  | NestedCase;

export type SimpleStatement = ExpressionStatement | MultipleAssignment | Input | Output;

export type BlockItem = Statement | Declaration | Pragma;

export interface Block extends Node<'block'> {
  readonly items: readonly BlockItem[];
  readonly closingBrace: Span;
}

export interface ExpressionStatement extends Node<'expression'> {
  readonly expression: Expression;
}

/** `{a, void, b} = f();`. */
export interface MultipleAssignment extends Node<'multipleAssignment'> {
  readonly targets: readonly (Expression | Node<'void'>)[];
  readonly operator: ArithmeticOperator | undefined;
  readonly value: Expression;
}

/** `resource @ time when predicate(...) :> >> destination @ timestamp`. */
export interface Input extends Node<'input'> {
  readonly resource: Expression;
  readonly time: Expression | undefined;
  readonly predicate: Call | undefined;
  readonly shift: boolean;
  /** `:> void`, `:> int` and `:> int x` are parameters, the first two without a name. */
  readonly destination: Expression | Parameter;
  readonly timestamp: Expression | Parameter | undefined;
}

/** `resource @ time <: >> value @ timestamp`. */
export interface Output extends Node<'output'> {
  readonly resource: Expression;
  readonly time: Expression | undefined;
  readonly shift: boolean;
  readonly value: Expression;
  readonly timestamp: Expression | undefined;
}

export interface If extends Node<'if'> {
  readonly condition: Expression;
  readonly then: Statement;
  readonly otherwise: Statement | undefined;
}

export interface Switch extends Node<'switch'> {
  readonly value: Expression;
  readonly pragmas: readonly Pragma[];
  /** C only: what stands before the first `case`. */
  readonly preamble: readonly BlockItem[];
  readonly cases: readonly SwitchCase[];
}

/** One label, and what follows it up to the next. Its span is the label's. */
export interface SwitchCase extends Node<'switchCase'> {
  /** Absent for `default`. */
  readonly value: Expression | undefined;
  /** C only: the end of `case 1 ... 5:`. */
  readonly last: Expression | undefined;
  readonly body: readonly BlockItem[];
}

export interface Select extends Node<'select'> {
  readonly pragmas: readonly Pragma[];
  readonly cases: readonly SelectCase[];
}

/** `[[attributes]] case (replicator) guard => event : body`. Its span stops before the body. */
export interface SelectCase extends Node<'selectCase'> {
  readonly attributes: readonly Attribute[];
  readonly pragmas: readonly Pragma[];
  /** Outermost first. */
  readonly replicators: readonly Replicator[];
  readonly guard: Expression | undefined;
  readonly event: SelectEvent;
  /** Empty for a select function. */
  readonly body: readonly BlockItem[];
}

/**
 * A `call` is `case f(...):`, on a transaction function or a select handler. A `transaction` is `case slave ...:`.
 * In `case c[int k] :> v:` and `case end[int k].f():`, the index is the identifier `k`, and `binder` declares it.
 */
export type SelectEvent = Node<'default'> | InputEvent | InterfaceEvent | Transaction | Call | SelectFunctionCall;

export interface InputEvent extends Node<'inputEvent'> {
  readonly binder: Parameter | undefined;
  readonly input: Input;
}

/** `end.member(parameters) -> result`, on either end of an interface. */
export interface InterfaceEvent extends Node<'interfaceEvent'> {
  readonly binder: Parameter | undefined;
  readonly end: Expression;
  readonly member: Name;
  readonly parameters: ParameterList;
  /** None, one, or those of `-> {int a, int b}`. */
  readonly results: readonly Parameter[];
}

/** `case f(...);`. */
export interface SelectFunctionCall extends Node<'selectFunction'> {
  readonly call: Call;
}

/** `(int i = start; condition; step)`. */
export interface Replicator extends Node<'replicator'> {
  readonly variable: Parameter;
  readonly start: Expression;
  readonly condition: Expression;
  readonly step: Expression;
}

export interface While extends Node<'while' | 'do'> {
  readonly condition: Expression;
  readonly body: Statement;
}

export interface For extends Node<'for'> {
  /** One declaration, or any number of simple statements. */
  readonly start: readonly (Declaration | SimpleStatement)[];
  readonly condition: Expression | undefined;
  readonly step: readonly SimpleStatement[];
  readonly body: Statement;
}

export interface Return extends Node<'return'> {
  readonly value: Expression | undefined;
}

/** `return {a, b};`, and also `return {a};`. */
export interface ReturnList extends Node<'returnList'> {
  readonly values: readonly Expression[];
}

export interface Par extends Node<'par'> {
  readonly replicator: Replicator | undefined;
  /** A `par` without braces has one. A declaration here is wrong, and is left for `sema` to explain. */
  readonly threads: readonly BlockItem[];
}

export interface Transaction extends Node<'transaction'> {
  readonly role: 'master' | 'slave';
  readonly body: Statement;
}

export interface UnsafeBlock extends Node<'unsafe'> {
  readonly body: Block;
}

export interface Asm extends Node<'asm'> {
  readonly volatile: boolean;
  readonly template: StringLiteral;
  /** Whether a colon follows the template. */
  readonly extended: boolean;
  readonly outputs: readonly AsmOperand[];
  readonly inputs: readonly AsmOperand[];
  readonly clobbers: readonly StringLiteral[];
}

/** `[name] "constraint" (value)`. */
export interface AsmOperand extends Node<'asmOperand'> {
  readonly name: Name | undefined;
  readonly constraint: StringLiteral;
  readonly value: Expression;
}

/** `on tile[0]: body`. The grammar takes it anywhere; it belongs only in a `par`. */
export interface Placed extends Node<'on'> {
  readonly on: Expression;
  readonly body: Statement;
}

/** `[[combine]] par ...`, `[[distribute]] f();`, `[[ordered]] select ...`; before or after any `on`. */
export interface Attributed extends Node<'attributed'> {
  readonly attributes: readonly Attribute[];
  readonly body: Statement;
}

/** C only. */
export interface Goto extends Node<'goto'> {
  readonly label: Name;
}

/** C only: `name: body`. */
export interface Labelled extends Node<'labelled'> {
  readonly label: Name;
  readonly body: Statement;
}

/** C only: a `case` or `default` label that is not directly within its `switch`. It stands alone, as a statement. */
export interface NestedCase extends Node<'nestedCase'> {
  readonly value: Expression | undefined;
}
