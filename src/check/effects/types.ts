// What the effect analysis needs to know about types.

import type { FunctionSymbol } from '../../sema/tree';
import { isReadOnly, isSafePointer } from '../../sema/type-relations';
import { innermost, sizeOf, type Type } from '../../sema/types';
import { unbounded, type Mode } from '../summary';

export const extentOf = (type: Type): number => sizeOf(type) || unbounded;

/** The library guards its own state, and a service runs off the chip. */
export const isExempt = ({ definition, span, service }: FunctionSymbol): boolean =>
  service || (definition?.span ?? span).file.system;

/**
 * How naming an object uses it, if it is a resource or an array of them. `seenAs` is the type of the parameter that it is
 * passed to. A `const` clock can only drive a port, which any number of threads may ask of it.
 */
export function resourceMode(type: Type, seenAs: Type = type): Mode | undefined {
  const [element, view] = [innermost(type), innermost(seenAs)];
  if (element.kind === 'interface') {
    if (element.end !== 'connection') return 'interface';
    return view.kind === 'interface' && view.end === 'server' ? 'server' : 'client';
  }
  if (element.kind !== 'resource' || element.unsafe) return undefined;
  return element.resource === 'tile' || (element.resource === 'clock' && view.const) ? 'read' : element.resource;
}

/** How a `const` object is used all the same: for the ports, timers or pointers to changeable data in it. */
export function constantMode(type: Type): Mode {
  const element = innermost(type);
  if (element.kind === 'pointer') return isSafePointer(element) && !isReadOnly(element.target) ? 'lend' : 'read';
  if (element.kind !== 'record') return resourceMode(element, { ...element, const: true }) ?? 'read';
  for (const member of element.definition.layout?.members ?? []) {
    const mode = constantMode(member.type);
    if (mode !== 'read') return mode;
  }
  return 'read';
}
