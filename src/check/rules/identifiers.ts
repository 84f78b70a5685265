// Two variables for one port or clock block would let two threads use it.

import type { Variable } from '../../sema/tree';
import { sizeOf, type Type } from '../../sema/types';
import type { Report } from '../../source/diagnostic';
import { duplicateIdentifier } from '../messages/threads';
import type { Identifier, Summary } from '../summary';

/** Clock block 0 is never reconfigured, so any number of variables may name it (ABI 14). */
const referenceClock = 0x6;

export function identifiersOf({ name, type, initializer = [] }: Variable): Identifier[] {
  return initializer.flatMap(({ offset, value }) => {
    const path = value.kind === 'integer' ? resourceAt(type, offset) : undefined;
    const id = value.kind === 'integer' ? Number(value.value) : 0;
    if (path === undefined || id === 0 || id === referenceClock) return [];
    return [{ value: id, name: name + path, at: value.span }];
  });
}

/** The selections that lead to the resource at an offset, if one is there. */
function resourceAt(type: Type, offset: number): string | undefined {
  const within = (selection: string, part: Type, start: number): string | undefined => {
    const rest = resourceAt(part, offset - start);
    return rest === undefined ? undefined : selection + rest;
  };
  if (type.kind === 'array') {
    const index = Math.floor(offset / sizeOf(type.element));
    return within(`[${index}]`, type.element, index * sizeOf(type.element));
  }
  if (type.kind !== 'record') return type.kind === 'resource' && !type.unsafe ? '' : undefined;
  const member = type.definition.layout?.members.findLast((member) => member.offset <= offset);
  return member && within(`.${member.name}`, member.type, member.offset);
}

export function judgeIdentifiers({ statics }: Summary, report: Report): void {
  const seen = new Map<string, Identifier>();
  for (const { identifiers = [], tile = 0 } of statics)
    for (const identifier of identifiers) {
      const key = `${tile} ${identifier.value}`;
      const first = seen.get(key);
      if (first) report(duplicateIdentifier(first, identifier));
      else seen.set(key, identifier);
    }
}
