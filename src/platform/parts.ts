// The XS1 chips, under their first names (XS1-L1A-TQ128) and their later ones (XS1-L8A-64-TQ128-C5).

import { defaultReferenceHz, defaultSystemHz, linkNumber } from './network';
import type { Network } from './network';
import type { Family, Link } from './platform';

export interface Chip {
  readonly family: Family;
  readonly tileCount: number;
  readonly systemHz: number;
  readonly oscillatorHz?: number;
}

/** Each row is the family, the number of tiles, the names of a device, and the packages that it comes in. */
const devices = [
  ['XS1-L', 1, ['L1A', 'L01A', 'L6A-64', 'L8A-64'], ['LQ64', 'TQ48', 'TQ128']],
  ['XS1-L', 1, ['L4A-64'], ['TQ48']],
  ['XS1-L', 2, ['L2A', 'L02A', 'L8A-128', 'L10A-128', 'L12A-128', 'L16A-128'], ['QF124']],
  ['XS1-G', 2, ['G2B', 'G02B'], ['FB144']],
  ['XS1-G', 4, ['G4B', 'G04B'], ['FB144', 'FB512']],
] as const;

/** Every part by name, with and without a grade. In the later names, a grade counts the MIPS of all the tiles. */
export function parts(): Map<string, Chip> {
  const chips = new Map<string, Chip>();
  for (const [family, tileCount, names, packages] of devices) {
    for (const device of names) {
      for (const name of packages.map((outline) => `XS1-${device}-${outline}`)) {
        chips.set(name, { family, tileCount, systemHz: defaultSystemHz });
        for (const speed of family === 'XS1-G' ? [4] : [4, 5]) {
          const grade = device.includes('-') ? speed * tileCount : speed;
          const chip = { family, tileCount, systemHz: speed * 100e6 };
          chips.set(`${name}-C${grade}`, chip).set(`${name}-I${grade}`, chip);
        }
      }
    }
  }
  return chips;
}

/** The four links between the two dies of a two-tile XS1-L. */
function internalLinks(): Link[] {
  const number = (letter: string): number => linkNumber('XS1-L', letter) ?? 0;
  return ['EH', 'FG', 'GF', 'HE'].map(([from, to]) => ({
    ends: [
      { node: 0, link: number(from) },
      { node: 1, link: number(to) },
    ],
    wires: 5,
    delays: [0, 1],
  }));
}

/** A chip on its own. An XS1-L has a node for each tile; the tiles of an XS1-G share one. */
export function chipNetwork(name: string, { family, tileCount, systemHz, oscillatorHz }: Chip): Network {
  const perNode = family === 'XS1-G' ? tileCount : 1;
  const node = { tileCount: perNode, oscillatorHz, systemHz, referenceHz: defaultReferenceHz };
  const nodes = Array.from({ length: tileCount / perNode }, () => node);
  const tiles = Array.from({ length: tileCount }, (_, index) => ({
    node: Math.floor(index / perNode),
    number: index % perNode,
    reference: `tile[${index}]`,
  }));
  const links = nodes.length > 1 ? internalLinks() : [];
  return { name, family, nodes, tiles, links, ports: [], services: [], peripherals: [] };
}
