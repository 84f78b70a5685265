// A route is all the paths between two points of one tile. This finds them, under what the user has said.

import { type Fact, Knowledge, loopsAt } from './facts';
import { type ControlFlow, landingState, type Point, type Procedure } from './flow';
import { anyOf, either, everyPart, NOTHING, type Paths, scoped, split, sequence, type Unknown, unknown } from './paths';
import type { Site } from './references';
import type { Pace } from './units';
import { type Ending, type Frame, type Move, Walker } from './walk';

export type Extent =
  | { readonly kind: 'function' | 'loop'; readonly site: Site }
  | { readonly kind: 'between'; readonly site: Site; readonly end: Site };

export interface Analysis {
  readonly paths: Paths;
  readonly pace: Pace;
  readonly unknowns: readonly Unknown[];
  /** Whether the worst case is a bound, given that no input or output waits. */
  readonly bounded: boolean;
  /** The instructions on any of the paths. */
  readonly points: ReadonlySet<Point>;
}

function throughFunction(knowledge: Knowledge, pace: Pace, { addresses, trail }: Site): Paths | undefined {
  const walker = new Walker(knowledge, pace, undefined);
  const endings = [...addresses].flatMap((callee) => {
    const procedure = knowledge.flow.procedure(callee);
    const point = procedure.points.get(callee);
    const frame = walker.frame(procedure, knowledge.under(trail));
    return point ? walker.summary(frame, landingState(callee), point).map(({ paths }) => paths) : [];
  });
  return anyOf(endings);
}

const arrivals = (moves: readonly Move[]): Paths | undefined =>
  anyOf(moves.map(({ to, paths }) => (to === 'arrival' ? paths : undefined)));

/** One trip, from the header to the header. */
function roundLoop(plain: ControlFlow, facts: readonly Fact[], pace: Pace, site: Site): Paths | undefined {
  const knowledge = new Knowledge(plain, facts, undefined);
  const { flow } = knowledge;
  const procedures = new Set(
    [...site.addresses].flatMap((address) => flow.pointsAt(address).map((at) => at.procedure)),
  );
  const trips = [...procedures].flatMap((procedure) =>
    loopsAt(site, procedure).flatMap((loop) => {
      const { header } = loop;
      const walker = new Walker(knowledge, pace, { trail: [], addresses: new Set([header.address]), isPragma: false });
      const frame = walker.frame(procedure, knowledge.under(site.trail));
      while (loop.parent?.header === header) loop = loop.parent;
      const moves = flow.statesAt(header).flatMap((state) => walker.issue(frame, header, state, 0));
      return arrivals(walker.within(frame, loop, header, moves));
    }),
  );
  return anyOf(trips);
}

/** A path may return from the procedure in which it starts, to any caller that the back trail allows. */
function between(knowledge: Knowledge, pace: Pace, { addresses, trail }: Site, end: Site): Paths | undefined {
  const { flow } = knowledge;
  const walker = new Walker(knowledge, pace, end);

  // For each length of the trail, the procedures that may run under those calls.
  const under = trail.map((calls) => {
    const entries = new Set([...calls].flatMap((call) => flow.pointsAt(call).flatMap(({ callees }) => callees ?? [])));
    for (const entry of entries)
      for (const { callees } of flow.procedure(entry).points.values())
        callees?.forEach((callee) => entries.add(callee));
    return entries;
  });
  const isAllowed = ({ entry }: Procedure, depth: number): boolean => !depth || under[depth - 1].has(entry);

  const finish = (from: Point, depth: number, start: (frame: Frame) => Move[]): Paths | undefined => {
    if (!isAllowed(from.procedure, depth)) return undefined;
    const frame = walker.frame(from.procedure, knowledge.under(trail.slice(0, depth)));
    const endings = walker.resume(frame, from, start(frame));
    return anyOf(endings.map(({ to, paths }) => sequence(paths, afterEnding(from, to as Ending, depth))));
  };

  const continuations = new Map<string, Paths | undefined>();
  const afterEnding = (from: Point, ending: Ending, depth: number): Paths | undefined => {
    if (ending === 'arrival') return NOTHING;
    const key = `${from.procedure.entry} ${ending} ${depth}`;
    if (continuations.has(key)) return continuations.get(key);
    continuations.set(key, unknown('recursion', from));
    const onward = flow.callersOf(from.procedure).map((call) => {
      const outer = depth - +!!trail[depth - 1]?.has(call.address);
      return finish(call, outer, () => walker.afterCall(call, ending, NOTHING));
    });
    return continuations.set(key, anyOf(onward)).get(key);
  };

  const starts = [...addresses].flatMap((address) => flow.pointsAt(address));
  return anyOf(
    starts.map((point) =>
      finish(point, trail.length, (frame) =>
        flow.statesAt(point).flatMap((state) => walker.issue(frame, point, state, 'first')),
      ),
    ),
  );
}

/** Adds the rounds of each loop that has an absolute count, once. They may hold further such loops. */
function withAbsoluteLoops(paths: Paths): Paths {
  const partsApart = new Map<Point, Paths>();
  const pending = new Set([paths]);
  for (const root of pending) {
    for (const part of everyPart(root)) {
      if (part.kind !== 'scope' || !part.scope.apart || pending.has(part.scope.apart)) continue;
      const { apart, ...scope } = part.scope;
      partsApart.set(scope.point, either(partsApart.get(scope.point), scoped(scope, apart)));
      pending.add(apart);
    }
  }
  return [...partsApart.values()].reduce((all, rounds) => sequence(all, rounds), paths);
}

/** A path that is lost at an unknown branch may never end on the route, so its time is no lower bound for the worst. */
function withoutLostPaths(paths: Paths, unknowns: readonly Unknown[]): Paths {
  const lost = unknowns.find(({ kind }) => kind === 'branch');
  const sure = lost && split(paths, ({ leaves }) => leaves === 'lost').avoiding;
  return sure ? { ...sequence(sure, unknown(lost.kind, lost.point)), best: paths.best } : paths;
}

/** Gives nothing if no path is left. */
export function analyse(flow: ControlFlow, extent: Extent, facts: readonly Fact[], pace: Pace): Analysis | undefined {
  const { site } = extent;
  const found =
    extent.kind === 'between'
      ? between(new Knowledge(flow, facts, extent.end), pace, site, extent.end)
      : extent.kind === 'loop'
        ? roundLoop(flow, facts, pace, site)
        : throughFunction(new Knowledge(flow, facts, undefined), pace, site);
  if (!found) return undefined;
  const paths = withAbsoluteLoops(found);
  const points = new Set<Point>();
  const byPlace = new Map<string, Unknown>();
  for (const part of everyPart(paths)) {
    if (part.kind === 'step') points.add(part.point);
    if (part.kind === 'unknown') byPlace.set(`${part.unknown.kind} ${part.unknown.point.address}`, part.unknown);
  }
  const unknowns = [...byPlace.values()];
  const bounded = unknowns.every(({ kind }) => kind === 'pause');
  return { paths: withoutLostPaths(paths, unknowns), pace, unknowns, bounded, points };
}
