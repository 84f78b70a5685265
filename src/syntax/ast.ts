// The syntax tree: what the user wrote, with one reading of it. The parser knows which names are typedef names, so a
// cast, a declaration and a reinterpretation are already told from expressions. It checks nothing else: specifiers
// come as written, and any expression may stand where a variable is needed. Forms of C that XC lacks (`goto`,
// bit-fields, ...) have nodes too, so that `sema` can explain them. A tree exists only for a file without syntax errors.

import type { Span } from '../source/span';
import type { Expression, StringLiteral } from './ast-expressions';
import type { Block, Select } from './ast-statements';

export type * from './ast-expressions';
export type * from './ast-statements';

export interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly span: Span;
}

export interface Name {
  readonly text: string;
  readonly span: Span;
}

/** Typedef names that every file starts with. They may be shadowed, and declared again as typedefs. */
export const predeclaredTypedefs = ['clock', 'tileref', '__builtin_va_list'] as const;

// ---- The file

export interface TranslationUnit {
  readonly items: readonly ExternalItem[];
}

/** A stray `;` leaves no node. */
export type ExternalItem = Declaration | FunctionDefinition | Region | Extension | FileAsm | Pragma;

export interface FunctionDefinition extends Node<'function'> {
  readonly specifiers: readonly Specifier[];
  /** Its last derivation is the parameter list, unless the program is wrong. */
  readonly declarator: Declarator;
  /** The body of a select function is a `select` statement. */
  readonly body: Block | Select;
}

/** `extern "C" { ... }` (or before one item), and `unsafe { ... }` at file scope. Neither opens a scope. */
export interface Region extends Node<'region'> {
  readonly form: 'extern "C"' | 'unsafe';
  readonly items: readonly ExternalItem[];
}

/** `extends client interface tag : { functions }`; `target` is the specifiers between `extends` and the colon. */
export interface Extension extends Node<'extension'> {
  readonly target: readonly Specifier[];
  readonly items: readonly ExternalItem[];
}

/** `asm("...");` outside any function. */
export interface FileAsm extends Node<'fileAsm'> {
  readonly template: StringLiteral;
}

// ---- Pragmas and attributes

/**
 * A pragma is an item of the nearest list of external items, block items or threads, just before what follows it.
 * - Where the grammar wants one statement (`if (x) #pragma ... for (...)`), the two are wrapped in a `block`.
 * - One just inside the `{` of a `select` or `switch` is in that statement's `pragmas`.
 * - One before a later `case` ends the body of the case before it, perhaps after its `break`.
 * - One between `case` and its event is in the case's `pragmas`. So is `xta endpoint` just before a `select` case.
 * - One anywhere else (within an expression or a structure) moves on to the next such place.
 * Unknown and ill-formed pragmas get a warning from the parser and leave no node.
 */
export type Pragma = Node<'pragma'> & PragmaBody;

export type PragmaBody =
  | { readonly pragma: 'unsafe arrays' | 'ordered' | 'select handler' | 'fallthrough' }
  | { readonly pragma: 'loop unroll'; readonly count: Expression | undefined }
  | { readonly pragma: 'stackfunction' | 'stackcalls' | 'xta loop'; readonly count: Expression }
  | { readonly pragma: 'xta label' | 'xta endpoint' | 'xta call' | 'xta command'; readonly text: string };

/** One name of `[[a, b(1)]]` or `__attribute__((a, b(1)))`. In the latter, `__a__` is given as `a`. */
export interface Attribute extends Node<'attribute'> {
  readonly name: string;
  readonly arguments: readonly Expression[];
  readonly gnu: boolean;
}

// ---- Declarations

export interface Declaration extends Node<'declaration'> {
  /** The `tile[0]` of `on tile[0]: port p = ...;`. */
  readonly on: Expression | undefined;
  /** Empty for `main();`. */
  readonly specifiers: readonly Specifier[];
  readonly declarators: readonly InitDeclarator[];
}

export interface InitDeclarator {
  readonly declarator: Declarator;
  readonly initialiser: Initialiser | undefined;
}

/** Attributes stand among the specifiers wherever they were written, even after a closing brace. */
export type Specifier =
  | KeywordSpecifier
  | PortSpecifier
  | TypedefName
  | RecordSpecifier
  | EnumSpecifier
  | InterfaceSpecifier
  | ResultList
  | TypeofSpecifier
  | Attribute;

export type StorageKeyword = 'auto' | 'register' | 'static' | 'extern' | 'typedef' | 'service';
export type QualifierKeyword =
  ('const' | 'volatile' | 'restrict' | 'in' | 'out' | 'buffered' | 'streaming') | ('client' | 'server' | 'unsafe');
export type TypeKeyword =
  | ('void' | 'char' | 'short' | 'int' | 'long' | 'signed' | 'unsigned' | 'float' | 'double' | '_Bool')
  | ('chan' | 'chanend' | 'timer' | 'core');
/** `slave` marks a notification in an interface. `unsafe` marks a function too. */
export type FunctionKeyword = 'inline' | 'transaction' | 'select' | 'slave';

/** GNU spellings (`__inline__`, `__restrict`, ...) are given as the plain word. */
export interface KeywordSpecifier extends Node<'keyword'> {
  readonly keyword: StorageKeyword | QualifierKeyword | TypeKeyword | FunctionKeyword;
}

/** `port` or `port:width`. */
export interface PortSpecifier extends Node<'port'> {
  readonly width: Expression | undefined;
}

export interface TypedefName extends Node<'typedefName'> {
  readonly name: string;
}

export interface RecordSpecifier extends Node<'struct' | 'union'> {
  readonly tag: Name | undefined;
  /** Absent where there are no braces. A member has no initialiser, and no declarator if it is anonymous. */
  readonly members: readonly Declaration[] | undefined;
}

export interface EnumSpecifier extends Node<'enum'> {
  readonly tag: Name | undefined;
  readonly enumerators: readonly Enumerator[] | undefined;
}

export interface Enumerator {
  readonly name: Name;
  readonly value: Expression | undefined;
}

export interface InterfaceSpecifier extends Node<'interface'> {
  readonly tag: Name | undefined;
  readonly members: readonly Declaration[] | undefined;
}

/** The `{int, char}` before a function with several results. */
export interface ResultList extends Node<'results'> {
  readonly types: readonly TypeName[];
}

/** `typeof(...)` or `__typeof__(...)`. */
export interface TypeofSpecifier extends Node<'typeof'> {
  readonly operand: Expression | TypeName;
}

export interface Declarator {
  readonly span: Span;
  /** Absent in a type name, and perhaps in a parameter or the destination of an input. */
  readonly name: Name | undefined;
  /**
   * Apply these in order to the specifiers' type. `int *a[2][3]` gives pointer, array 3, array 2;
   * `int (&?a)[n]` gives array n, reference; `int *f(void)` gives pointer, parameters.
   */
  readonly derivations: readonly Derivation[];
  /** Where the `?` stands, if there is one. */
  readonly nullable: Span | undefined;
  /** Those written after the declarator. */
  readonly attributes: readonly Attribute[];
  /** The symbol's name, from `asm("name")` after the declarator. */
  readonly asmLabel: StringLiteral | undefined;
  /** C only: the width of a bit-field. */
  readonly bitWidth: Expression | undefined;
}

export type Derivation = PointerDerivation | ArrayDerivation | ParameterList;

export interface PointerDerivation extends Node<'pointer' | 'reference'> {
  /** The words after the `*` or `&`. */
  readonly qualifiers: readonly PointerQualifier[];
}

export interface PointerQualifier {
  readonly keyword: 'const' | 'volatile' | 'restrict' | 'alias' | 'movable' | 'unsafe';
  readonly span: Span;
}

export interface ArrayDerivation extends Node<'array'> {
  readonly size: Expression | undefined;
}

/** `(void)` has one parameter, as written; `()` has none. */
export interface ParameterList extends Node<'parameters'> {
  readonly parameters: readonly Parameter[];
  readonly variadic: boolean;
}

/** Specifiers and one declarator: a parameter, or a variable declared by an input, a replicator or a case. */
export interface Parameter extends Node<'parameter'> {
  readonly specifiers: readonly Specifier[];
  readonly declarator: Declarator;
}

export interface TypeName extends Node<'typeName'> {
  readonly specifiers: readonly Specifier[];
  readonly declarator: Declarator;
}

export type Initialiser = Expression | InitialiserList | PlacedInitialiser | DesignatedInitialiser;

export interface InitialiserList extends Node<'list'> {
  readonly items: readonly Initialiser[];
}

/** `on tile[1]: value`. */
export interface PlacedInitialiser extends Node<'placed'> {
  readonly on: Expression;
  readonly value: Initialiser;
}

/** C only: `.member[index] = value`. */
export interface DesignatedInitialiser extends Node<'designated'> {
  readonly designators: readonly (Name | Expression)[];
  readonly value: Initialiser;
}
