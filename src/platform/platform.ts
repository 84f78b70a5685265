// What the tools know of the hardware that a program is built for: its chips, the links between
// them, and the names that the board gives to ports. A platform is plain data, already routed.

export type Family = 'XS1-L' | 'XS1-G';

export interface Platform {
  readonly name: string;
  readonly family: Family;
  /** In the order of the JTAG chain, which is how an executable numbers them. */
  readonly nodes: readonly Node[];
  /** In the order of a program's `tile[]`. */
  readonly tiles: readonly Tile[];
  readonly links: readonly Link[];
  readonly ports: readonly NamedPort[];
  /** Prototypes of the functions that nodes which cannot be programmed offer, without the word `service`. */
  readonly services: readonly string[];
  /** The `tileref` names of such nodes. They are declared, but no route leads to them. */
  readonly peripherals: readonly Peripheral[];
}

/** One switch and its tiles. */
export interface Node {
  readonly tileCount: number;
  readonly oscillatorHz?: number | undefined;
  readonly systemHz: number;
  readonly referenceHz: number;
  /** The value of the switch's node-id register. */
  readonly id: number;
  /** For each bit of a node id, the direction taken by a message whose highest differing bit it is. */
  readonly directions: readonly number[];
}

export interface Tile {
  /** An index into `nodes`, and the tile's number within that node. */
  readonly node: number;
  readonly number: number;
  /** The upper half of the ids of the tile's channel ends. */
  readonly routingId: number;
  /** What the description calls the tile, such as `tile[1]`, `stdcore[1]` or `audio`. */
  readonly reference: string;
}

export interface Link {
  readonly ends: readonly [LinkEnd, LinkEnd];
  readonly wires: 2 | 5;
  /** The gaps between tokens and between symbols, as the link's speed register holds them. */
  readonly delays: readonly [token: number, symbol: number];
}

export interface LinkEnd {
  readonly node: number;
  /** The link's number in its switch: it has registers 0x20 + link and 0x80 + link. */
  readonly link: number;
  /** Absent if no route leaves by this end. */
  readonly direction?: number | undefined;
}

export interface NamedPort {
  readonly name: string;
  /** An index into `tiles`. */
  readonly tile: number;
  readonly id: number;
}

export interface Peripheral {
  readonly name: string;
  readonly routingId: number;
}

export const families = {
  'XS1-L': { jtagId: 0x2633, switchLinks: 8, tileBits: 0, macro: '__XS1_L__' },
  'XS1-G': { jtagId: 0x2731, switchLinks: 16, tileBits: 8, macro: '__XS1_G__' },
} as const;

/** The arrays of routing ids that `platform.h` declares, and that a linker or interpreter must define. */
export function tileSymbols({ tiles, peripherals }: Platform): Map<string, number[]> {
  const ids = tiles.map((tile) => tile.routingId);
  const symbols = new Map([
    ['tile', ids],
    ['stdcore', ids],
  ]);
  for (const { name, routingId } of peripherals) symbols.set(name, [routingId]);
  return symbols;
}
