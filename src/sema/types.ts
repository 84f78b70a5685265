// XC's types, and their sizes under the XS1 ABI. Typedef names are resolved away.

import type { Span } from '../source/span';
import type { Expression } from './tree';

interface Qualifiers {
  readonly const?: boolean;
  readonly volatile?: boolean;
}

interface VoidType extends Qualifiers {
  readonly kind: 'void';
}

/** The type of `null`. */
interface NullType extends Qualifiers {
  readonly kind: 'null';
}

/** The type of what has already been reported. It agrees with everything, so that errors do not cascade. */
interface ErrorType extends Qualifiers {
  readonly kind: 'error';
}

export interface IntegerType extends Qualifiers {
  readonly kind: 'integer';
  readonly rank: 'bool' | 'char' | 'short' | 'int' | 'long' | 'long long';
  readonly signed: boolean;
  readonly enumeration?: Enumeration;
  /** Written as `char`, which is the same type as `unsigned char`. */
  readonly plain?: boolean;
}

interface Enumeration {
  readonly tag: string | undefined;
  readonly members: readonly { readonly name: string; readonly value: number }[];
}

export interface FloatingType extends Qualifiers {
  readonly kind: 'floating';
  readonly rank: 'float' | 'double' | 'long double';
}

/** Qualifiers go on the element. */
export interface ArrayType extends Qualifiers {
  readonly kind: 'array';
  readonly element: Type;
  /** Undefined where only the run or the linker knows. */
  readonly length: number | undefined;
  /** For `T a[n]`, or a row of `T a[][n]`, the position of the parameter `n`. It takes the place of a hidden bound. */
  readonly lengthParameter?: number;
  /** For a local array sized by `static const` parameters: its length, a pure `unsigned` expression of them. */
  readonly lengthExpression?: Expression;
}

export interface Member {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  readonly span: Span;
}

/** One structure or union; types are the same if they share it. */
export interface RecordDefinition {
  readonly keyword: 'struct' | 'union';
  readonly tag: string | undefined;
  /** Undefined while the type is incomplete. */
  layout: { readonly members: readonly Member[]; readonly size: number; readonly alignment: number } | undefined;
}

export interface RecordType extends Qualifiers {
  readonly kind: 'record';
  readonly definition: RecordDefinition;
}

/** Only variables have this type; an expression that names one has its target's. Array parameters are references. */
interface ReferenceType extends Qualifiers {
  readonly kind: 'reference';
  readonly target: Type;
  readonly nullable: boolean;
}

export interface PointerType extends Qualifiers {
  readonly kind: 'pointer';
  readonly target: Type;
  readonly safety: 'restrict' | 'alias' | 'movable' | 'unsafe';
  /** In a typedef that names no kind, which each use then chooses. */
  readonly unstated?: boolean;
}

export interface ResourceType extends Qualifiers {
  readonly kind: 'resource';
  readonly resource: 'chan' | 'chanend' | 'port' | 'timer' | 'clock' | 'tile';
  readonly nullable?: boolean;
  readonly streaming?: boolean;
  readonly buffered?: boolean;
  /** `void` ports and timers allow no input or output. */
  readonly direction?: 'in' | 'out' | 'void';
  /** The `n` of `port:n`. */
  readonly transferWidth?: number;
  /** An `unsafe` resource is a plain assignable value, neither allocated nor freed. */
  readonly unsafe?: boolean;
}

export interface FunctionType extends Qualifiers {
  readonly kind: 'function';
  readonly form: 'plain' | 'transaction' | 'select';
  readonly parameters: readonly Type[];
  /** Empty for `void`. */
  readonly results: readonly Type[];
  readonly variadic: boolean;
  /** The positions of the `static const` parameters. Each argument is a constant, or pure in the caller's own. */
  readonly staticParameters?: readonly number[];
}

export interface Method {
  readonly name: string;
  readonly index: number;
  readonly type: FunctionType;
  readonly notification: boolean;
  readonly clearsNotification: boolean;
  readonly span: Span;
}

export interface InterfaceDefinition {
  readonly tag: string | undefined;
  /** Undefined while the type is incomplete. */
  methods: readonly Method[] | undefined;
}

/** A connection is to its two ends as `chan` is to `chanend`. */
export interface InterfaceType extends Qualifiers {
  readonly kind: 'interface';
  readonly definition: InterfaceDefinition;
  readonly end: 'connection' | 'client' | 'server';
  readonly nullable?: boolean;
}

/** The results of a call that has several. */
interface ListType extends Qualifiers {
  readonly kind: 'list';
  readonly items: readonly Type[];
}

export type Type =
  | VoidType
  | NullType
  | ErrorType
  | IntegerType
  | FloatingType
  | ArrayType
  | RecordType
  | ReferenceType
  | PointerType
  | ResourceType
  | FunctionType
  | InterfaceType
  | ListType;

export const intType: IntegerType = { kind: 'integer', rank: 'int', signed: true };
export const unsignedType: IntegerType = { kind: 'integer', rank: 'int', signed: false };

export const charType: IntegerType = { kind: 'integer', rank: 'char', signed: false, plain: true };
export const voidType: VoidType = { kind: 'void' };
export const errorType: ErrorType = { kind: 'error' };

const integerSizes = { bool: 1, char: 1, short: 2, int: 4, long: 4, 'long long': 8 } as const;

/** In bytes; 0 for an incomplete type. A safe pointer is three words: address, base and size of its object. */
export function sizeOf(type: Type): number {
  switch (type.kind) {
    case 'integer':
      return integerSizes[type.rank];
    case 'floating':
      return type.rank === 'float' ? 4 : 8;
    case 'array':
      return (type.length ?? 0) * sizeOf(type.element);
    case 'record':
      return type.definition.layout?.size ?? 0;
    case 'pointer':
      return type.safety === 'unsafe' ? 4 : 12;
    case 'reference':
    case 'resource':
    case 'interface':
    case 'null':
      return 4;
    case 'void':
    case 'error':
    case 'function':
    case 'list':
      return 0;
  }
}

export function alignmentOf(type: Type): number {
  if (type.kind === 'array') return alignmentOf(type.element);
  if (type.kind === 'record') return type.definition.layout?.alignment ?? 1;
  return Math.min(sizeOf(type), 4) || 1;
}

/** What an array holds, through all its dimensions; any other type is its own. */
export function innermost(type: Type): Type {
  return type.kind === 'array' ? innermost(type.element) : type;
}

/** An array, its rows, their rows and so on. Any other type has none. */
export function dimensionsOf(type: Type): ArrayType[] {
  return type.kind === 'array' ? [type, ...dimensionsOf(type.element)] : [];
}

/** Whether an argument of this parameter type is followed by its first dimension (ABI 4.2). */
export function hasHiddenBound(type: Type): boolean {
  if (type.kind !== 'reference' || type.target.kind !== 'array') return false;
  return type.target.length === undefined && type.target.lengthParameter === undefined;
}
