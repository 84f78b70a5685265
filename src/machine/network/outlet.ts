// The way from one sender into the network. It holds the tokens that are under way, in order, and for each message
// claims the links along the route one by one, then the receiver, and keeps them all until END or PAUSE has passed.

import type { Machine } from '../machine';
import type { Tile } from '../tile';
import type { Alarm, Time } from '../time';
import { CONTROL, END, PAUSE, type Receiver, type Sender } from './endpoint';
import type { Route } from './network';
import type { Switch } from './switch';

/** The tokens that a path holds besides the receiver's own buffer. */
const CAPACITY = 16;
const HEADER_TOKENS = 3;

/** A token, or a word of four. */
interface Parcel {
  readonly value: number;
  readonly tokens: 1 | 4;
  readonly sent: Time;
  readonly destination: number;
  readonly network: number;
}

export class Outlet implements Receiver, Sender {
  room = CAPACITY;
  private readonly parcels: Parcel[] = [];
  private sender: Sender | undefined = undefined;
  private destination = 0;
  private network = 0;
  private route: Route | undefined = undefined;
  /** Most messages go the same way as the one before. */
  private latest: { destination: number; network: number; revision: number; route: Route } | undefined = undefined;
  /** How many of the route's gates it holds, and the receiver once it holds that too. */
  private held = 0;
  private receiver: Receiver | undefined = undefined;
  /** When the route has carried everything given to it so far. */
  private clear: Time = 0;
  private readonly alarm: Alarm;

  /** Without a tile, it carries the replies of the switch itself. */
  constructor(
    private readonly machine: Machine,
    private readonly origin: Switch,
    private readonly tile: Tile | undefined,
  ) {
    this.alarm = machine.alarm(() => this.advance());
  }

  /** Says where the next message goes. */
  address(destination: number, network: number): this {
    this.destination = destination;
    this.network = network;
    return this;
  }

  claim(sender: Sender): boolean {
    this.sender = sender;
    return true;
  }

  receive(token: number): void {
    this.accept(token, 1);
  }

  receiveWord(word: number): void {
    this.accept(word, 4);
  }

  proceed(): void {
    if (this.parcels.length && this.alarm.time === Infinity) this.alarm.set(this.machine.now);
  }

  /** Why nothing moves, if the route is not open. */
  blockage(): string | undefined {
    if (!this.route || this.receiver) return undefined;
    const { gates } = this.route;
    return this.held < gates.length
      ? `${gates[this.held].name} are all held by open routes`
      : 'another route holds the destination';
  }

  private accept(value: number, tokens: 1 | 4): void {
    const { machine, destination, network } = this;
    this.parcels.push({ value, tokens, sent: machine.now, destination, network });
    this.room -= tokens;
    if (tokens === 1 && value >= CONTROL) machine.network.controlTokens++;
    else machine.network.dataTokens += tokens;
    if (this.parcels.length === 1) this.advance();
  }

  private advance(): void {
    const { parcels, machine } = this;
    while (parcels.length) {
      const { value, tokens, sent, destination, network } = parcels[0];
      const route = (this.route ??= this.findRoute(destination, network));
      const receiver = this.receiver ?? this.connect(route);
      if (!receiver) return;
      const carried = Math.max(this.clear, sent) + tokens * route.tokenTime;
      if (carried + route.latency > machine.now) return this.alarm.set(carried + route.latency);
      const closes = tokens === 1 && (value === END || value === PAUSE);
      if (receiver.room < tokens && !(closes && value === PAUSE)) return;
      parcels.shift();
      this.room += tokens;
      this.clear = machine.now - route.latency;
      if (tokens === 4) receiver.receiveWord(value);
      else receiver.receive(value);
      if (closes) this.disconnect(route);
      this.sender?.proceed();
    }
  }

  private findRoute(destination: number, network: number): Route {
    const { latest } = this;
    const { revision } = this.machine.network;
    if (latest?.destination === destination && latest.network === network && latest.revision === revision) return latest.route;
    const route = this.machine.network.route(this.origin, this.tile, destination, network);
    this.latest = { destination, network, revision, route };
    return route;
  }

  private connect(route: Route): Receiver | undefined {
    for (; this.held < route.gates.length; this.held++) if (!route.gates[this.held].claim(this)) return undefined;
    const receiver = route.receiver();
    if (!receiver.claim(this)) return undefined;
    this.clear = this.machine.now + HEADER_TOKENS * route.tokenTime;
    return (this.receiver = receiver);
  }

  private disconnect({ gates }: Route): void {
    this.route = this.receiver = undefined;
    this.held = 0;
    for (const gate of gates) gate.release(this);
  }
}
