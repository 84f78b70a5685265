// Follows the pins of the ports that a program has switched on, for traces and diagrams.

import type { Port } from '../machine/ports/port';
import type { Bus } from '../machine/ports/bus';
import type { Tile } from '../machine/tile';
import { pinsOf } from '../platform/pins';

/** One character for each pin, most significant first: 0, 1, z if it floats, or x if it is driven both ways. */
export type Levels = string;

export function levelsOf({ level, floating, contested }: Bus, width: number): Levels {
  if ((floating | contested) === 0) return (level >>> 0).toString(2).padStart(width, '0');
  let levels = '';
  for (let bit = width - 1; bit >= 0; bit--) {
    levels += (contested >> bit) & 1 ? 'x' : (floating >> bit) & 1 ? 'z' : (level >> bit) & 1;
  }
  return levels;
}

/** Calls `follow` when a port is first switched on. What that returns hears the levels then, and at each change. */
export function watchPorts(tile: Tile, follow: (port: Port) => (levels: Levels) => void): void {
  for (const port of tile.ports.all) {
    const pins = pinsOf(port.id).map((number) => ({ tile: tile.index, number }));
    if (!pins.length) continue;
    const firstUse = (): void => {
      if (!port.inUse) return;
      port.observers.splice(port.observers.indexOf(firstUse), 1, () => {});
      const listener = follow(port);
      const bus: Bus = tile.machine.wiring.connect(pins, 'watches', () => listener(levelsOf(bus, port.width)));
      listener(levelsOf(bus, port.width));
    };
    port.observers.push(firstUse);
  }
}
