// Reads the tiles of an XN file and the names of their ports, and puts the tiles in the order of
// `tile[]`. Those in the file's own array keep their index. The places left go to tiles with a name of
// their own, and then to those with none.

import { Refusal } from '../../source/diagnostic';
import * as messages from '../messages';
import type { DescribedNode, Network } from '../network';
import type { NamedPort } from '../platform';
import { portId } from '../resources';
import { below } from './xml';
import type { Element } from './xml';

interface Reference {
  readonly name: string;
  readonly index?: number | undefined;
}

interface FoundTile {
  readonly node: number;
  readonly number: number;
  readonly element: Element | undefined;
  readonly reference: Reference | undefined;
}

export function identifier(text: string): string | undefined {
  return /^[A-Za-z_]\w*$/.test(text) ? text : undefined;
}

function parseReference(text: string): Reference | undefined {
  const match = /^([A-Za-z_]\w*)\s*(?:\[\s*(\d{1,6})\s*\])?$/.exec(text);
  return match ? { name: match[1], index: match[2] ? Number(match[2]) : undefined } : undefined;
}

function spell({ name, index }: Reference): string {
  return index === undefined ? name : `${name}[${index}]`;
}

function tilesOf(element: Element, node: number, tileCount: number): FoundTile[] {
  const described = new Map<number, Element>();
  for (const tile of element.all('Tile|Core')) {
    const number = tile.require('Number', tileCount > 1 ? `a number below ${tileCount}` : '0', below(tileCount));
    if (described.has(number)) throw new Refusal(messages.repeatedName(tile.at, 'tile number', String(number)));
    described.set(number, tile);
  }
  return Array.from({ length: tileCount }, (_, number) => {
    const tile = described.get(number);
    return {
      node,
      number,
      element: tile,
      reference: tile?.read('Reference', 'a name such as tile[0]', parseReference),
    };
  });
}

function inProgramOrder(root: Element, tiles: readonly FoundTile[]): FoundTile[] {
  const arrays = new Set(tiles.flatMap(({ reference }) => (reference?.index === undefined ? [] : reference.name)));
  if (arrays.size > 1)
    throw new Refusal(messages.severalTileArrays(root.all('Declarations')[0]?.at ?? root.at, [...arrays]));
  const seen = new Set<string>();
  for (const { reference, element } of tiles) {
    if (!reference) continue;
    if (seen.has(spell(reference))) throw new Refusal(messages.repeatedName(element?.at, 'tile', spell(reference)));
    if ((reference.index ?? 0) >= tiles.length) {
      throw new Refusal(messages.indexTooHigh(element?.at, spell(reference), tiles.length));
    }
    seen.add(spell(reference));
  }
  const indexed = new Map(tiles.map((tile) => [tile.reference?.index, tile]));
  const others = tiles.filter(({ reference }) => reference?.index === undefined);
  others.sort((a, b) => Number(!a.reference) - Number(!b.reference));
  let taken = 0;
  return tiles.map((_, index) => indexed.get(index) ?? others[taken++]);
}

/** A name given twice to the same port is harmless, and real files do it. */
function namedPorts(tiles: readonly FoundTile[]): NamedPort[] {
  const ports = new Map<string, NamedPort>();
  for (const [tile, { element }] of tiles.entries()) {
    for (const port of element?.all('Port') ?? []) {
      const name = port.require('Name', 'a C identifier', identifier);
      const id = port.require('Location', 'a port such as XS1_PORT_1A', (text) => portId(text.toUpperCase()));
      const earlier = ports.get(name);
      if (earlier && (earlier.id !== id || earlier.tile !== tile)) {
        throw new Refusal(messages.repeatedName(port.at, 'port', name));
      }
      ports.set(name, { name, tile, id });
    }
  }
  return [...ports.values()];
}

export function readTiles(
  root: Element,
  elements: readonly Element[],
  nodes: readonly DescribedNode[],
): Pick<Network, 'tiles' | 'ports'> {
  const found = inProgramOrder(
    root,
    elements.flatMap((element, node) => tilesOf(element, node, nodes[node].tileCount)),
  );
  const array = found.find(({ reference }) => reference?.index !== undefined)?.reference?.name ?? 'tile';
  const tiles = found.map(({ node, number, reference }, index) => ({
    node,
    number,
    reference: spell(reference ?? { name: array, index }),
  }));
  return { tiles, ports: namedPorts(found) };
}
