// Chooses node ids and routing tables. A switch looks at the highest bit in which a message's
// destination differs from its own id, so ids must describe a network that is cut in two connected
// halves, each of those in two, and so on. Cutting across the link that divides the nodes most evenly
// numbers a line in order and gives a hypercube its coordinates, with dimension-ordered routes.

export const idBits = 16;

/** For each node, the nodes that it is linked to. */
type Neighbours = readonly (readonly number[])[];

/** The number of hops from the nearest of `sources` to each node of `part` that can be reached within it. */
function distances(neighbours: Neighbours, part: ReadonlySet<number>, sources: readonly number[]): Map<number, number> {
  const hops = new Map(sources.map((node) => [node, 0]));
  for (const [node, distance] of hops) {
    for (const next of neighbours[node]) if (part.has(next) && !hops.has(next)) hops.set(next, distance + 1);
  }
  return hops;
}

/** Two connected halves, of which the first holds the part's first node. */
function bisect(neighbours: Neighbours, nodes: readonly number[]): [number[], number[]] {
  const part = new Set(nodes);
  const hops = new Map(nodes.map((node) => [node, distances(neighbours, part, [node])]));
  const between = (from: number, to: number): number => hops.get(from)?.get(to) ?? Infinity;
  let best: [number[], number[]] = [[...nodes], []];
  for (const a of nodes) {
    for (const b of neighbours[a].filter((next) => next > a && part.has(next))) {
      const side = (node: number): boolean => between(a, node) <= between(b, node);
      const near = nodes.filter((node) => side(node) === side(nodes[0]));
      const far = nodes.filter((node) => side(node) !== side(nodes[0]));
      if (Math.min(near.length, far.length) >= Math.min(best[0].length, best[1].length)) best = [near, far];
    }
  }
  return best;
}

/** The first node that cannot be reached from node 0, if any. */
export function unreachableNode(neighbours: Neighbours): number | undefined {
  const reached = distances(neighbours, new Set(neighbours.keys()), [0]);
  return [...neighbours.keys()].find((node) => !reached.has(node));
}

/** Ids for the nodes of a connected network. Node 0 gets id 0. */
export function chooseIds(neighbours: Neighbours): number[] {
  const ids = neighbours.map(() => 0);
  const number = (nodes: readonly number[]): number => {
    if (nodes.length === 1) return 0;
    const [near, far] = bisect(neighbours, nodes);
    const bit = Math.max(number(near), number(far));
    for (const node of far) ids[node] += 2 ** bit;
    return bit + 1;
  };
  number([...neighbours.keys()]);
  return ids;
}

export interface Routes {
  /** For each bit of an id, a direction. */
  readonly directions: number[];
  /** For each direction, the neighbour that lies that way. */
  readonly leadsTo: number[];
}

/** One node's table, or nothing if the ids leave some node out of its reach. */
export function routesFrom(neighbours: Neighbours, ids: readonly number[], node: number): Routes | undefined {
  const leadsTo: number[] = [];
  const directions: number[] = [];
  for (let bit = 0; bit < idBits; bit++) {
    const part = [...ids.keys()].filter((other) => (ids[other] ^ ids[node]) >> (bit + 1) === 0);
    const targets = part.filter((other) => (ids[other] ^ ids[node]) >> bit === 1);
    if (!targets.length) {
      directions.push(0);
      continue;
    }
    const hops = distances(neighbours, new Set(part), targets);
    const next = neighbours[node].find((other) => hops.get(other) === (hops.get(node) ?? 0) - 1);
    if (next === undefined) return undefined;
    if (!leadsTo.includes(next)) leadsTo.push(next);
    directions.push(leadsTo.indexOf(next));
  }
  return { directions, leadsTo };
}
