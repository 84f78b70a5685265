// Finds the loops of a procedure and nests them. An edge that goes back in a depth-first search closes a loop, whose
// body is what lies below its header in the search and leads to that edge. A loop may have side entrances.

import { append } from '../object/lists';
import type { Point } from './flow';

/** A procedure or a loop. Its members are in an order in which every edge but those that close it goes forward. */
export interface Region {
  readonly members: (Point | Loop)[];
}

export interface Loop extends Region {
  readonly header: Point;
  /** The instructions that go back to the header. */
  readonly latches: ReadonlySet<Point>;
  /** With those of inner loops. */
  readonly body: ReadonlySet<Point>;
  parent?: Loop;
}

export const isLoop = (member: Point | Region): member is Loop => 'header' in member;

export function depthOf(loop: Loop | undefined): number {
  return loop ? 1 + depthOf(loop.parent) : 0;
}

/** The instructions at which control may leave a loop. */
export function exitsOf({ body }: Pick<Loop, 'body'>): Point[] {
  return [...body].filter(({ edges, leaves }) => leaves || edges.some(({ to }) => !body.has(to)));
}

/** What may run after some instructions in the same trip round a loop, they included. */
export function restOfTrip({ header, body }: Pick<Loop, 'header' | 'body'>, from: Iterable<Point>): Set<Point> {
  const reached = new Set(from);
  for (const { edges } of reached) for (const { to } of edges) if (to !== header && body.has(to)) reached.add(to);
  return reached;
}

/** Gives the points in reverse postorder, and for each the times at which the search entered and left it. */
function search(entry: Point): { order: Point[]; times: Map<Point, [number, number]> } {
  const order: Point[] = [];
  const times = new Map<Point, [number, number]>([[entry, [0, 0]]]);
  for (const stack = [{ point: entry, done: 0 }]; stack.length;) {
    const top = stack.at(-1)!;
    // The last edge is searched first, so that code which falls through stays in order.
    const next = top.point.edges.at(-++top.done)?.to;
    if (!next) {
      times.get(top.point)![1] = times.size;
      order.push(stack.pop()!.point);
    } else if (!times.has(next)) {
      times.set(next, [times.size, 0]);
      stack.push({ point: next, done: 0 });
    }
  }
  return { order: order.reverse(), times };
}

/**
 * A loop that opens another's body shares its header. Some of the latches are then an inner loop's: those that a
 * counted instruction does not lead to, or those whose body ends only within the rest. Gives the innermost first.
 */
function separate(
  header: Point,
  latches: readonly Point[],
  bodyOf: (latches: readonly Point[]) => Set<Point>,
  isCounted: (point: Point) => boolean,
): Loop[] {
  const body = bodyOf(latches);
  const isInner = (some: readonly Point[]): boolean => {
    const inner = bodyOf(some);
    return (
      some.length > 0 && some.length < latches.length && latches.every((to) => some.includes(to) === inner.has(to))
    );
  };
  const within = (some: readonly Point[]): boolean =>
    [...bodyOf(some)].every(({ edges }) => edges.every(({ to }) => body.has(to)));
  let inner: Point[] | undefined;
  if (latches.length > 1) {
    const uncounted = [...body]
      .filter((point) => isCounted(point) && !point.loop)
      .map((point) => {
        const rest = restOfTrip({ header, body }, [point]);
        return latches.filter((latch) => !rest.has(latch));
      });
    const last = latches.at(-1)!;
    const earlier = latches.slice(0, -1);
    const leadsOn = earlier.every((latch) => restOfTrip({ header, body }, [latch]).has(last));
    inner = uncounted.find(isInner) ?? (leadsOn && isInner(earlier) && within(earlier) ? earlier : undefined);
  }
  const own = new Set(latches.filter((latch) => !inner?.includes(latch)));
  return [...(inner ? separate(header, inner, bodyOf, isCounted) : []), { header, latches: own, body, members: [] }];
}

/** Fills in each point's order and loop, and the members of `procedure` and of its loops. */
export function findLoops(entry: Point, procedure: Region, isCounted: (point: Point) => boolean): void {
  const { order, times } = search(entry);
  const predecessors = new Map<Point, Point[]>();
  order.forEach((point, index) => {
    point.order = index;
    for (const to of new Set(point.edges.map((edge) => edge.to))) append(predecessors, to, point);
  });

  for (const header of order.toReversed()) {
    const latches = predecessors.get(header)?.filter((from) => from.order >= header.order);
    if (!latches?.length) continue;
    const [entered, left] = times.get(header)!;
    const isBelow = (point: Point): boolean => times.get(point)![0] > entered && times.get(point)![0] < left;
    const bodyOf = (some: readonly Point[]): Set<Point> => {
      const body = new Set([header, ...some]);
      for (const point of body)
        if (point !== header) for (const from of predecessors.get(point)!) if (isBelow(from)) body.add(from);
      return body;
    };
    for (const loop of separate(header, latches, bodyOf, isCounted)) {
      for (const point of loop.body) {
        let outermost = (point.loop ??= loop);
        while (outermost.parent) outermost = outermost.parent;
        if (outermost !== loop) outermost.parent = loop;
      }
    }
  }

  for (const point of order) {
    (point.loop ?? procedure).members.push(point);
    for (let loop = point.loop; loop?.header === point; loop = loop.parent)
      (loop.parent ?? procedure).members.push(loop);
  }
}
