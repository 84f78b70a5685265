// Messages about safe pointers.

import type { Variable } from '../../sema/tree';
import { error, type Diagnostic, type Location } from '../../source/diagnostic';
import type { Witness } from '../graph/call-graph';
import type { Access } from '../summary';
import { startOf, viaCalls } from './wording';

export function hiddenObject(use: Witness<Access>, pointer: string, taken: Location): Diagnostic {
  const { name } = use.effect.datum;
  return error('hidden-object', startOf(use), `'${name}' cannot be used while the pointer '${pointer}' owns it`, {
    notes: [
      ...(use.chain.length ? [{ at: use.effect.at, message: `used here${viaCalls(use)}` }] : []),
      { at: taken, message: `'${pointer}' takes it here` },
    ],
    help: `reach '${name}' through '${pointer}'`,
  });
}

/** Without a `pointer`, the value is returned. */
export function danglingPointer(at: Location, object: Variable, pointer: Variable | undefined): Diagnostic {
  const holder = pointer ? `the pointer '${pointer.name}'` : 'the returned pointer';
  return error('dangling-pointer', at, `${holder} would outlive '${object.name}', which it points to`, {
    notes: [{ at: object.span, message: `'${object.name}' lasts only to the end of its block` }],
    help: pointer
      ? `declare '${object.name}' in the same block as '${pointer.name}'`
      : 'let the caller supply the object',
  });
}

export function aliasInThread(at: Location, { name, span }: Variable): Diagnostic {
  return error('alias-in-par', at, `the alias pointer '${name}' cannot be used in a thread of a par`, {
    notes: [{ at: span, message: `'${name}' may point to an object that another thread uses` }],
    help: 'take the object as a reference, an array or a restricted pointer instead',
  });
}
