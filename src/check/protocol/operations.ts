// What a thread does on a channel, and whether the two ends' operations agree (A.11).

import type { Expression, Input, Output, Transaction, Variable } from '../../sema/tree';
import { sizeOf } from '../../sema/types';
import type { Location } from '../../source/diagnostic';
import type { operationKinds } from '../summary';

/** A `chan`, or one element of an array of them. */
export interface Channel {
  readonly variable: Variable;
  readonly element: number;
  readonly name: string;
  readonly streaming: boolean;
  /** The positions in the `par` of the one or two threads that have its ends. */
  readonly threads: readonly number[];
}

export interface Operation {
  readonly kind: (typeof operationKinds)[number];
  /** In bytes; 0 if not known. */
  readonly size: number;
  readonly at: Location;
  /** The functions through which the thread reaches it, outermost first. */
  readonly chain: Chain | undefined;
}

/** A list of calls, innermost first, whose tails are shared. */
export interface Chain {
  readonly name: string;
  readonly outer: Chain | undefined;
}

export function operationOf(statement: Input | Output | Transaction, chain: Chain | undefined): Operation {
  const at = statement.span;
  if (statement.kind === 'transaction') return { kind: statement.role, size: 0, at, chain };
  const { type } = statement.kind === 'input' ? statement.destination : statement.value;
  return { kind: statement.kind, size: sizeOf(type), at, chain };
}

const partners = { input: 'output', output: 'input', master: 'slave', slave: 'master', end: 'end' } as const;

export const arePartners = (a: Operation, b: Operation): boolean => partners[a.kind] === b.kind;

/** A stream is only bytes, however they are grouped. */
export function agree(a: Operation, b: Operation, streaming: boolean): boolean {
  return arePartners(a, b) && (streaming || a.size === b.size || !a.size || !b.size);
}

export const endSize = 4;

/** Which ends an lvalue names in its variable, counting through all dimensions; undefined if an index is not known. */
export function firstEndOf(lvalue: Expression, valueOf: (index: Expression) => bigint | undefined): number | undefined {
  if (lvalue.kind !== 'index') return lvalue.kind === 'variable' ? 0 : undefined;
  const [outer, index] = [firstEndOf(lvalue.base, valueOf), valueOf(lvalue.index)];
  return outer === undefined || index === undefined
    ? undefined
    : outer + (Number(index) * sizeOf(lvalue.type)) / endSize;
}
