// Finds the objects that one of several parts needs to itself while another part uses them.
//
// The parts' own accesses are compared with each other one variable at a time. What their callees do is compared as
// sets of cells, and traced back to an access only when there is something to report.

import { overlap, type Access, type Datum, type Effect, type Part } from '../summary';
import { emptyFootprint, include, type CallGraph, type Footprint, type Witness } from './call-graph';
import { difference, firstOf, intersection, union, type CellSet } from './cell-set';

interface Side extends Witness<Access> {
  readonly part: Part;
}

export interface Clash {
  /** The side that needs the object to itself; the later, if both do. */
  readonly owner: Side;
  readonly other: Side;
}

interface Exclusion {
  /** Which accesses exclude others. */
  readonly by: 'claimed' | 'changed';
  /** Lets off two overlapping accesses that the parts make themselves. */
  readonly excuses?: (owner: Access, other: Access) => boolean;
}

/** More about one statement would not be read. */
const mostClashes = 8;

/** At most one for each variable. */
export function findClashes(graph: CallGraph, parts: readonly Part[], exclusion: Exclusion): Clash[] {
  const clashes = new Map<Datum, Clash>();
  const having = (wanted: Effect['kind']): number =>
    parts.reduce((count, { effects }) => count + +effects.some(({ kind }) => kind === wanted), 0);
  if (having('access') > 1) findOwnClashes(graph, parts, exclusion, clashes);
  if (having('call')) findCalleeClashes(graph, parts, exclusion, clashes);
  return [...clashes.values()].slice(0, mostClashes);
}

function findOwnClashes(graph: CallGraph, parts: readonly Part[], rule: Exclusion, clashes: Map<Datum, Clash>): void {
  const excludes = (access: Access): boolean =>
    rule.by === 'claimed' ? access.mode !== 'read' : graph.changes(access);
  const earlier = new Map<Datum, { readonly all: Side[]; readonly owners: Side[] }>();
  const clash = (owner: Side, other: Side): boolean =>
    overlap(owner.effect, other.effect) &&
    !rule.excuses?.(owner.effect, other.effect) &&
    !!clashes.set(owner.effect.datum, { owner, other });

  for (const part of parts) {
    const sides = part.effects
      .filter((effect) => effect.kind === 'access')
      .map((effect) => ({ effect, chain: [], part }));
    for (const side of sides) {
      const before = earlier.get(side.effect.datum);
      if (!before || clashes.has(side.effect.datum)) continue;
      if (excludes(side.effect) && before.all.some((other) => clash(side, other))) continue;
      before.owners.some((owner) => clash(owner, side));
    }
    for (const side of sides) {
      let before = earlier.get(side.effect.datum);
      if (!before) earlier.set(side.effect.datum, (before = { all: [], owners: [] }));
      before.all.push(side);
      if (excludes(side.effect)) before.owners.push(side);
    }
  }
}

function findCalleeClashes(
  graph: CallGraph,
  parts: readonly Part[],
  { by }: Exclusion,
  clashes: Map<Datum, Clash>,
): void {
  const contested = (a: Footprint, b: Footprint): CellSet =>
    union(intersection(a[by], b.touched), intersection(a.touched, b[by]));
  const [earlierCalls, earlierAll] = [emptyFootprint(), emptyFootprint()];
  const earlier: { readonly part: Part; readonly whole: Footprint }[] = [];
  for (const part of parts) {
    const calls = graph.footprintOf(part.effects.filter(({ kind }) => kind === 'call'));
    const whole = graph.footprintOf(part.effects.filter(({ kind }) => kind !== 'call'));
    include(whole, calls);
    let cells = union(contested(calls, earlierAll), contested(whole, earlierCalls));
    while (cells && clashes.size < mostClashes) {
      const cell = firstOf(cells);
      const rival = earlier.find((other) => intersection(contested(whole, other.whole), cell))!;
      const [owning, using] = intersection(whole[by], cell) ? [part, rival.part] : [rival.part, part];
      const owner = { ...graph.explainAccess(owning.effects, by, cell), part: owning };
      const other = { ...graph.explainAccess(using.effects, 'touched', cell), part: using };
      const { datum } = owner.effect;
      if (!clashes.has(datum)) clashes.set(datum, { owner, other });
      cells = difference(cells, graph.cells.ofWhole(datum));
    }
    earlier.push({ part, whole });
    if (earlier.length === parts.length) return;
    include(earlierCalls, calls);
    include(earlierAll, whole);
  }
}
