// All the ports and clock blocks of a tile, and which port has each pin.

import { pinsOf } from '../../platform/pins';
import { portIds, resourceCounts } from '../../platform/resources';
import type { Tile } from '../tile';
import { ClockBlock } from './clock-block';
import { Port } from './port';

export class TilePorts {
  readonly clockBlocks: readonly ClockBlock[];
  /** Narrowest first, which is their order of precedence. */
  readonly all: readonly Port[];

  constructor(tile: Tile) {
    const length = resourceCounts.clockBlocks;
    this.clockBlocks = Array.from({ length }, (_, number) => tile.add(new ClockBlock(tile, number)));
    this.all = portIds().map((id) => tile.add(new Port(tile, id, this.clockBlocks[0])));
  }

  port(id: number): Port | undefined {
    return this.all.find((port) => port.id === id);
  }

  clockBlock(id: number): ClockBlock | undefined {
    return this.clockBlocks.find((block) => block.id === id);
  }

  /** Gives each pin to the narrowest port that is on, after `changed` has been switched on or off. */
  sharePins(changed: Port): void {
    const taken = new Set<number>();
    if (!changed.inUse) changed.own(0);
    for (const port of this.all.filter(({ inUse }) => inUse)) {
      const pins = pinsOf(port.id);
      port.own(pins.reduce((owned, pin, bit) => (taken.has(pin) ? owned & ~(1 << bit) : owned), port.shifter.mask));
      for (const pin of pins) taken.add(pin);
    }
  }

  /** Whether a thread waits for something that could come from outside the chip. */
  awaitsOutside(): boolean {
    return this.clockBlocks.some((block) => block.ports.some((port) => port.awaitsOutside));
  }
}
