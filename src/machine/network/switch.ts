// One node's switch: its registers, and the link that they choose for a message (XS1-L system specification 3.3, 9.3).

import { families } from '../../platform/platform';
import { resourceCounts } from '../../platform/resources';
import type { Machine } from '../machine';
import type { Tile } from '../tile';
import type { Time } from '../time';
import { ConfigurationPort, type Registers, tileRegisters } from './configuration';
import { Gate, nowhere, type Receiver } from './endpoint';
import { Outlet } from './outlet';

const NODE_CONFIGURATION = 0x4;
const NODE_ID = 0x5;
const DIRECTIONS = 0xc;
const LINK_DIRECTION = 0x20;
const LINK_SPEED = 0x80;

const ENABLED = 1 << 31;
const FIVE_WIRES = 1 << 30;
const CREDITS = 3 << 25;
/** Reset and HELLO are actions, and the three bits above them are status. */
const NOT_STORED = 0x1f << 23;
const RESET_SPEED = (399 << 11) | 398;
const LOCKED = 1 << 31;

/** The second byte of a configuration destination. */
const TILE_REGISTERS = 0xc2;
const SWITCH_REGISTERS = 0xc3;

interface LinkEnd {
  readonly owner: Switch;
  readonly link: number;
}

interface Hop {
  readonly gate: Gate;
  readonly to: Switch;
  readonly tokenTime: Time;
}

export class Switch implements Registers {
  readonly period: Time;
  private readonly tiles: readonly Tile[];
  private readonly tileBits: number;
  private readonly values: Map<number, number>;
  private readonly peers = new Map<number, LinkEnd>();
  /** By network and direction: the links that share both are interchangeable. */
  private readonly gates = new Map<number, Gate>();
  private readonly ports = new Map<number, ConfigurationPort>();

  constructor(
    private readonly machine: Machine,
    private readonly index: number,
  ) {
    const { nodes, tiles, family } = machine.platform;
    const { systemHz, referenceHz } = nodes[index];
    const { switchLinks, tileBits } = families[family];
    this.period = 1e9 / systemHz;
    this.tileBits = tileBits;
    this.tiles = machine.tiles.filter((tile) => tiles[tile.index].node === index);
    this.values = new Map([
      [0x0, 1],
      [0x1, resourceCounts.switchLinks | (this.tiles.length << 8) | (switchLinks << 16)],
      [0x8, Math.round(systemHz / referenceHz) - 1],
    ]);
    for (const register of [NODE_CONFIGURATION, NODE_ID, 0x6, 0x7, DIRECTIONS, DIRECTIONS + 1, 0x10, 0x1f]) {
      this.values.set(register, 0);
    }
    for (let link = 0; link < switchLinks; link++) {
      this.values
        .set(LINK_DIRECTION + link, 0)
        .set(LINK_SPEED + link, RESET_SPEED)
        .set(0xa0 + link, 0);
    }
    for (let link = 0; link < resourceCounts.switchLinks * this.tiles.length; link++) this.values.set(0x40 + link, 0);
    // An XS1-G has no table to set: each bit of an id is its own direction.
    if (family === 'XS1-G') this.values.set(DIRECTIONS, 0x76543210);
    this.renumber(0);
  }

  wire(link: number, peer: LinkEnd): void {
    this.peers.set(link, peer);
  }

  configure(): void {
    const { nodes, links } = this.machine.platform;
    const { id, directions } = nodes[this.index];
    this.write(NODE_ID, id);
    directions.forEach((direction, bit) => {
      const register = DIRECTIONS + (bit >> 3);
      const shift = 4 * (bit & 7);
      this.write(register, (this.stored(register) & ~(15 << shift)) | (direction << shift));
    });
    for (const { ends, wires, delays } of links) {
      for (const { link, direction = 15 } of ends.filter(({ node }) => node === this.index)) {
        this.write(LINK_DIRECTION + link, direction << 8);
        this.write(LINK_SPEED + link, ENABLED | (wires === 5 ? FIVE_WIRES : 0) | (delays[1] << 11) | delays[0]);
      }
    }
  }

  read(register: number): number | undefined {
    const value = this.values.get(register);
    return value !== undefined && this.isUp(register - LINK_SPEED) ? value | CREDITS : value;
  }

  write(register: number, value: number): boolean {
    if (!this.values.has(register) || register < NODE_CONFIGURATION) return false;
    if (this.stored(NODE_CONFIGURATION) & LOCKED) return false;
    if (register === NODE_ID) value &= 0xffff >> this.tileBits;
    if ((register & ~0xf) === LINK_SPEED) value &= ~NOT_STORED;
    this.values.set(register, value);
    this.machine.network.revision++;
    if (register === NODE_ID) this.renumber(value);
    return true;
  }

  /** Whether a message for this routing id ends its journey here. */
  serves(routingId: number): boolean {
    return routingId >> this.tileBits === this.stored(NODE_ID) || this.tileAt(routingId) !== undefined;
  }

  tileAt(routingId: number): Tile | undefined {
    return this.tiles.find((tile) => tile.routingId === routingId);
  }

  /** The highest bit in which the ids differ chooses a direction, and any link with that direction will do. */
  hopTowards(routingId: number, network: number): Hop | undefined {
    const bit = 31 - Math.clz32((routingId >> this.tileBits) ^ this.stored(NODE_ID));
    const direction = (this.stored(DIRECTIONS + (bit >> 3)) >> (4 * (bit & 7))) & 15;
    const key = (direction << 8) | (network << 4);
    const usable = [...this.peers].filter(
      ([link]) => (this.stored(LINK_DIRECTION + link) & 0xf30) === key && this.isUp(link),
    );
    if (!usable.length) return undefined;
    const [link, { owner }] = usable[0];
    const gate = this.gates.get(key) ?? new Gate(`the links from node ${this.index} to node ${owner.index}`, 0);
    this.gates.set(key, gate);
    gate.capacity = usable.length;
    const speed = this.stored(LINK_SPEED + link);
    const cycles = (speed & FIVE_WIRES ? 3 : 9) * (((speed >> 11) & 0x7ff) + 1) + (speed & 0x7ff) + 2;
    return { gate, to: owner, tokenTime: cycles * this.period };
  }

  configurationPort(destination: number): Receiver {
    const kind = (destination >> 8) & 0xff;
    const tile = kind === TILE_REGISTERS ? this.tileAt(destination >>> 16) : undefined;
    if (!tile && kind !== SWITCH_REGISTERS) return nowhere;
    const key = tile?.index ?? -1;
    const port =
      this.ports.get(key) ??
      new ConfigurationPort(tile ? tileRegisters(tile) : this, new Outlet(this.machine, this, undefined));
    this.ports.set(key, port);
    return port;
  }

  private stored(register: number): number {
    return this.values.get(register) ?? 0;
  }

  /** Whether a link is wired, and enabled at both ends. */
  private isUp(link: number): boolean {
    const peer = this.peers.get(link);
    return !!peer && (this.stored(LINK_SPEED + link) & peer.owner.stored(LINK_SPEED + peer.link) & ENABLED) !== 0;
  }

  private renumber(id: number): void {
    for (const tile of this.tiles) {
      tile.routingId = (id << this.tileBits) + this.machine.platform.tiles[tile.index].number;
      for (const chanend of tile.chanends) chanend.id = (tile.routingId << 16) | (chanend.id & 0xffff);
    }
  }
}
