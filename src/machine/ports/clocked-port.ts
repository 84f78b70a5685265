// A port's place in time.
//
// A port lags behind the machine. Whatever touches it first lets it `catchUp` with its clock, and afterwards lets it
// `settle`: show its pins, wake its thread, and set an alarm for the next edge at which anyone could notice it.

import { portName, portWidth } from '../../platform/resources';
import { EventSource } from '../resource';
import type { Thread } from '../thread';
import type { Tile } from '../tile';
import type { Alarm, Time } from '../time';
import { hex } from '../trap';
import type { Net } from './bus';
import type { ClockBlock } from './clock-block';
import { CONTROL } from './control-words';
import { Forecast } from './forecast';
import { Pads } from './pads';
import { defaultModes } from './settings';
import { Condition, NEVER, Shifter } from './shifter';

type Wait = 'input' | 'room' | 'drained';

export abstract class ClockedPort extends EventSource {
  readonly width: number;
  readonly pads: Pads;
  shifter: Shifter;
  modes = defaultModes();
  /** They hear whenever the port has settled. */
  readonly observers: (() => void)[] = [];
  /** The blocks that take their clock or their ready-in from this port. */
  feeds: readonly ClockBlock[] = [];
  /** The open forecast of what its pins will read, and its own of what it drives. */
  expected: Forecast | undefined = undefined;
  protected readonly forecast = new Forecast(this);
  /** The clock edges that the shifter has seen. */
  private edges = 0;
  private waiter: Thread | undefined = undefined;
  private wait: Wait = 'input';
  /** The port whose ready-out this one shows, and the ports that show this one's. */
  private readySource: ClockedPort | undefined = undefined;
  private readyPorts: readonly ClockedPort[] = [];
  private shownReady = false;
  /** Whether it has ever had a wire, a block to feed or a ready port. Until then most of its work can be left out. */
  private connected = false;
  /** A sample taken at the very moment of a change gets the level from before it. */
  private level = 0;
  private levelBefore = 0;
  private changedAt: Time = -1;
  private readonly alarm: Alarm;
  /** A clock output never ends, so it must not keep a deadlocked program running. */
  private clockAlarm: Alarm | undefined = undefined;

  constructor(
    tile: Tile,
    id: number,
    public clock: ClockBlock,
  ) {
    super(tile, id);
    this.width = portWidth(id);
    this.shifter = new Shifter(this.width);
    this.pads = new Pads(this);
    this.alarm = tile.machine.alarm(() => this.ring());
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

  wire(bit: number, net: Net): void {
    this.catchUp();
    this.connected = true;
    this.pads.wire(bit, net);
    this.show();
    this.settle();
  }

  setFeeds(block: ClockBlock, feeds: boolean): void {
    this.endForecasts();
    this.catchUp();
    this.show();
    this.connected = true;
    this.feeds = this.feeds.filter((other) => other !== block).concat(feeds ? block : []);
    this.settle();
  }

  update(): void {
    this.catchUp();
    this.settle();
  }

  /** Updates the port at this moment, but after whatever is changing it now. */
  updateSoon(): void {
    this.alarm.set(this.tile.machine.now);
  }

  /** Comes before any change to the port's settings or wiring. */
  endForecasts(): void {
    this.expected?.cancel();
    this.forecast.cancel();
  }

  catchUp(): void {
    if (!this.inUse) return;
    const { shifter, clock } = this;
    shifter.listening &&= this.listening;
    if (this.expected !== undefined) this.replay(this.expected);
    const { edges } = clock;
    if (edges === this.edges) return;
    if (clock.oscillation === undefined) this.senseBeforeNow();
    this.advanceTo(edges);
  }

  advanceTo(edges: number): void {
    const elapsed = edges - this.edges;
    this.edges = edges;
    this.shifter.advance(elapsed);
  }

  /** Like `Shifter.sampleRun`. */
  sampleRun(word: number, most: number): number {
    const samples = this.shifter.sampleRun(word, most);
    this.edges += 2 * samples;
    return samples;
  }

  /** Takes the clock's present state as given, without seeing an edge. */
  resynchronise(): void {
    this.edges = this.clock.edges;
    this.shifter.clockHigh = (this.edges & 1) === 1;
  }

  settle(): void {
    if (this.connected) this.showNews();
    const { shifter, waiter } = this;
    if (waiter !== undefined && this.waitIsOver()) {
      shifter.held ||= this.wait === 'input';
      this.waiter = undefined;
      waiter.wake();
    }
    if (this.enabled) this.poll();
    this.schedule();
    if (this.observers.length > 0) this.tellObservers();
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
  }

  override abandon(): void {
    this.waiter = undefined;
  }

  /** Changes which of its pins the port has. */
  own(pins: number): void {
    if (pins === this.pads.owned) return;
    this.endForecasts();
    this.catchUp();
    this.pads.owned = pins;
    this.show();
    this.settle();
  }

  get listening(): boolean {
    return this.waiter !== undefined ? this.wait === 'input' : this.enabled && this.armed;
  }

  /** Whether it may change its pins or its ready-out signal, and anything depends on those as they change. */
  private get watched(): boolean {
    const { shifter, pads } = this;
    if (pads.bus === undefined && this.feeds.length + this.readyPorts.length === 0) return false;
    if (shifter.output || pads.driven !== 0 || this.modes.role !== CONTROL.DATA_PORT) return true;
    return shifter.usesReadyOut || this.shownReady || shifter.readyOut;
  }

  protected attach(clock: ClockBlock): void {
    const index = this.clock.ports.indexOf(this);
    if (index >= 0) this.clock.ports.splice(index, 1);
    if (this.inUse) clock.ports.push(this);
    this.clock = clock;
    this.shifter.counter = 0;
    this.resynchronise();
  }

  protected showReadyOf(source: ClockedPort | undefined): void {
    const former = this.readySource;
    if (former) former.readyPorts = former.readyPorts.filter((port) => port !== this);
    this.readySource = source;
    if (!source) return;
    source.catchUp();
    source.connected = true;
    source.readyPorts = [...source.readyPorts, this];
    source.show();
    source.settle();
  }

  protected pause(thread: Thread, wait: Wait): void {
    this.waiter?.wake();
    this.waiter = thread;
    this.wait = wait;
    thread.pause(this);
    // A watched port has an alarm for each of its events already.
    if (wait === 'input' || !this.connected || !this.watched) this.schedule();
  }

  private ring(): void {
    const { waiter } = this;
    const alone = !this.connected && !this.enabled && this.observers.length === 0;
    if (waiter === undefined || this.wait !== 'room' || !alone || !this.shifter.aboutToLoad) return this.update();
    // Nothing else can notice the port, so it can catch up when the thread comes back.
    this.waiter = undefined;
    waiter.wake();
  }

  private replay(expected: Forecast): void {
    expected.replay(this);
    this.level = this.pads.level;
  }

  private tellObservers(): void {
    for (const observer of this.observers) observer();
  }

  private showNews(): void {
    if (!this.watched || this.forecast.covers(this.edges)) return;
    this.show();
    const { role } = this.modes;
    if (role === CONTROL.DATA_PORT ? this.shifter.serialising : role === CONTROL.CLOCK_PORT)
      this.forecast.open(this.edges);
  }

  private waitIsOver(): boolean {
    const { shifter } = this;
    if (this.wait === 'input') return shifter.inputReady;
    return this.wait === 'room' ? !shifter.full || !shifter.output : shifter.drained;
  }

  /** Puts the port's state on its pins, and passes on what changes. The port must then settle, or have no forecast. */
  protected show(): void {
    const { shifter, pads, modes } = this;
    this.forecast.close();
    if (modes.role === CONTROL.DATA_PORT) pads.put(shifter.level, shifter.driving);
    else if (modes.role === CONTROL.CLOCK_PORT) pads.put(this.clock.level, true);
    else pads.put(this.readySource?.shifter.readyOut ? 1 : 0, true);
    if (pads.level !== this.level) this.changeLevel(pads.level);
    if (shifter.readyOut === this.shownReady) return;
    this.shownReady = shifter.readyOut;
    for (const port of this.readyPorts) port.update();
  }

  /** Unless a condition depends on the pins, a port that is in the middle of a word need not plan afresh. */
  pinsChanged(): void {
    const { shifter, pads } = this;
    shifter.pins = pads.undrivenLevel;
    if (pads.level !== this.level) this.changeLevel(pads.level);
    if (shifter.condition !== Condition.None || this.alarm.time <= this.tile.machine.now) this.settle();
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
    if (this.changedAt === this.tile.machine.now) shifter.pins = this.levelBefore;
    shifter.readyPin = this.clock.readySource?.sampledLevel === 1;
  }

  /** Tells the shifter how things stand from now on, and sets the alarm. */
  private schedule(): void {
    const { shifter, expected } = this;
    if (expected !== undefined && !expected.suits(this)) expected.cancel();
    const { readySource } = this.clock;
    shifter.pins = this.pads.undrivenLevel;
    shifter.readyPin = readySource !== undefined && readySource.level === 1;
    shifter.listening = this.listening;
    shifter.watched = false;
    if (this.connected && this.inUse && this.watched) this.scheduleShowing();
    else if (this.waiter !== undefined || shifter.listening) this.ringAfter(shifter.edgesToEvent());
    else this.alarm.cancel();
  }

  private scheduleShowing(): void {
    const { shifter, forecast, edges } = this;
    const foreseen = forecast.isOpen;
    shifter.watched = !foreseen && (this.pads.bus !== undefined || this.feeds.length > 0);
    const ahead = shifter.edgesToEvent();
    this.ringAfter(foreseen ? forecast.endBy(edges + ahead) - edges : ahead);
    if (this.modes.role !== CONTROL.CLOCK_PORT) return;
    this.clockAlarm ??= this.tile.machine.stimulus(() => this.update());
    this.clockAlarm.set(foreseen ? Infinity : this.clock.timeOf(edges + 1));
  }

  private ringAfter(edges: number): void {
    if (edges >= NEVER) this.alarm.cancel();
    else this.alarm.set(this.clock.timeOf(this.edges + edges));
  }
}
