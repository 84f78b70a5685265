// What the user has told the analyser, and where in one tile's code each such fact holds. A fact with a back trail
// holds only under certain calls, so code is analysed once for each `Context` in which it runs.

import { append } from '../object/lists';
import { ControlFlow, type Point, type Procedure } from './flow';
import { depthOf, exitsOf, type Loop, restOfTrip } from './loops';
import { type Reference, resolve, type Site } from './references';
import type { Share } from './rounds';
import type { Duration } from './units';

export type Fact = { readonly at: Reference; readonly text: string } & (
  | { readonly kind: 'exclusion' }
  | { readonly kind: 'loop'; readonly count: number }
  | { readonly kind: 'looppath'; readonly count: number }
  | { readonly kind: 'loopscope'; readonly absolute: boolean }
  | { readonly kind: 'instructiontime'; readonly time: Duration }
  | { readonly kind: 'functiontime'; readonly time: Duration }
  | { readonly kind: 'pathtime'; readonly to: Reference; readonly time: Duration }
  | { readonly kind: 'branch'; readonly targets: readonly Reference[] }
);
type FactOf<Kind> = Extract<Fact, { kind: Kind }>;

/** For each site that has a back trail, how many of its calls lie on the stack. */
export type Context = readonly number[];

export interface Counting {
  readonly count: number;
  /** Whether a loop that ends has made all its trips. One with several ways out may stop early. */
  readonly exact: boolean;
  /** A last trip that leaves from one of these has been through the body, and so is one of those counted. */
  readonly counted: ReadonlySet<Point>;
  readonly absolute: boolean;
  readonly shares: readonly Share[];
}

/** The instructions of `to` at which the paths from a point first meet it. Nothing, if some path can miss it. */
export function meetingPoints(from: Point, to: Site): number[] | undefined {
  const met: number[] = [];
  const reached = new Set(from.edges.map((edge) => edge.to));
  for (const { address, leaves, edges } of reached) {
    if (to.addresses.has(address)) met.push(address);
    else if (leaves) return undefined;
    else for (const edge of edges) reached.add(edge.to);
  }
  return met.length ? met : undefined;
}

/** The loops that a site stands in. A line such as `for (...)` also has code outside its loop. */
export function loopsAt({ addresses, isPragma }: Site, { points }: Procedure): Loop[] {
  const loops = [...new Set([...addresses].flatMap((address) => points.get(address)?.loop ?? []))];
  const holds = (outer: Loop, inner: Loop): boolean => depthOf(inner) > depthOf(outer) && outer.body.has(inner.header);
  return isPragma ? loops : loops.filter((loop) => !loops.some((other) => holds(loop, other)));
}

export class Knowledge {
  /** The control flow, with the user's branches and path times. */
  readonly flow: ControlFlow;
  private readonly placed: { readonly fact: Fact; readonly site: Site }[];
  private readonly byAddress = new Map<number, Knowledge['placed']>();
  private readonly trailed: readonly Site[];
  private readonly shortcuts = new Map<number, number[]>();
  private readonly shortcutEnds = new Set<number>();

  /** Facts that name nothing on this tile are left out. Of two that conflict, the later holds. */
  constructor(plain: ControlFlow, facts: readonly Fact[], end: Site | undefined) {
    const { tile } = plain;
    this.placed = facts.flatMap((fact) => [resolve(tile, fact.at) ?? []].flat().map((site) => ({ fact, site })));
    this.trailed = [...this.placed.map(({ site }) => site), ...(end ? [end] : [])].filter(({ trail }) => trail.length);
    const branches = new Map<number, number[]>();
    for (const placed of this.placed) {
      const { fact, site } = placed;
      const to = fact.kind === 'pathtime' && resolve(tile, fact.to);
      const targets =
        fact.kind === 'branch' ? fact.targets.flatMap((at) => [...(resolve(tile, at)?.addresses ?? [])]) : [];
      for (const address of site.addresses) {
        append(this.byAddress, address, placed);
        for (const target of targets) append(branches, address, target);
        const met = to && meetingPoints(plain.pointsAt(address)[0], to);
        if (met) this.shortcuts.set(address, met);
        for (const end of met || []) this.shortcutEnds.add(end);
      }
    }
    const { shortcuts } = this;
    this.flow = branches.size || shortcuts.size ? new ControlFlow(tile, { branches, shortcuts }) : plain;
  }

  /** The context within a call. */
  enter(context: Context, call: number): Context {
    return context.map((matched, index) => matched + +!!this.trailed[index].trail[matched]?.has(call));
  }

  /** The context under the calls of a back trail. */
  under(trail: Site['trail']): Context {
    return trail.reduce<Context>(
      (context, [call]) => this.enter(context, call),
      this.trailed.map(() => 0),
    );
  }

  holds(site: Site, context: Context): boolean {
    return !site.trail.length || context[this.trailed.indexOf(site)] === site.trail.length;
  }

  at<Kind extends Fact['kind']>(kind: Kind, address: number, context: Context): FactOf<Kind> | undefined {
    const found = this.byAddress
      .get(address)
      ?.findLast(({ fact, site }) => fact.kind === kind && this.holds(site, context));
    return found?.fact as FactOf<Kind> | undefined;
  }

  /** The time that the user has given an instruction, or the path that starts at it. */
  pathTime(address: number, context: Context): Duration | undefined {
    return this.shortcuts.has(address) ? this.at('pathtime', address, context)?.time : undefined;
  }

  /** A path's time includes any wait at its end. */
  endsTimedPath(address: number): boolean {
    return this.shortcutEnds.has(address);
  }

  /** How often a loop runs: as the user says, or else as the compiler does. */
  counting(loop: Loop, context: Context): Counting | undefined {
    const { procedure } = loop.header;
    const own = loop.members.filter((member): member is Point => 'address' in member);
    const pointsOf = ({ addresses }: Site): Point[] => own.filter(({ address }) => addresses.has(address));
    const about = <Kind extends Fact['kind']>(kind: Kind): { fact: FactOf<Kind>; site: Site }[] =>
      this.placed.filter(
        ({ fact, site }) => fact.kind === kind && this.holds(site, context) && loopsAt(site, procedure).includes(loop),
      ) as { fact: FactOf<Kind>; site: Site }[];
    const marksAt = ({ address }: Point): number[] => this.flow.tile.marksAt(address, 'loop').map(({ count }) => count);

    const given = about('loop').at(-1);
    const counts = new Set(given ? [given.fact.count] : own.flatMap(marksAt));
    if (!counts.size) return undefined;
    const marked = given ? pointsOf(given.site) : own.filter((point) => marksAt(point).length);
    const shares = new Map(about('looppath').map(({ fact, site }) => [fact.at.text, { fact, site }]));
    // An inner loop that shares its header with an uncounted one may be a single loop with a `continue`.
    const isWhole = loop.parent?.header !== loop.header || !!this.counting(loop.parent, context);
    return {
      count: Math.max(...counts),
      exact: counts.size === 1 && isWhole && exitsOf(loop).length === 1,
      counted: restOfTrip(loop, !given || given.site.isPragma ? marked : loop.latches),
      absolute: about('loopscope').at(-1)?.fact.absolute ?? false,
      shares: [...shares.values()].map(({ fact, site }) => ({ points: new Set(pointsOf(site)), count: fact.count })),
    };
  }
}
