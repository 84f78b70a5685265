// A clock block. Its edges are numbered, and it is high after an odd number of them.
//
// Fed from inside the chip, it does nothing as time passes: ports work out which edges have gone by, and when a
// later one is due. Fed from a pin, it counts each edge as it comes and tells its ports, unless a `Forecast` lets it
// follow the clock that drives the pin.

import { Resource, SETC, TYPE } from '../resource';
import type { Thread } from '../thread';
import type { Tile } from '../tile';
import type { Alarm, Time } from '../time';
import { hex } from '../trap';
import type { ClockedPort } from './clocked-port';
import { CLOCK_SOURCE, CONTROL, delayOf, LONG_MODE_MASK } from './control-words';
import { DelayLine } from './delay-line';
import { Oscillation } from './oscillation';

export class ClockBlock extends Resource {
  /** The ports that are switched on and attached. */
  readonly ports: ClockedPort[] = [];
  source: ClockedPort | undefined = undefined;
  readySource: ClockedPort | undefined = undefined;
  running = false;
  /** Present while its future edges are known. */
  oscillation: Oscillation | undefined = undefined;
  /** They hear of each change of settings, and of each edge from a pin. */
  readonly observers: (() => void)[] = [];
  private fromCore = false;
  private divide = 0;
  private riseDelay: Time = 0;
  private fallDelay: Time = 0;
  /** Its edges so far, while it has no oscillation. */
  private counted = 0;
  /** The thread that waits for the clock to be low, so that it can be stopped. */
  private stopper: Thread | undefined = undefined;
  private readonly stopAlarm: Alarm;
  private readonly pinEdges: DelayLine;

  constructor(tile: Tile, number: number) {
    super(tile, (number << 8) | TYPE.CLOCK_BLOCK);
    this.stopAlarm = tile.machine.alarm(() => this.stop());
    this.pinEdges = new DelayLine(tile.machine, (level) => this.followPin(level));
  }

  get name(): string {
    return `clock block XS1_CLKBLK_${this.id >> 8 || 'REF'}`;
  }

  override describeWait(): string {
    return `for ${this.name} to be low, in order to stop it`;
  }

  /** The number of edges up to and including the present moment. */
  get edges(): number {
    return this.oscillation === undefined ? this.counted : this.oscillation.edgesBy(this.tile.machine.now);
  }

  get level(): number {
    return this.running ? this.edges & 1 : 0;
  }

  /** When a future edge is due, or Infinity if that is not known. */
  timeOf(edge: number): Time {
    return this.oscillation === undefined ? Infinity : this.oscillation.timeOf(edge);
  }

  /** Whether its edges are just those of a port's pin, and nobody needs to hear of each. */
  canFollow(port: ClockedPort): boolean {
    const delayed = this.riseDelay !== 0 || this.fallDelay !== 0;
    return port !== this.readySource && !delayed && !this.stopper && this.observers.length === 0;
  }

  /** Takes on the oscillation that its pin has, or goes back to counting the pin's edges. */
  follow(oscillation: Oscillation | undefined): void {
    if (!this.running) return;
    for (const port of this.ports) port.catchUp();
    this.counted = this.edges;
    this.oscillation = oscillation;
    for (const port of this.ports) port.resynchronise();
    this.updatePorts();
  }

  /** The level of a port that feeds this block has changed. */
  inputChanged(port: ClockedPort, level: number): void {
    if (port === this.readySource) this.updatePorts();
    if (port === this.source && this.running) this.pinEdges.send(level, level ? this.riseDelay : this.fallDelay);
  }

  override abandon(): void {
    this.stopper = undefined;
    this.stopAlarm.cancel();
  }

  override setc(word: number): void {
    if (word === SETC.INUSE_ON || word === SETC.INUSE_OFF) return this.switchTo(word === SETC.INUSE_ON);
    if (!this.inUse) return super.setc(word);
    if (word === CONTROL.START) return this.start();
    if (word === CONTROL.STOP) return this.stopWhenLow();
    const mode = word & LONG_MODE_MASK;
    if (mode !== CONTROL.RISE_DELAY && mode !== CONTROL.FALL_DELAY) return super.setc(word);
    if (this.running) throw this.illegal('must be stopped before its delays are set');
    if (mode === CONTROL.RISE_DELAY) this.riseDelay = delayOf(word) * this.tile.corePeriod;
    else this.fallDelay = delayOf(word) * this.tile.corePeriod;
  }

  override setd(value: number): void {
    if (this.source && value & 0xff) throw this.illegal('cannot divide a clock that comes from a port');
    this.change(() => (this.divide = value & 0xff));
  }

  override getd(): number {
    return this.divide;
  }

  override setclk(id: number): void {
    const internal = id === CLOCK_SOURCE.REFERENCE || id === CLOCK_SOURCE.CORE;
    const port = internal ? undefined : this.oneBitPort(id, 'clock');
    if (port && this.divide) throw this.illegal('cannot divide a clock that comes from a port');
    this.change(() => {
      this.fromCore = id === CLOCK_SOURCE.CORE;
      this.feedFrom(port, this.readySource);
    });
  }

  override setrdy(id: number): void {
    const port = this.oneBitPort(id, 'ready signal');
    this.change(() => this.feedFrom(this.source, port));
  }

  private oneBitPort(id: number, purpose: string): ClockedPort {
    const port = this.tile.ports.port(id);
    if (port?.width === 1) return port;
    throw this.illegal(`takes its ${purpose} only from a 1-bit port, not from ${port?.name ?? hex(id)}`);
  }

  private feedFrom(source: ClockedPort | undefined, readySource: ClockedPort | undefined): void {
    const affected = [this.source, this.readySource, source, readySource];
    this.source = source;
    this.readySource = readySource;
    for (const port of affected) port?.setFeeds(this, port === source || port === readySource);
  }

  private switchTo(inUse: boolean): void {
    this.change(() => {
      this.inUse = inUse;
      this.running = this.fromCore = false;
      this.divide = this.riseDelay = this.fallDelay = 0;
      this.feedFrom(undefined, undefined);
    });
  }

  private start(): void {
    this.change(() => {
      this.running = true;
      for (const port of this.ports) port.shifter.counter = 0;
    });
  }

  private stopWhenLow(): void {
    this.source?.endForecasts();
    if (!this.level || !this.owner) return this.stop();
    this.stopper = this.owner;
    this.stopper.pause(this);
    this.stopAlarm.set(this.timeOf(this.edges + 1));
  }

  private stop(): void {
    this.change(() => (this.running = false));
    this.stopper?.wake();
    this.stopper = undefined;
  }

  get awaitsPin(): boolean {
    return this.stopper !== undefined;
  }

  /** Brings the ports up to date, changes the settings, and starts the clock's cycle afresh. */
  private change(apply: () => void): void {
    this.source?.endForecasts();
    for (const port of this.ports) port.catchUp();
    this.counted = this.edges;
    this.oscillation = undefined;
    this.pinEdges.clear();
    apply();
    this.counted += (this.counted ^ (this.running && this.source ? this.source.pads.level : 0)) & 1;
    if (this.running && !this.source) this.oscillate();
    for (const port of this.ports) port.resynchronise();
    this.updatePorts();
  }

  /** A divided clock changes on every `divide`-th rise of its source, and an undivided one is its source. */
  private oscillate(): void {
    const { tile, divide, riseDelay, fallDelay } = this;
    const tick = this.fromCore ? tile.corePeriod : tile.referencePeriod;
    const period = divide ? 2 * divide * tick : tick;
    const highTime = period / 2 + fallDelay - riseDelay;
    // Delays that would swallow a phase, or exceed the period, leave no edges.
    if (Math.max(riseDelay, fallDelay) > period || highTime < 0 || highTime > period) return;
    const firstRise = (Math.floor(tile.machine.now / tick) + Math.max(1, divide)) * tick + riseDelay;
    this.oscillation = new Oscillation(this.counted + 1, firstRise, period, highTime);
  }

  private followPin(level: number): void {
    if (level === (this.counted & 1)) return;
    this.counted++;
    this.updatePorts();
    if (this.stopper && !level) this.stop();
  }

  private updatePorts(): void {
    for (const port of this.ports) port.update();
    for (const observer of this.observers) observer();
  }
}
