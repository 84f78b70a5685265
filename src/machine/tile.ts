// One processor: its memory, its threads, and the table that finds a resource by its id.

import type { Machine } from './machine';
import type { Resource } from './resource';
import { Schedule } from './schedule';
import { Thread } from './thread';
import type { Time } from './time';
import { hex, Trap } from './trap';

export interface TileConfig {
  /** The name that programs and options use: "tile[0]". */
  readonly name: string;
  readonly coreMhz: number;
  readonly referenceMhz: number;
}

/** Ports of different widths share numbers, and are told apart by the width in bits 23..16. */
function tableIndex(id: number): number {
  const type = id & 0xff;
  return ((type === 0 ? 8 + Math.clz32(id & 0xff0000) - 10 : type) << 8) | ((id >> 8) & 0xff);
}

export class Tile {
  readonly name: string;
  readonly corePeriod: Time;
  /** The reference clock rises at every multiple of this, and timers count up then. */
  readonly referencePeriod: Time;
  readonly threads: Thread[] = [];
  readonly schedule: Schedule;
  private readonly table = new Array<Resource | undefined>(14 << 8).fill(undefined);

  constructor(
    readonly machine: Machine,
    /** The position in `tile[]`. */
    readonly index: number,
    config: TileConfig,
  ) {
    this.name = config.name;
    this.corePeriod = 1000 / config.coreMhz;
    this.referencePeriod = 1000 / config.referenceMhz;
    this.schedule = new Schedule(machine, this.threads, this.corePeriod);
    for (let number = 0; number < 8; number++) this.threads.push(this.add(new Thread(this, number)));
  }

  /** Makes a resource reachable by its id. */
  add<Kind extends Resource>(resource: Kind): Kind {
    this.table[tableIndex(resource.id)] = resource;
    return resource;
  }

  /** The resource with this id, in use or not. A chanend is found whatever tile its id names. */
  find(id: number): Resource | undefined {
    const resource = this.table[tableIndex(id)];
    return resource !== undefined && (resource.id === id || (id & 0xff) === 2) ? resource : undefined;
  }

  /** The resource that an instruction of `thread` names. Only `setc` may name one that is `unused`. */
  use(id: number, thread: Thread, unused = false): Resource {
    const resource = this.find(id);
    if (resource === undefined) throw new Trap('ILLEGAL_RESOURCE', id, `${hex(id)} is not a resource`);
    if (!resource.inUse && !unused) throw resource.illegal('is not in use');
    if (resource.owner !== thread) resource.changeOwner(thread);
    return resource;
  }
}
