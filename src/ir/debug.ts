// What a debugger is told of a module's functions and static variables: their source names, places and types.

import type { Span } from '../source/span';

export interface DebugMember {
  readonly name: string;
  readonly offset: number;
  readonly type: DebugType;
}

/** Equal types are the same object. A record may hold itself, through a pointer. An absent type is `void`. */
export type DebugType =
  | {
      readonly kind: 'base';
      readonly name: string;
      readonly size: number;
      readonly encoding: 'signed' | 'unsigned' | 'signed char' | 'unsigned char' | 'boolean' | 'float';
    }
  | {
      readonly kind: 'enum';
      readonly name: string | undefined;
      readonly values: readonly { readonly name: string; readonly value: number }[];
    }
  | { readonly kind: 'const' | 'volatile' | 'pointer' | 'reference'; readonly target: DebugType | undefined }
  | { readonly kind: 'array'; readonly element: DebugType; readonly length: number | undefined }
  | {
      readonly kind: 'struct' | 'union';
      readonly name: string | undefined;
      /** Undefined for an incomplete type. */
      readonly size: number | undefined;
      readonly members: readonly DebugMember[];
    };

export interface DebugName {
  readonly name: string;
  readonly span: Span;
  /** For a function, its result. */
  readonly type: DebugType | undefined;
}

/** Both go by the name in assembly. */
export interface DebugInfo {
  readonly functions: ReadonlyMap<string, DebugName & { readonly parameters: readonly DebugName[] }>;
  readonly variables: ReadonlyMap<string, DebugName>;
}
