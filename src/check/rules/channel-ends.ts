// A `par` deals out the two ends of each `chan` and interface connection (A.8.8): at most two threads may use one, and
// of a connection's users one is the client and one the server. An inner `par` that takes both ends leaves none.

import { innermost, sizeOf, type Type } from '../../sema/types';
import type { Diagnostic } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import type { Context, LocalAccess, ParStretches, ThreadStretch } from '../effects/context';
import type { Storage } from '../effects/places';
import { bothRoles, combinedChannel, repeatedRole, tooManyUsers, unservedClient, type User } from '../messages/threads';
import { endSize } from '../protocol/operations';
import { isDealtMode } from '../summary';

/** A tile has 32 channel ends: the linker will refuse a longer array, so its tail need not be looked at. */
const mostChannels = 8192;

interface ThreadUser extends User {
  readonly part: ThreadStretch;
  access: LocalAccess;
  /** A use by the same thread in another role. */
  other?: LocalAccess;
}

export function checkEnds(cx: Context, { at, threads, deals }: ParStretches): void {
  for (const [datum, elements] of usersOf(threads)) {
    const { type } = datum.variable!;
    let reported = false;
    elements.forEach((users, index) => {
      const fault = reported ? undefined : judge(at, datum.name + subscripts(type, index), type, users);
      if (fault) cx.unit.report(fault);
      reported ||= !!fault;
      if (users.length !== 2 || reported) return;
      const start = index * endSize;
      cx.log.push({ kind: 'access', datum, start, end: start + endSize, mode: 'pair', at });
    });
    const alone = elements.findIndex((users) => users?.length === 1 && users[0].access.mode === 'client');
    if (deals(datum.variable!) && alone >= 0 && !reported && !elements[alone][0].access.lane)
      cx.unit.report(unservedClient(datum.name + subscripts(type, alone), elements[alone][0]));
  }
}

/** For each element of each variable, one user for each thread and role. */
export function usersOf(threads: readonly ThreadStretch[]): Map<Storage, ThreadUser[][]> {
  const variables = new Map<Storage, ThreadUser[][]>();
  for (const part of threads)
    for (const access of part.effects) {
      if (access.kind !== 'access' || !isDealtMode(access.mode) || !access.datum.variable) continue;
      let elements = variables.get(access.datum);
      if (!elements) variables.set(access.datum, (elements = []));
      const end = Math.min(access.end, sizeOf(access.datum.variable.type), mostChannels * endSize);
      for (let offset = access.start; offset < end; offset += endSize) {
        const users = (elements[offset / endSize] ??= []);
        const last = users.at(-1);
        if (last?.part !== part) users.push({ part, access });
        else if (access.mode === 'pair') last.access = access;
        else if (access.mode !== last.access.mode && !access.lane && !last.access.lane) last.other = access;
      }
    }
  return variables;
}

function judge(at: Span, name: string, type: Type, users: readonly ThreadUser[]): Diagnostic | undefined {
  const [first, second] = users;
  const element = innermost(type);
  if (!second)
    return element.kind === 'interface' && first.other && first.access.mode !== 'pair'
      ? bothRoles(name, first.access, first.other)
      : undefined;
  const repeated = users.find((user, i) => users.slice(0, i).some(({ access }) => access.mode === user.access.mode));
  if (element.kind === 'interface' && repeated && repeated.access.mode !== 'pair')
    return repeatedRole(
      at,
      name,
      users.find(({ access }) => access.mode === repeated.access.mode)!,
      repeated,
    );
  if (users.length > 2 || users.some(({ access }) => access.mode === 'pair')) return tooManyUsers(at, name, users);
  const { group, tile } = first.part.thread;
  const combined = group !== undefined && group === second.part.thread.group && tile === second.part.thread.tile;
  return combined && element.kind === 'resource' && !element.streaming
    ? combinedChannel(name, first, second)
    : undefined;
}

/** The indices of an element, counted through all dimensions. */
export function subscripts(type: Type, index: number): string {
  if (type.kind !== 'array') return '';
  const count = sizeOf(type.element) / endSize;
  return `[${Math.floor(index / count)}]${subscripts(type.element, index % count)}`;
}
