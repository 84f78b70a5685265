// Declares names, and warns of those that hide another or are never used.

import type { Span } from '../source/span';
import type { Name } from '../syntax/ast';
import type { Context, Entity } from './context';
import { declarationErrors } from './messages/declarations';
import { warnings } from './messages/warnings';
import type { Binding } from './scopes';
import type { FunctionSymbol, Variable } from './tree';
import { findPart, isNumbered } from './type-relations';
import { innermost, type Type } from './types';

export function declareName(context: Context, { text, span }: Name, entity: Entity): void {
  const earlier = context.names.findHere(text);
  if (earlier?.entity.kind === 'function' && givesWay(context, earlier.entity, span)) withdraw(context, earlier.entity);
  else if (earlier?.span && text !== '_') context.report(declarationErrors.redeclared(span, text, earlier.span));
  const { hides } = context.names.bind(text, entity, span);
  if (entity.kind !== 'variable' || !context.body) return;
  const shadows = hides?.entity.kind === 'variable' || (hides?.entity.kind === 'function' && hides.span?.file.system);
  if (shadows && !earlier && text !== '_') context.report(warnings.shadow(span, text, hides.span));
}

/**
 * Whether a declaration at `span` may take the name of a library function. It may if the program neither asked for
 * that header nor has used the function: old code has its own `delay_ticks`, which <xs1.h> now brings in.
 */
export function givesWay(context: Context, entity: FunctionSymbol, span: Span): boolean {
  if (span.file.system || context.wanted.has(entity)) return false;
  return entity.span.file.includedFrom?.file.system === true;
}

function withdraw(context: Context, symbol: FunctionSymbol): void {
  context.functions.splice(context.functions.indexOf(symbol), 1);
  context.postponed.delete(symbol);
}

export function localVariable(
  name: Name,
  type: Type,
  storage: 'automatic' | 'parameter',
  staticConst = false,
): Variable {
  return {
    kind: 'variable',
    name: name.text,
    span: name.span,
    type,
    storage,
    linkage: 'none',
    symbol: name.text,
    staticConst,
    defined: true,
    initializer: undefined,
    tile: undefined,
  };
}

export function inScope<Result>(context: Context, analyse: () => Result): Result {
  context.names.open();
  context.tags.open();
  const result = analyse();
  context.tags.close();
  for (const binding of context.names.close()) warnIfUnused(context, binding);
  return result;
}

export function warnIfUnused(context: Context, { name, entity, used }: Binding<Entity>): void {
  if (used || entity.kind !== 'variable' || name === '_' || entity.linkage === 'external') return;
  const { span, storage, type } = entity;
  if (storage === 'static' && (innermost(type).const || findPart(type, isNumbered))) return;
  context.report(storage === 'parameter' ? warnings.unusedParameter(span, name) : warnings.unusedVariable(span, name));
}
