// Phrases that the messages share.

import type { Note } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { describeType } from '../describe-type';
import type { Expression } from '../tree';
import type { Type } from '../types';

export function quoteType(type: Type): string {
  return `'${describeType(type)}'`;
}

/** An lvalue as its user would write it; an index that is not a constant or a name is left out. */
export function pathOf(expression: Expression): string | undefined {
  switch (expression.kind) {
    case 'variable':
      return expression.variable.name;
    case 'integer':
      return String(expression.value);
    case 'index': {
      const base = pathOf(expression.base);
      return base && `${base}[${pathOf(expression.index) ?? '...'}]`;
    }
    case 'member': {
      const base = pathOf(expression.base);
      return base && expression.member.name ? `${base}.${expression.member.name}` : base;
    }
    case 'dereference': {
      const pointer = pathOf(expression.operand);
      return pointer && `(*${pointer})`;
    }
    case 'reinterpret':
    case 'convert':
      return pathOf(expression.operand);
    default:
      return undefined;
  }
}

export function subject(expression: Expression): string {
  const path = pathOf(expression);
  if (path) return `'${path}'`;
  return expression.kind === 'call' ? `the result of '${expression.callee.name}'` : 'this expression';
}

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function noteAt(at: Span | undefined, message: string): Note[] {
  return at ? [{ at, message }] : [];
}

/** Points at the declaration of the variable or member that an lvalue names. */
export function declaredHere(expression: Expression): Note[] {
  if (expression.kind === 'index') return declaredHere(expression.base);
  if (expression.kind !== 'variable' && expression.kind !== 'member') return [];
  const { name, span } = expression.kind === 'variable' ? expression.variable : expression.member;
  return noteAt(span, `'${name}' is declared here`);
}
