// One processor: its memory, its threads, and the table that finds a resource by its id.

import { DIVIDE_CYCLES } from '../isa/timing';
import { resourceCounts } from '../platform/resources';
import { Chanend } from './chanend';
import { Lock } from './lock';
import type { Machine } from './machine';
import { Memory } from './memory';
import { nowhere, type Receiver } from './network/endpoint';
import { TilePorts } from './ports/tile-ports';
import { ProcessorState } from './processor-state';
import { type Resource, TYPE } from './resource';
import { Schedule } from './schedule';
import { Synchroniser } from './synchroniser';
import { Thread } from './thread';
import type { Time } from './time';
import { Timer } from './timer';
import { hex, Trap } from './trap';

/** Ports of different widths share numbers, and are told apart by the width in bits 23..16. */
function tableIndex(id: number): number {
  const type = id & 0xff;
  return ((type === TYPE.PORT ? Math.clz32(id & 0xff0000) - 2 : type) << 5) | ((id >> 8) & 31);
}

export class Tile {
  /** What programs and options call it: "tile[0]". */
  readonly name: string;
  readonly corePeriod: Time;
  /** The reference clock rises at every multiple of this, and timers count up then. */
  readonly referencePeriod: Time;
  /** The upper half of its chanends' ids. The switch sets it. */
  routingId = 0;
  /** Whether it has been started and has not yet made the `done` call. */
  busy = false;
  /** Set by a probe before the run. The simulator then runs in lockstep, and calls it after every issue. */
  issueWatcher: ((thread: Thread, address: number, instruction: string) => void) | undefined = undefined;
  readonly memory = new Memory();
  readonly state = new ProcessorState();
  readonly schedule: Schedule;
  readonly threads: Thread[] = [];
  readonly chanends: readonly Chanend[];
  readonly ports: TilePorts;
  /** What `getr` hands out, by type. */
  private readonly pools: readonly (readonly Resource[])[];
  private readonly table = new Array<Resource | undefined>(16 << 5).fill(undefined);
  /** The round in which the divider next is free. */
  private dividerFree = 0;

  constructor(
    readonly machine: Machine,
    /** The position in `tile[]`. */
    readonly index: number,
  ) {
    const { reference, node } = machine.platform.tiles[index];
    const { systemHz, referenceHz } = machine.platform.nodes[node];
    this.name = reference;
    this.corePeriod = 1e9 / systemHz;
    this.referencePeriod = 1e9 / referenceHz;
    this.schedule = new Schedule(machine, this.threads, this.corePeriod);
    const pool = <Kind extends Resource>(length: number, Class: new (tile: Tile, number: number) => Kind): Kind[] =>
      Array.from({ length }, (_, number) => this.add(new Class(this, number)));
    this.threads.push(...pool(resourceCounts.threads, Thread));
    this.chanends = pool(resourceCounts.chanends, Chanend);
    const synchronisers = pool(resourceCounts.synchronisers, Synchroniser);
    const [timers, locks] = [pool(resourceCounts.timers, Timer), pool(resourceCounts.locks, Lock)];
    this.ports = new TilePorts(this);
    this.pools = [[], timers, this.chanends, synchronisers, this.threads, locks];
  }

  /** Makes a resource reachable by its id. */
  add<Kind extends Resource>(resource: Kind): Kind {
    this.table[tableIndex(resource.id)] = resource;
    return resource;
  }

  /** The resource with this id, in use or not. A chanend is found whatever tile its id names. */
  find(id: number): Resource | undefined {
    const resource = this.table[tableIndex(id)];
    return resource !== undefined && (resource.id === id || (id & 0xe0ff) === TYPE.CHANEND) ? resource : undefined;
  }

  /** The resource that an instruction of `thread` names. Only `setc` may name one that is `unused`. */
  use(id: number, thread: Thread, unused = false): Resource {
    const resource = this.find(id);
    if (resource === undefined || !(resource.inUse || unused))
      throw resource?.illegal('is not in use') ?? noResource(id);
    if (resource.owner !== thread) resource.changeOwner(thread);
    return resource;
  }

  /** The lowest free resource of a type, now in use. */
  allocate(type: number, owner: Thread): Resource | undefined {
    const resource = this.pools[type]?.find(({ inUse }) => !inUse);
    if (!resource) return undefined;
    resource.inUse = true;
    resource.changeOwner(owner);
    resource.reset();
    return resource;
  }

  /** The chanend that a destination on this tile names. Tokens for one that is not allocated are dropped. */
  receiver(destination: number): Receiver {
    const number = (destination >> 8) & 0xff;
    return number < this.chanends.length && this.chanends[number].inUse ? this.chanends[number] : nowhere;
  }

  /** Queues a division that issues in `round` for the one divider. Gives the round of the thread's next instruction. */
  divide(round: number): number {
    return (this.dividerFree = Math.max(round, this.dividerFree) + DIVIDE_CYCLES);
  }
}

function noResource(id: number): Trap {
  const cause =
    id === 0 ? 'use of a null resource, or of one that could not be allocated' : `${hex(id)} is not a resource`;
  return new Trap('ILLEGAL_RESOURCE', id, cause);
}
