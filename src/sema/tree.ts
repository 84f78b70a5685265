// The typed tree: what `sema` gives to the checkers and to lowering.
//
// Names are resolved, every conversion is explicit, constant expressions are folded, pragmas have become fields
// of what they govern, and a replicated `par` is written out. Later stages see only units without errors.

import type { Span } from '../source/span';
import type { BuiltinName } from './builtins';
import type { FunctionType, Member, Method, Type } from './types';

export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
  readonly span: Span;
  type: Type;
  /** Globals and static locals are `static`. */
  readonly storage: 'automatic' | 'parameter' | 'static';
  readonly linkage: 'none' | 'internal' | 'external';
  /** For a static variable, its name in assembly: unique in the unit, and the plain name for a global. */
  readonly symbol: string;
  /** A `static const` parameter. */
  readonly staticConst?: boolean;
  /** For a static variable, whether this unit reserves its storage. */
  defined: boolean;
  /** For a static variable. Each value is a constant, a string, or an address within a static variable. */
  initializer: Initializer | undefined;
  /** The index in `tile[]` at which `on` places it. */
  tile: number | undefined;
}

/**
 * Values for parts of an object, in order of offset; the rest is zero. Each has the type of its part, except that
 * a port or clock gets an integer, and a character array a `string` no longer than it.
 */
export type Initializer = readonly { readonly offset: number; readonly value: Expression }[];

export interface FunctionSymbol {
  readonly kind: 'function';
  readonly name: string;
  readonly span: Span;
  readonly type: FunctionType;
  /** `inline`: an inline definition, which provides no external one (A.7.3). */
  linkage: 'internal' | 'external' | 'inline';
  inlining: 'default' | 'hint' | 'always' | 'never';
  /** The name of the function that this is a copy of, for the values of its `static const` parameters. */
  readonly copyOf?: string;
  selectHandler: boolean;
  service: boolean;
  task: 'plain' | 'combinable' | 'distributable';
  stackWords: number | undefined;
  definition: FunctionDefinition | undefined;
}

export interface FunctionDefinition {
  readonly parameters: readonly Variable[];
  /** A select function's body is one `select` statement. */
  readonly body: Statement;
  readonly span: Span;
}

export interface Unit {
  readonly path: string;
  /** All that are declared, in order. An inline function of a system header that is never called has no definition. */
  readonly functions: readonly FunctionSymbol[];
  /** All static variables, local ones too. */
  readonly variables: readonly Variable[];
  readonly timingCommands: readonly { readonly command: string; readonly span: Span }[];
}

export type BinaryOperator = '+' | '-' | '*' | '/' | '%' | '<<' | '>>' | '&' | '|' | '^';
export type ComparisonOperator = '==' | '!=' | '<' | '<=' | '>' | '>=';

type Typed<Fields> = Readonly<Fields & { type: Type; span: Span }>;

/** An lvalue stands for its value wherever a value is wanted. */
export type Expression =
  /** In the range of its type. */
  | Typed<{ kind: 'integer'; value: bigint }>
  | Typed<{ kind: 'floating'; value: number }>
  /** One byte to a character, without the final zero. */
  | Typed<{ kind: 'string'; bytes: string }>
  | Typed<{ kind: 'null' }>
  | Typed<{ kind: 'variable'; variable: Variable }>
  /** `base` is an array; `p[i]` is `*(p + i)`. `checked` is false under `#pragma unsafe arrays`. */
  | Typed<{ kind: 'index'; base: Expression; index: Expression; checked: boolean }>
  | Typed<{ kind: 'member'; base: Expression; member: Member }>
  /** An array type gets its length here if that is known when compiling. */
  | Typed<{ kind: 'reinterpret'; operand: Expression; checked: boolean }>
  | Typed<{ kind: 'dereference'; operand: Expression; checked: boolean }>
  /** `&x`, and an array that becomes a pointer. */
  | Typed<{ kind: 'address'; operand: Expression }>
  | Typed<{ kind: 'move'; operand: Expression }>
  /** Between arithmetic types, pointers, `null` and resources, or to `void`. */
  | Typed<{ kind: 'convert'; operand: Expression }>
  | Typed<{ kind: 'unary'; operator: '-' | '~' | '!'; operand: Expression }>
  /**
   * Both operands have the result's type, except the count of a shift, which is only promoted. A pointer stands on
   * the left, with an `int` count of elements or another pointer on the right.
   */
  | Typed<{ kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }>
  /** The operands have one arithmetic type, or are both pointers. */
  | Typed<{ kind: 'compare'; operator: ComparisonOperator; left: Expression; right: Expression }>
  /** Conditions, here and elsewhere, keep their own arithmetic or pointer type. */
  | Typed<{ kind: 'logical'; operator: '&&' | '||'; left: Expression; right: Expression }>
  | Typed<{ kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse: Expression }>
  | Typed<{ kind: 'assign'; target: Expression; value: Expression }>
  /** `op=`, `++` and `--`. The target is converted to `computation`, which relates to `value` as in `binary`. */
  | Typed<{
      kind: 'update';
      operator: BinaryOperator;
      target: Expression;
      value: Expression;
      computation: Type;
      postfix: boolean;
    }>
  | Call
  /** A client's call through an interface, or a server's notification. */
  | Typed<{ kind: 'methodCall'; end: Expression; method: Method; args: readonly Expression[] }>
  | Typed<{ kind: 'builtin'; name: BuiltinName; args: readonly Expression[] }>
  | Typed<{ kind: 'isnull'; operand: Expression }>
  | Typed<{ kind: 'error' }>;

/**
 * An argument for a reference or resource parameter is an lvalue or `null`, unconverted, or any value for a `const`
 * reference. Variadic arguments are promoted, and arrays among them become unsafe pointers.
 */
export type Call = { callee: FunctionSymbol } & Typed<{
  kind: 'call';
  args: readonly Expression[];
  stackWords: number | undefined;
  timingLabel: string | undefined;
}>;

type Located<Fields> = Readonly<Fields & { span: Span }>;

/** Where an input goes. `target` is undefined if the value is discarded; `declares` is its variable if it is new. */
export interface Destination {
  readonly type: Type;
  readonly target: Expression | undefined;
  readonly declares: Variable | undefined;
}

export type Input = Located<{
  kind: 'input';
  resource: Expression;
  /** `@ t`, or the time in `pinseq_at` and `pinsneq_at`. Times and values are `unsigned`. */
  time: Expression | undefined;
  condition: { readonly test: 'after' | 'equal' | 'unequal'; readonly value: Expression } | undefined;
  shift: boolean;
  destination: Destination;
  timestamp: Destination | undefined;
  endpoint: string | undefined;
}>;

export type Output = Located<{
  kind: 'output';
  resource: Expression;
  time: Expression | undefined;
  shift: boolean;
  /** Unconverted: a channel carries as many bytes as its type has. */
  value: Expression;
  timestamp: Expression | undefined;
  endpoint: string | undefined;
}>;

export type Transaction = Located<{
  kind: 'transaction';
  role: 'master' | 'slave';
  /** The one channel end that the body uses. Its indices are pure, and give the same end at each use. */
  transactor: Expression;
  body: Statement;
}>;

/** `(int i = start; condition; i += step)`. `count` is known if the start and the limit are constants. */
export interface Replicator {
  readonly variable: Variable;
  readonly start: Expression;
  readonly condition: Expression;
  readonly step: number;
  readonly count: number | undefined;
}

export type Trigger =
  | Input
  | Transaction
  /** `case f(c, x):` where `f` is a select handler. */
  | Located<{ kind: 'handler'; call: Call }>
  /** `case f(...);` where `f` is a select function. */
  | Located<{ kind: 'selectFunction'; call: Call }>
  /** `case i.f(parameters) -> results:`, or a client's wait for a notification. */
  | Located<{
      kind: 'method';
      end: Expression;
      method: Method;
      parameters: readonly Variable[];
      results: readonly Variable[];
    }>
  | Located<{ kind: 'default' }>;

export interface SelectCase {
  /** Also stands for `c[int k]`, with the condition `k < length`; see the `length` builtin. */
  readonly replicator: Replicator | undefined;
  readonly guard: Expression | undefined;
  readonly trigger: Trigger;
  readonly body: Statement;
  readonly span: Span;
}

export type Select = Located<{ kind: 'select'; cases: readonly SelectCase[]; ordered: boolean }>;

export interface Thread {
  readonly body: Statement;
  readonly tile: number | undefined;
  /** Threads of one `par` with the same group are combined on one hardware thread. */
  readonly group: number | undefined;
  readonly distribute: boolean;
  /** The replicators that made this copy, in which they are constants. Copies share their static locals. */
  readonly indices: readonly { readonly name: string; readonly value: number }[];
  readonly span: Span;
}

/** A `par` that is directly a branch of another is merged into it. */
export type Par = Located<{ kind: 'par'; threads: readonly Thread[] }>;

export type Loop = Located<{
  kind: 'loop';
  /** False for `do`. A `for` is a block that holds its initialisation and its loop. */
  testFirst: boolean;
  condition: Expression | undefined;
  body: Statement;
  step: Statement | undefined;
  unroll: number | 'fully' | undefined;
}>;

export interface SwitchCase {
  /** Undefined for `default`. */
  readonly value: bigint | undefined;
  /** Control that reaches the end goes on into the next case. */
  readonly body: readonly Statement[];
  readonly span: Span;
}

export type Switch = Located<{ kind: 'switch'; value: Expression; cases: readonly SwitchCase[] }>;

export type Assembly = Located<{
  kind: 'asm';
  template: string;
  /** Each fits in a word. `alsoRead` is the constraint `+`. */
  outputs: readonly { readonly target: Expression; readonly earlyClobber: boolean; readonly alsoRead: boolean }[];
  /** An array or structure stands for its address. A number is the output whose register the input shares. */
  inputs: readonly { readonly value: Expression; readonly constraint: 'register' | 'immediate' | number }[];
  clobbers: readonly number[];
}>;

export type Statement =
  | Located<{ kind: 'block'; body: readonly Statement[] }>
  /** An automatic variable. A reference's initialiser is the one lvalue that it binds. */
  | Located<{ kind: 'declare'; variable: Variable; initializer: Initializer | undefined }>
  | Located<{ kind: 'expression'; expression: Expression }>
  /** Each result is converted to its target, or combined with it as `update` would. */
  | Located<{
      kind: 'assignMany';
      targets: readonly (Expression | undefined)[];
      operator: BinaryOperator | undefined;
      call: Expression;
    }>
  /** A chain of `else if` is one statement. */
  | Located<{
      kind: 'if';
      arms: readonly { readonly condition: Expression; readonly body: Statement }[];
      otherwise: Statement | undefined;
    }>
  | Loop
  | Switch
  | Select
  | Par
  | Transaction
  | Input
  | Output
  | Assembly
  | Located<{ kind: 'break' }>
  | Located<{ kind: 'continue' }>
  | Located<{ kind: 'return'; values: readonly Expression[] }>
  | Located<{ kind: 'timingLabel'; name: string }>
  | Located<{ kind: 'timingLoop'; count: number }>;
