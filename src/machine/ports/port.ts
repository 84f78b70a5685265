// A port's instructions, and its place in time.
//
// A port lags behind the machine. Whatever touches it first lets it `catchUp` with its clock, and afterwards lets it
// `settle`: show its pins, wake its thread, and set an alarm for the next edge at which anyone could notice it.

import { portName, portWidth } from '../../platform/resources';
import { EventSource, SETC } from '../resource';
import type { Thread } from '../thread';
import type { Tile } from '../tile';
import type { Alarm, Time } from '../time';
import { hex } from '../trap';
import type { ClockBlock } from './clock-block';
import { CONTROL } from './control-words';
import { Pads } from './pads';
import { applySetting, defaultModes } from './settings';
import { Condition, NO_TIME, Shifter } from './shifter';
import type { Net, Wiring } from './wiring';

type Wait = 'input' | 'room' | 'drained';

/** For this many core cycles after an input, `getts` still gives that input's time. */
const TIMESTAMP_GRACE = 16;

export class Port extends EventSource {
  readonly width: number;
  readonly pads: Pads;
  shifter: Shifter;
  modes = defaultModes();
  /** Hears whenever the port may have changed, and makes it act on every edge that changes its pins. */
  observer: (() => void) | undefined = undefined;
  /** The clock edges that the shifter has seen. */
  private edges = 0;
  private waiter: Thread | undefined = undefined;
  private wait: Wait = 'input';
  /** The port whose ready-out this one shows, and the ports that show this one's. */
  private readySource: Port | undefined = undefined;
  private readonly readyPorts = new Set<Port>();
  private shownReady = false;
  /** The blocks that take their clock or their ready-in from this port. */
  private feeds: ClockBlock[] = [];
  /** A sample taken at the very moment of a change gets the level from before it. */
  private level = 0;
  private levelBefore = 0;
  private changedAt: Time = -1;
  private inputAt: Time = -Infinity;
  private inputTimestamp = 0;
  private readonly alarm: Alarm;
  /** A clock output never ends, so it must not keep a deadlocked program running. */
  private readonly clockAlarm: Alarm;

  constructor(
    tile: Tile,
    id: number,
    public clock: ClockBlock,
  ) {
    super(tile, id);
    this.width = portWidth(id);
    this.shifter = new Shifter(this.width);
    this.pads = new Pads(
      tile.machine,
      () => this.catchUp(),
      () => this.settle(),
    );
    this.alarm = tile.machine.alarm(() => this.update());
    this.clockAlarm = tile.machine.alarm(() => this.update(), { passive: true });
  }

  get name(): string {
    return `port ${portName(this.id)}`;
  }

  override describeWait(): string {
    const action = { input: 'to input from', room: 'to output to', drained: 'for the output to finish on' }[this.wait];
    const { condition, comparison } = this.shifter;
    const relation = condition === Condition.Equal ? 'equal' : 'differ from';
    const until = this.wait === 'input' && condition ? ` when its pins ${relation} ${hex(comparison)}` : '';
    return `${action} ${this.name}${until}${this.clock.running ? '' : `, but ${this.clock.name} is not running`}`;
  }

  /** Whether a thread waits for something that a change on a wired pin could bring. */
  get awaitsOutside(): boolean {
    const { source, readySource, awaitsPin } = this.clock;
    if (!this.waiter && !this.armed && !awaitsPin) return false;
    return this.pads.exposed || !!source?.pads.exposed || !!readySource?.pads.exposed;
  }

  wire(wiring: Wiring, bit: number, net: Net): void {
    this.catchUp();
    this.pads.wire(wiring, bit, net);
    this.pads.bus?.nets[bit]?.resolve();
    this.becomeWatched();
  }

  setFeeds(block: ClockBlock, feeds: boolean): void {
    this.catchUp();
    this.settle();
    this.feeds = this.feeds.filter((other) => other !== block).concat(feeds ? block : []);
    this.becomeWatched();
  }

  update(): void {
    this.catchUp();
    this.settle();
  }

  catchUp(): void {
    if (!this.inUse) return;
    const { edges } = this.clock;
    if (edges === this.edges) return;
    const { shifter } = this;
    const elapsed = edges - this.edges;
    this.edges = edges;
    shifter.listening &&= this.listening;
    if (this.clock.source) this.senseBeforeNow();
    shifter.advance(elapsed);
  }

  /** Takes the clock's present state as given, without seeing an edge. */
  resynchronise(): void {
    this.edges = this.clock.edges;
    this.shifter.clockHigh = (this.edges & 1) === 1;
  }

  settle(): void {
    const { shifter, waiter } = this;
    if (this.watched) this.show();
    if (!this.inUse) return;
    if (waiter && this.waiter && this.waitIsOver()) {
      shifter.held ||= this.wait === 'input';
      this.waiter = undefined;
      waiter.wake();
    }
    if (this.enabled) this.poll();
    this.schedule();
    this.observer?.();
  }

  protected ready(): boolean {
    this.catchUp();
    return this.shifter.inputReady;
  }

  protected override watch(): void {
    this.shifter.turning = this.shifter.output;
    this.schedule();
  }

  protected override fired(): void {
    this.shifter.held = true;
    this.inputAt = -Infinity;
  }

  override abandon(): void {
    this.waiter = undefined;
  }

  override setc(word: number): void {
    if (word === SETC.INUSE_ON || word === SETC.INUSE_OFF) return this.switchTo(word === SETC.INUSE_ON);
    if (!this.inUse) return super.setc(word);
    if (word === SETC.COND_NONE && this.shifter.condition === Condition.None) return;
    this.catchUp();
    if (!applySetting(this, word)) super.setc(word);
    this.show();
    this.readySource?.update();
    this.settle();
  }

  override setd(value: number): void {
    this.catchUp();
    this.shifter.comparison = value & this.shifter.mask;
    this.settle();
  }

  override getd(): number {
    return this.shifter.comparison;
  }

  override in(thread: Thread): number | undefined {
    this.catchUp();
    const { shifter } = this;
    if (!shifter.inputReady) {
      shifter.turning = shifter.output;
      this.pause(thread, 'input');
      return undefined;
    }
    if (shifter.overrun && this.inputAt >= 0) {
      this.tile.machine.warnOfResource?.(`${this.name} has overwritten data that was not yet input`, thread);
    }
    shifter.overrun = false;
    this.inputAt = this.tile.machine.now;
    this.inputTimestamp = shifter.timestamp;
    const value = shifter.take();
    this.settle();
    return value;
  }

  override inshr(thread: Thread, register: number): number | undefined {
    const value = this.in(thread);
    const { bits } = this.shifter;
    return value === undefined || bits === 32 ? value : (register >>> bits) | (value << (32 - bits));
  }

  override inpw(thread: Thread, bits: number): number | undefined {
    const samples = this.shiftCount(bits);
    this.catchUp();
    if (!this.shifter.inputReady) this.shifter.limit = samples;
    return this.in(thread);
  }

  override out(thread: Thread, value: number): boolean {
    if (!this.hasRoom(thread)) return false;
    this.shifter.put(value);
    this.settle();
    return true;
  }

  override outshr(thread: Thread, register: number): number | undefined {
    if (!this.out(thread, register)) return undefined;
    return this.shifter.bits === 32 ? 0 : register >>> this.shifter.bits;
  }

  override outpw(thread: Thread, value: number, bits: number): boolean {
    return this.setpsc(thread, bits) && this.out(thread, value);
  }

  override setpsc(thread: Thread, bits: number): boolean {
    const samples = this.shiftCount(bits);
    if (!this.hasRoom(thread)) return false;
    this.shifter.limit = samples;
    this.settle();
    return true;
  }

  override setpt(thread: Thread, time: number): boolean {
    if (!this.hasRoom(thread)) return false;
    const { shifter } = this;
    shifter.time = time & 0xffff;
    shifter.held = shifter.overrun = false;
    if (!shifter.output && shifter.usesReadyOut) shifter.full = shifter.stalled = false;
    if ((shifter.time - shifter.counter - 1) & 0x8000) {
      const message = `${this.name} is given the time ${shifter.time}, but its counter has reached ${shifter.counter}`;
      this.tile.machine.warnOfResource?.(message, thread);
    }
    this.settle();
    return true;
  }

  override clrpt(): void {
    this.catchUp();
    this.shifter.time = NO_TIME;
    this.shifter.held = false;
    this.settle();
  }

  override syncr(thread: Thread): boolean {
    this.catchUp();
    if (this.shifter.drained) return true;
    this.pause(thread, 'drained');
    return false;
  }

  override endin(): number {
    this.catchUp();
    if (!this.shifter.buffered) throw this.illegal('is not buffered, so it has no input to end');
    if (this.shifter.output) throw this.illegal('is doing output, so it has no input to end');
    const bits = this.shifter.endInput();
    this.settle();
    return bits;
  }

  override peek(): number {
    this.readySource?.catchUp();
    this.catchUp();
    this.show();
    return this.pads.level;
  }

  override getts(): number {
    const { machine, corePeriod } = this.tile;
    this.catchUp();
    const { output, held, timestamp } = this.shifter;
    const recent = machine.now - this.inputAt <= TIMESTAMP_GRACE * corePeriod;
    return recent && !output && !held ? this.inputTimestamp : timestamp;
  }

  override setclk(id: number): void {
    const clock = this.tile.ports.clockBlock(id);
    if (!clock) throw this.illegal(`cannot be clocked by ${hex(id)}, which is not a clock block`);
    this.catchUp();
    this.attach(clock);
    this.settle();
  }

  override setrdy(id: number): void {
    const source = this.tile.ports.port(id);
    if (this.width !== 1) throw this.illegal('is not a 1-bit port, so it cannot be a ready signal');
    if (!source) throw this.illegal(`cannot be the ready signal of ${hex(id)}, which is not a port`);
    this.showReadyOf(source);
    this.update();
  }

  override settw(bits: number): void {
    if (bits < this.width || bits > 32 || bits & (bits - 1)) throw this.illegal(`cannot transfer ${bits} bits at a time`);
    if (bits !== this.width && !this.shifter.buffered) throw this.illegal('is not buffered, so it cannot serialise');
    this.catchUp();
    this.shifter.setTransferWidth(bits);
    this.settle();
  }

  /** Changes which of its pins the port has. */
  own(pins: number): void {
    if (pins === this.pads.owned) return;
    this.catchUp();
    this.pads.owned = pins;
    this.show();
    this.settle();
  }

  private get listening(): boolean {
    return this.waiter ? this.wait === 'input' : this.enabled && this.armed;
  }

  /** Whether anything depends on the pins, or on the ready-out signal, as they change. */
  private get watched(): boolean {
    return this.pads.bus !== undefined || this.feeds.length > 0 || this.readyPorts.size > 0 || !!this.observer;
  }

  private becomeWatched(): void {
    this.show();
    this.settle();
  }

  private switchTo(inUse: boolean): void {
    this.catchUp();
    this.inUse = inUse;
    this.resetEvents();
    this.shifter = new Shifter(this.width);
    this.modes = defaultModes();
    this.inputAt = -Infinity;
    this.pads.reset();
    this.showReadyOf(undefined);
    this.attach(this.tile.ports.clockBlocks[0]);
    this.alarm.cancel();
    this.clockAlarm.cancel();
    this.tile.ports.sharePins(this);
    this.show();
    this.settle();
  }

  private attach(clock: ClockBlock): void {
    const index = this.clock.ports.indexOf(this);
    if (index >= 0) this.clock.ports.splice(index, 1);
    if (this.inUse) clock.ports.push(this);
    this.clock = clock;
    this.shifter.counter = 0;
    this.resynchronise();
  }

  private showReadyOf(source: Port | undefined): void {
    this.readySource?.readyPorts.delete(this);
    this.readySource = source;
    source?.catchUp();
    source?.readyPorts.add(this);
    source?.settle();
  }

  private shiftCount(bits: number): number {
    const { buffered, bits: most } = this.shifter;
    if (!buffered) throw this.illegal('is not buffered, so it cannot transfer part of a word');
    if (bits > 0 && bits <= most && bits % this.width === 0) return bits / this.width;
    throw this.illegal(`cannot transfer ${bits} bits: the number must be a multiple of ${this.width}, up to ${most}`);
  }

  private hasRoom(thread: Thread): boolean {
    this.catchUp();
    if (!this.shifter.output || !this.shifter.full) return true;
    this.pause(thread, 'room');
    return false;
  }

  private pause(thread: Thread, wait: Wait): void {
    this.waiter?.wake();
    this.waiter = thread;
    this.wait = wait;
    thread.pause(this);
    this.schedule();
  }

  private waitIsOver(): boolean {
    const { shifter } = this;
    if (this.wait === 'input') return shifter.inputReady;
    return this.wait === 'room' ? !shifter.full || !shifter.output : shifter.drained;
  }

  /** Puts the port's state on its pins, and passes on what changes. */
  private show(): void {
    const { shifter, pads, modes } = this;
    if (modes.role === CONTROL.DATA_PORT) pads.put(shifter.level, shifter.driving);
    else if (modes.role === CONTROL.CLOCK_PORT) pads.put(this.clock.level, true);
    else pads.put(this.readySource?.shifter.readyOut ? 1 : 0, true);
    if (pads.level !== this.level) this.changeLevel(pads.level);
    if (shifter.readyOut === this.shownReady) return;
    this.shownReady = shifter.readyOut;
    for (const port of this.readyPorts) port.update();
  }

  private changeLevel(level: number): void {
    const { now } = this.tile.machine;
    if (now !== this.changedAt) this.levelBefore = this.level;
    this.changedAt = now;
    this.level = level;
    for (const block of this.feeds) block.inputChanged(this, level);
  }

  private get sampledLevel(): number {
    return this.changedAt === this.tile.machine.now ? this.levelBefore : this.level;
  }

  private senseBeforeNow(): void {
    const { shifter } = this;
    if (!shifter.output) shifter.pins = this.changedAt === this.tile.machine.now ? this.levelBefore : shifter.pins;
    shifter.readyPin = this.clock.readySource?.sampledLevel === 1;
  }

  private schedule(): void {
    const { shifter, clock } = this;
    const shown = this.watched;
    shifter.pins = this.pads.undrivenLevel;
    shifter.readyPin = clock.readySource?.level === 1;
    shifter.listening = this.listening;
    shifter.watched = this.pads.bus !== undefined || this.feeds.length > 0 || !!this.observer;
    const noticed = shown || shifter.listening || this.waiter !== undefined;
    const edges = noticed ? shifter.edgesToEvent() : Infinity;
    this.alarm.set(edges === Infinity ? Infinity : clock.timeOf(this.edges + edges));
    const ticking = shown && this.modes.role === CONTROL.CLOCK_PORT;
    this.clockAlarm.set(ticking ? clock.timeOf(this.edges + 1) : Infinity);
  }
}
