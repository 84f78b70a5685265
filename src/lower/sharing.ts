// Which threads of a `par` use each element of a channel or an interface connection.

import type { Expression, Statement, Thread, Variable } from '../sema/tree';
import { hasTwoEnds } from '../sema/type-relations';
import { innermost, sizeOf, type Type } from '../sema/types';
import { forEachOperand, forEachPart, rootVariable, type Visitor } from '../sema/walk';
import { countOf } from './resources';

export function isChannelType(type: Type): boolean {
  const element = innermost(type);
  return element.kind === 'resource' && element.resource === 'chan';
}

export function isConnectionType(type: Type): boolean {
  const element = innermost(type);
  return element.kind === 'interface' && element.end === 'connection';
}

export interface Sharing {
  /** For each element, counting through all dimensions, the threads that use it, in order. */
  readonly users: readonly (readonly Thread[])[];
  /** The threads that use the variable inside a `par` of their own. */
  readonly nested: ReadonlySet<Thread>;
}

/** The elements that a use may reach. A variable index reaches all of its array. */
export function elementsOf(use: Expression): { first: number; count: number } {
  if (use.kind !== 'index') return { first: 0, count: countOf(use.type) };
  const outer = elementsOf(use.base);
  if (use.index.kind !== 'integer' || outer.count !== countOf(use.base.type)) return outer;
  return { first: outer.first + (Number(use.index.value) * sizeOf(use.type)) / 4, count: countOf(use.type) };
}

export function sharingOf(threads: readonly Thread[]): Map<Variable, Sharing> {
  const shared = new Map<Variable, { users: Thread[][]; nested: Set<Thread> }>();
  for (const thread of threads) {
    let depth = 0;
    const own = new Set<Variable>();
    const visitor: Visitor = {
      statement(statement: Statement) {
        if (statement.kind === 'declare') own.add(statement.variable);
        depth += +(statement.kind === 'par');
        forEachPart(statement, visitor);
        depth -= +(statement.kind === 'par');
      },
      expression(use) {
        const variable = rootVariable(use);
        if (!variable || own.has(variable) || !hasTwoEnds(variable.type))
          return forEachOperand(use, visitor.expression);
        if (!shared.has(variable))
          shared.set(variable, { users: Array.from({ length: countOf(variable.type) }, () => []), nested: new Set() });
        const { users, nested } = shared.get(variable)!;
        const { first, count } = elementsOf(use);
        for (const element of users.slice(first, first + count)) if (element.at(-1) !== thread) element.push(thread);
        if (depth) nested.add(thread);
        for (let part = use; part.kind === 'index'; part = part.base) visitor.expression(part.index);
      },
    };
    visitor.statement(thread.body);
  }
  return shared;
}
