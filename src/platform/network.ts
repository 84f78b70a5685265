// A network is a platform as its author describes it, in an XN file or in our tables. This file
// completes the description: it routes the nodes where the author has not, and numbers the tiles.

import { Refusal } from '../source/diagnostic';
import type { Location } from '../source/diagnostic';
import * as messages from './messages';
import { families } from './platform';
import type { Family, Link, LinkEnd, Node, Platform, Tile } from './platform';
import { chooseIds, idBits, routesFrom, unreachableNode } from './routing';

export interface Network extends Omit<Platform, 'nodes' | 'tiles'> {
  readonly nodes: readonly DescribedNode[];
  readonly tiles: readonly Omit<Tile, 'routingId'>[];
}

export interface DescribedNode extends Omit<Node, 'id' | 'directions'> {
  readonly at?: Location | undefined;
  readonly id?: number | undefined;
  readonly directions?: readonly number[] | undefined;
}

export const defaultSystemHz = 400e6;
export const defaultReferenceHz = 100e6;

/** An XS1-L switch numbers its links in this order. */
const linkLetters = 'CDABGHEF';

/** The switch's number for a link, from that number or a name like `XLB` or `X1LB`. On XS1-G, the digit is the tile. */
export function linkNumber(family: Family, name: string): number | undefined {
  if (/^\d+$/.test(name)) return Number(name) < families[family].switchLinks ? Number(name) : undefined;
  const match = /^(?:X(\d*)L)?([A-H])$/i.exec(name);
  if (!match) return undefined;
  const letter = match[2].toUpperCase();
  if (family === 'XS1-L') return linkLetters.indexOf(letter);
  const tile = Number(match[1] ?? 0);
  return tile < 4 && letter <= 'D' ? tile * 4 + 'ABCD'.indexOf(letter) : undefined;
}

export function linkName(family: Family, link: number): string {
  return family === 'XS1-L' ? `XL${linkLetters[link]}` : `X${link >> 2}L${'ABCD'[link & 3]}`;
}

/** The author's ids are used if every node has one, and the author's tables if every node has both. */
function route({ family, nodes, links }: Network): { ids: number[]; tables: (readonly number[])[]; links: Link[] } {
  const givenIds = nodes.flatMap((node) => node.id ?? []);
  const givenTables = nodes.flatMap((node) => (node.directions ? [node.directions] : []));
  const numbered = givenIds.length === nodes.length;
  const repeated = numbered ? nodes.find((node, index) => givenIds.indexOf(node.id ?? 0) < index) : undefined;
  if (repeated) throw new Refusal(messages.repeatedRoutingId(repeated.at));
  if (numbered && givenTables.length === nodes.length) return { ids: givenIds, tables: givenTables, links: [...links] };

  const neighbours = nodes.map(() => new Set<number>());
  for (const [a, b] of links.map((link) => link.ends)) {
    neighbours[a.node].add(b.node);
    neighbours[b.node].add(a.node);
  }
  const graph = neighbours.map((set) => [...set]);
  const lost = unreachableNode(graph);
  if (lost !== undefined) throw new Refusal(messages.unlinkedNode(nodes[lost].at));
  const ids = numbered ? givenIds : chooseIds(graph);
  const routes = nodes.map(({ at }, node) => {
    const found = ids[node] < 2 ** (idBits - families[family].tileBits) && routesFrom(graph, ids, node);
    if (!found) throw new Refusal(messages.unroutable(at));
    // An XS1-G switch has no table: a message leaves by the link whose direction is the number of the bit.
    const isCorner = found.leadsTo.every((next, bit) => ids[next] === (ids[node] ^ (1 << bit)));
    if (family === 'XS1-G' && !(isCorner && 2 ** found.leadsTo.length === nodes.length))
      throw new Refusal(messages.notHypercube(at));
    return found;
  });
  const direct = ({ node, link }: LinkEnd, other: LinkEnd): LinkEnd => {
    const direction = routes[node].leadsTo.indexOf(other.node);
    return direction < 0 ? { node, link } : { node, link, direction };
  };
  return {
    ids,
    tables: routes.map((found) => found.directions),
    links: links.map(({ ends: [a, b], ...link }) => ({ ...link, ends: [direct(a, b), direct(b, a)] })),
  };
}

export function completeNetwork(network: Network): Platform {
  const { ids, tables, links } = route(network);
  const { tileBits } = families[network.family];
  return {
    ...network,
    nodes: network.nodes.map(({ at, ...node }, index) => ({ ...node, id: ids[index], directions: tables[index] })),
    tiles: network.tiles.map((tile) => ({ ...tile, routingId: (ids[tile.node] << tileBits) + tile.number })),
    links,
  };
}
