// What every XS1 tile has: its memory, how many of each resource, and the names and ids of its ports.

export const ramBase = 0x10000;
export const ramSize = 0x10000;

export const resourceCounts = {
  threads: 8,
  timers: 10,
  chanends: 32,
  synchronisers: 7,
  locks: 4,
  clockBlocks: 6,
  /** Links between a tile and its switch, which bound the routes open to other tiles. */
  switchLinks: 4,
} as const;

/** For each width, the ports' letters in the order of their numbers. */
const portLetters: Readonly<Record<number, string>> = {
  1: 'BCADFGEHJKILMNOP',
  4: 'ABCDEF',
  8: 'ABCD',
  16: 'ABCD',
  32: 'AB',
};

export function portWidth(id: number): number {
  return id >>> 16;
}

/** The id of a port named like `XS1_PORT_1A` or `1A`. */
export function portId(name: string): number | undefined {
  const match = /^(?:XS1_PORT_)?(1|4|8|16|32)([A-P])$/.exec(name);
  if (!match) return undefined;
  const number = portLetters[Number(match[1])].indexOf(match[2]);
  return number < 0 ? undefined : (Number(match[1]) << 16) | (number << 8);
}

/** The name in `xs1.h` of the port with this id, if there is one. */
export function portName(id: number): string | undefined {
  const letter = (id & 0xff) === 0 ? portLetters[portWidth(id)]?.[(id >> 8) & 0xff] : undefined;
  return letter && `XS1_PORT_${portWidth(id)}${letter}`;
}

/** Every port, narrowest first and then by letter. */
export function portIds(): number[] {
  return Object.entries(portLetters).flatMap(([width, letters]) =>
    [...letters].sort().map((letter) => (Number(width) << 16) | (letters.indexOf(letter) << 8)),
  );
}
