// A channel end. It buffers the tokens that arrive, and sends its own straight into the buffer of a chanend on the
// same tile, or through an outlet to the switch. The first token opens a route; END or PAUSE closes it.

import { CONFIGURATION_TYPE, CONTROL, END, PAUSE, type Receiver, type Sender } from './network/endpoint';
import { Outlet } from './network/outlet';
import { EventSource, TYPE } from './resource';
import type { Thread } from './thread';
import type { Tile } from './tile';
import { hex, Trap } from './trap';

const CAPACITY = 8;
const FIRST_HARDWARE_TOKEN = CONTROL | 0xe0;

export class Chanend extends EventSource implements Receiver, Sender {
  /** The network that its routes use. */
  network = 0;
  private destination = 0;
  /** The bytes of the first four tokens and of the rest, the oldest at the top; bit n says that token n is control. */
  private front = 0;
  private back = 0;
  private controls = 0;
  private count = 0;
  /** The holder of the route into this end, and those queued for it. */
  private sender: Sender | undefined = undefined;
  private readonly queued: Sender[] = [];
  /** The far end of the route out of this one, and whether that route is open yet. */
  private target: Receiver | undefined = undefined;
  private open = false;
  private outlet: Outlet | undefined = undefined;
  /** The threads paused here, and how many tokens each needs to take or to give. */
  private reader: Thread | undefined = undefined;
  private wanted = 0;
  private writer: Thread | undefined = undefined;
  private offered = 0;

  constructor(tile: Tile, number: number) {
    super(tile, (number << 8) | TYPE.CHANEND);
  }

  get name(): string {
    return `chanend ${hex(this.id)}`;
  }

  get room(): number {
    return CAPACITY - this.count;
  }

  override describeWait(thread: Thread): string {
    if (thread === this.reader) return `to input from ${this.name}${this.peerNote()}`;
    const blockage = this.target === this.outlet ? this.outlet?.blockage() : undefined;
    const reason = blockage ?? (this.open ? 'the channel is full' : 'another route holds the destination');
    return `to output to ${this.name}${this.peerNote()}: ${reason}`;
  }

  override reset(): void {
    this.destination = this.network = 0;
    this.resetEvents();
  }

  override freer(): void {
    if (this.count) throw this.illegal(`is freed with ${this.count} unread token${this.count > 1 ? 's' : ''}`);
    if (this.target || this.sender) throw this.illegal('is freed while a route is open: an END token is missing');
    this.resetEvents();
    this.inUse = false;
  }

  override setd(destination: number): void {
    const type = destination & 0xff;
    if (type !== TYPE.CHANEND && type !== CONFIGURATION_TYPE)
      throw this.illegal(`cannot send to ${hex(destination)}, which is not a chanend`);
    if (this.target) throw this.illegal('is given a new destination while its route is open');
    this.destination = destination;
  }

  override getd(): number {
    return this.destination;
  }

  override abandon(thread: Thread): void {
    if (this.reader === thread) this.reader = undefined;
    if (this.writer === thread) this.writer = undefined;
  }

  isLocal(): boolean {
    return (this.destination & 0xff) === TYPE.CHANEND && this.destination >>> 16 === this.tile.routingId;
  }

  override in(thread: Thread): number | undefined {
    const position = this.testwct(thread);
    if (position === undefined) return undefined;
    if (position !== 0) throw this.unexpected(CONTROL | ((this.front >> (32 - 8 * position)) & 0xff), 'a word of data');
    const word = this.front;
    this.front = this.back;
    this.back = 0;
    this.taken(4);
    return word;
  }

  /** `int` if `control` is 0, `inct` if it is CONTROL. */
  inToken(thread: Thread, control: number): number | undefined {
    if (this.count === 0) return this.awaitTokens(thread, 1);
    const token = this.first;
    if ((token & CONTROL) !== control) throw this.unexpected(token, control ? 'a control token' : 'data');
    this.takeToken();
    return token & 0xff;
  }

  chkct(thread: Thread, value: number): number | undefined {
    if (this.count === 0) return this.awaitTokens(thread, 1);
    const token = this.first;
    if (token !== CONTROL + value) throw this.unexpected(token, describeToken(CONTROL | (value & 0xff)));
    this.takeToken();
    return 0;
  }

  testct(thread: Thread): number | undefined {
    return this.count === 0 ? this.awaitTokens(thread, 1) : this.controls & 1;
  }

  testwct(thread: Thread): number | undefined {
    const controls = this.controls & 15;
    if (controls !== 0) return 32 - Math.clz32(controls & -controls);
    return this.count < 4 ? this.awaitTokens(thread, 4) : 0;
  }

  override out(thread: Thread, word: number): boolean {
    const target = this.reserve(thread, 4);
    target?.receiveWord(word);
    return target !== undefined;
  }

  outToken(thread: Thread, token: number): boolean {
    if (token >= FIRST_HARDWARE_TOKEN) {
      throw new Trap('LINK_ERROR', this.id, `${describeToken(token)} belongs to the hardware and cannot be output`);
    }
    const target = this.reserve(thread, token === PAUSE && this.isLocal() ? 0 : 1);
    if (target === undefined) return false;
    if (token === END || token === PAUSE) {
      this.target = undefined;
      this.open = false;
    }
    target.receive(token);
    return true;
  }

  claim(sender: Sender): boolean {
    this.sender ??= sender;
    if (this.sender === sender) return true;
    if (!this.queued.includes(sender)) this.queued.push(sender);
    return false;
  }

  receive(token: number): void {
    if (token !== PAUSE) {
      const position = this.count++;
      const byte = (token & 0xff) << (24 - 8 * (position & 3));
      if (position < 4) this.front |= byte;
      else this.back |= byte;
      this.controls |= (token >> 8) << position;
      this.arrived(token >= CONTROL);
    }
    if (token !== END && token !== PAUSE) return;
    this.sender = this.queued.length === 0 ? undefined : this.queued.shift();
    this.sender?.proceed();
  }

  receiveWord(word: number): void {
    const bits = 8 * this.count;
    if (bits < 32) this.front |= word >>> bits;
    if (bits > 0) this.back |= word << (32 - bits);
    this.count += 4;
    this.arrived(false);
  }

  proceed(): void {
    const { writer, target } = this;
    if (writer === undefined || target === undefined || target.room < this.offered) return;
    this.writer = undefined;
    writer.wake();
  }

  protected ready(): boolean {
    return this.count > 0;
  }

  private get first(): number {
    return ((this.controls & 1) << 8) | (this.front >>> 24);
  }

  private takeToken(): void {
    this.front = (this.front << 8) | (this.back >>> 24);
    this.back <<= 8;
    this.taken(1);
  }

  private taken(count: number): void {
    this.controls >>= count;
    this.count -= count;
    this.sender?.proceed();
  }

  private arrived(control: boolean): void {
    const { reader } = this;
    if (reader !== undefined && (control || this.count >= this.wanted)) {
      this.reader = undefined;
      reader.wake();
    }
    if (this.enabled) this.poll();
  }

  private awaitTokens(thread: Thread, wanted: number): undefined {
    this.reader = thread;
    this.wanted = wanted;
    thread.pause(this);
    return undefined;
  }

  /** The far end of the route, once the route is open and has room for `tokens`. Until then the thread pauses. */
  private reserve(thread: Thread, tokens: number): Receiver | undefined {
    const target = (this.target ??= this.route());
    this.open ||= target.claim(this);
    if (this.open && target.room >= tokens) return target;
    this.writer = thread;
    this.offered = tokens;
    thread.pause(this);
    return undefined;
  }

  private route(): Receiver {
    const { destination, tile } = this;
    if (destination === 0) throw new Trap('LINK_ERROR', this.id, `${this.name} has no destination to output to`);
    if (this.isLocal()) return tile.receiver(destination);
    this.outlet ??= new Outlet(tile.machine, tile.machine.network.switchOf(tile), tile);
    return this.outlet.address(destination, this.network);
  }

  private peerNote(): string {
    return this.destination ? ` (connected to ${hex(this.destination)})` : '';
  }

  private unexpected(token: number, expected: string): Trap {
    const found = describeToken(token);
    return this.illegal(`received ${found} where ${expected} was expected: the two ends of the channel disagree`);
  }
}

function describeToken(token: number): string {
  if (token < CONTROL) return 'data';
  return token === END ? 'an END token' : `control token ${hex(token & 0xff)}`;
}
