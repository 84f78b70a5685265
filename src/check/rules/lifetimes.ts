// An alias pointer may not outlive its object. Nor may it enter a thread of a `par` when its object is not known there:
// the other threads might be using that object under any name.

import type { Expression, Variable } from '../../sema/tree';
import { isMovablePointer } from '../../sema/type-relations';
import type { Context, LocalAccess, Stretch } from '../effects/context';
import type { Storage } from '../effects/places';
import { aliasInThread, danglingPointer } from '../messages/pointers';

/** An object that a pointer value may point into, and that ends with a block deeper than `depth`. */
function shortLived(cx: Context, value: Expression, depth: number): Variable | undefined {
  const endsSooner = ({ variable, storage, nature }: Storage): boolean => {
    if (!variable || storage !== 'automatic' || nature !== 'variable' || variable.type.kind === 'reference')
      return false;
    return (cx.depths.get(variable) ?? 0) > depth;
  };
  const targets = isMovablePointer(value.type) ? [] : cx.places.targetsOf(value);
  return targets.find(({ datum, precision }) => precision !== 'vague' && endsSooner(datum))?.datum.variable;
}

export function checkOutlives(cx: Context, pointer: Variable, value: Expression): void {
  // A pointer parameter lasts as long as the variables of the function's outermost block.
  const outlivesCall =
    pointer.storage === 'static' || (pointer.storage === 'parameter' && pointer.type.kind === 'reference');
  const object = shortLived(cx, value, outlivesCall ? -1 : (cx.depths.get(pointer) ?? 1));
  if (object) cx.unit.report(danglingPointer(value.span, object, pointer));
}

export function checkReturned(cx: Context, value: Expression): void {
  const object = shortLived(cx, value, -1);
  if (object) cx.unit.report(danglingPointer(value.span, object, undefined));
}

export function checkAliasesInThread(cx: Context, { effects }: Stretch): void {
  const comesFromOutside = ({ variable }: Storage): boolean => !!variable && (cx.depths.get(variable) ?? 0) <= cx.depth;
  // An access through a local pointer is logged for its view, and then for each object that it may point to.
  let first: LocalAccess | undefined;
  for (const effect of effects) {
    if (effect.kind !== 'access') continue;
    if (first?.at !== effect.at || effect.datum.nature === 'view') first = effect;
    if (effect.datum.nature !== 'unknown') continue;
    const pointer = [first.datum, effect.datum].find((datum) => datum.nature !== 'variable' && comesFromOutside(datum));
    if (pointer) return cx.unit.report(aliasInThread(effect.at, pointer.variable!));
  }
}
