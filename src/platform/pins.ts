// Which of a tile's pins each port reaches. Pin n of tile t is called XtDn. Ports of different widths overlap.

import { portName } from './resources';

export interface Pin {
  /** An index into the platform's tiles. */
  readonly tile: number;
  readonly number: number;
}

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Least significant first. The ports that are missing reach the one-time memory, and no pins. */
const pinsByPort: Readonly<Record<string, readonly number[]>> = {
  ...Object.fromEntries(
    [0, 1, 10, 11, 12, 13, 22, 23, 24, 25, 34, 35, 36, 37, 38, 39].map((pin, index) => [
      `1${'ABCDEFGHIJKLMNOP'[index]}`,
      [pin],
    ]),
  ),
  '4A': [2, 3, 8, 9],
  '4B': range(4, 7),
  '4C': [14, 15, 20, 21],
  '4D': range(16, 19),
  '4E': [26, 27, 32, 33],
  '4F': range(28, 31),
  '8A': range(2, 9),
  '8B': range(14, 21),
  '8C': range(26, 33),
  '8D': range(36, 43),
  '16A': [...range(2, 9), ...range(14, 21)],
  '16B': [...range(26, 33), ...range(36, 43)],
  '32A': [...range(49, 58), ...range(61, 70), ...range(2, 9), 14, 15, 20, 21],
};

export function pinsOf(portId: number): readonly number[] {
  return pinsByPort[portName(portId)?.replace('XS1_PORT_', '') ?? ''] ?? [];
}
