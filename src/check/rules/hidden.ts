// A movable pointer, or any global safe pointer, is the only way to its object. The object that initialises it cannot be
// named for as long as the pointer lasts.

import type { Expression, Initializer, Variable } from '../../sema/tree';
import { isReadOnly } from '../../sema/type-relations';
import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import { accessOf, type Context, type LocalEffect } from '../effects/context';
import type { Place, Places } from '../effects/places';
import type { CallGraph } from '../graph/call-graph';
import { findClashes } from '../graph/clashes';
import { hiddenObject } from '../messages/pointers';
import { distinct, overlap, type Demand, type Summary } from '../summary';

export interface Owned {
  readonly place: Place;
  readonly pointer: string;
  readonly at: Span;
}

export function ownedBy(places: Places, { name, storage }: Variable, initializer: Initializer): Owned[] {
  const owned: Owned[] = [];
  const owns = ({ type }: Expression): boolean =>
    type.kind === 'pointer' && (type.safety === 'movable' || (storage === 'static' && type.safety !== 'unsafe'));
  for (const { value } of initializer)
    if (owns(value))
      for (const place of places.targetsOf(value)) {
        const { variable } = place.datum;
        if (variable && !isReadOnly(variable.type)) owned.push({ place, pointer: name, at: value.span });
      }
  return owned;
}

/** `rest` is what happens between the declaration of a local pointer and the end of its block. */
export function demandHidden(cx: Context, objects: readonly Owned[], rest: readonly LocalEffect[]): void {
  for (const { place, pointer, at } of objects) {
    const isStatic = place.datum.storage !== 'automatic';
    const effects = rest.filter((effect) =>
      effect.kind === 'access' ? effect.datum === place.datum : isStatic && effect.kind === 'call',
    );
    const parts = [
      { at, effects: distinct(effects) },
      { at, label: pointer, effects: [accessOf(place, 'write', at)] },
    ];
    if (effects.length) cx.unit.demands.push({ rule: 'hidden', at, parts });
  }
}

export function judgeHidden({ at, parts }: Demand, graph: CallGraph, report: Report): void {
  for (const { owner, other } of findClashes(graph, parts, { by: 'claimed' }))
    report(hiddenObject(owner.part === parts[0] ? owner : other, parts.at(-1)?.label ?? '', at));
}

export function giveToOwner(places: Places, pointer: Variable, report: Report): void {
  for (const { place, at } of ownedBy(places, pointer, pointer.initializer ?? [])) {
    const { datum, start, end } = place;
    const rival = datum.owners?.find((owner) => overlap(owner, place));
    if (rival) report(hiddenObject({ effect: accessOf(place, 'write', at), chain: [] }, rival.name, rival.at));
    else (datum.owners ??= []).push({ name: pointer.name, at, start, end });
  }
}

export function judgeOwnedStatics({ routines, statics }: Summary, report: Report): void {
  if (!statics.some(({ owners }) => owners)) return;
  for (const { effects } of routines)
    for (const effect of effects) {
      if (effect.kind !== 'access') continue;
      const owner = effect.datum.owners?.find((owner) => overlap(owner, effect));
      if (owner) report(hiddenObject({ effect, chain: [] }, owner.name, owner.at));
    }
}
