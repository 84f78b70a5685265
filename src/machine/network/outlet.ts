// The way from one sender into the network. It holds the tokens that are under way, in order, and for each message
// claims the links along the route one by one, then the receiver, and keeps them all until END or PAUSE has passed.

import type { Machine } from '../machine';
import type { Tile } from '../tile';
import { type Alarm, latest, type Time } from '../time';
import { CONTROL, END, PAUSE, type Receiver, type Sender } from './endpoint';
import type { Route } from './network';
import type { Switch } from './switch';

/** The tokens that a path holds besides the receiver's own buffer. */
const CAPACITY = 16;
const HEADER_TOKENS = 3;
const UNROUTED = -1;

/** A token, or a word of four. An outlet uses its parcels again and again. */
class Parcel {
  value = 0;
  tokens = 1;
  sent: Time = Infinity;
  destination = 0;
  network = 0;
}

export class Outlet implements Receiver, Sender {
  room = CAPACITY;
  /** A ring, in which `count` parcels from `first` on are under way. */
  private readonly parcels = Array.from({ length: CAPACITY }, () => new Parcel());
  private first = 0;
  private count = 0;
  private sender: Sender | undefined = undefined;
  private destination = 0;
  private network = 0;
  /** The route of the first parcel's message, or of the last message: most go the same way as the one before. */
  private route: Route | undefined = undefined;
  /** How many of the route's gates it holds, or UNROUTED between messages; and the receiver once it holds that too. */
  private held = UNROUTED;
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
    if (this.count > 0 && this.alarm.time === Infinity) this.alarm.set(this.machine.now);
  }

  /** Why nothing moves, if the route is not open. */
  blockage(): string | undefined {
    if (!this.route || this.held === UNROUTED || this.receiver) return undefined;
    const { gates } = this.route;
    return this.held < gates.length
      ? `${gates[this.held].name} are all held by open routes`
      : 'another route holds the destination';
  }

  private accept(value: number, tokens: 1 | 4): void {
    const { machine } = this;
    const parcel = this.vacantParcel();
    parcel.value = value;
    parcel.tokens = tokens;
    parcel.sent = machine.now;
    parcel.destination = this.destination;
    parcel.network = this.network;
    this.room -= tokens;
    if (tokens === 1 && value >= CONTROL) machine.network.controlTokens++;
    else machine.network.dataTokens += tokens;
    if (++this.count === 1) this.alarm.set(this.arrivalOf(parcel));
  }

  /** The ring grows only for the replies of a switch, which do not wait for room. */
  private vacantParcel(): Parcel {
    const { parcels, count } = this;
    if (count === parcels.length) parcels.splice(this.first++, 0, new Parcel());
    const index = this.first + count;
    return parcels[index < parcels.length ? index : index - parcels.length];
  }

  /** When the first parcel reaches the receiver: never, until the route is open. */
  private arrivalOf(parcel: Parcel): Time {
    if (this.receiver === undefined && !this.connect(parcel)) return Infinity;
    const { tokenTime, latency } = this.route as Route;
    return latest(this.clear, parcel.sent) + parcel.tokens * tokenTime + latency;
  }

  private advance(): void {
    const { parcels, machine } = this;
    while (this.count > 0) {
      const parcel = parcels[this.first];
      const arrival = this.arrivalOf(parcel);
      if (arrival > machine.now) return this.alarm.set(arrival);
      const { value, tokens } = parcel;
      const receiver = this.receiver as Receiver;
      const closes = tokens === 1 && (value === END || value === PAUSE);
      if (receiver.room < tokens && !(closes && value === PAUSE)) return;
      if (++this.first === parcels.length) this.first = 0;
      this.count--;
      this.room += tokens;
      this.clear = machine.now - (this.route as Route).latency;
      if (tokens === 4) receiver.receiveWord(value);
      else receiver.receive(value);
      if (closes) this.disconnect();
      this.sender?.proceed();
    }
  }

  private connect({ destination, network }: Parcel): boolean {
    const { machine } = this;
    if (this.held === UNROUTED) {
      const { route } = this;
      const same = route !== undefined && route.destination === destination && route.network === network;
      if (!same || route.revision !== machine.network.revision)
        this.route = machine.network.route(this.origin, this.tile, destination, network);
      this.held = 0;
    }
    const route = this.route as Route;
    for (const { gates } = route; this.held < gates.length; this.held++)
      if (!gates[this.held].claim(this)) return false;
    const receiver = route.tile === undefined ? route.receiver : route.tile.receiver(route.destination);
    if (!receiver.claim(this)) return false;
    this.clear = machine.now + HEADER_TOKENS * route.tokenTime;
    this.receiver = receiver;
    return true;
  }

  private disconnect(): void {
    const { gates } = this.route as Route;
    this.receiver = undefined;
    this.held = UNROUTED;
    for (let index = 0; index < gates.length; index++) gates[index].release();
  }
}
