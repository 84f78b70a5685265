// A port's instructions. Each brings the port up to date, acts on its registers, and lets it settle.

import { SETC } from '../resource';
import type { Thread } from '../thread';
import type { Time } from '../time';
import { hex } from '../trap';
import { ClockedPort } from './clocked-port';
import { applySetting, defaultModes } from './settings';
import { Condition, NO_TIME, Shifter } from './shifter';

/** For this many core cycles after an input, `getts` still gives that input's time. */
const TIMESTAMP_GRACE = 16;

export class Port extends ClockedPort {
  /** When the last input was made, and its timestamp. */
  private inputAt: Time = -Infinity;
  private inputTimestamp = 0;

  override setc(word: number): void {
    if (word === SETC.INUSE_ON || word === SETC.INUSE_OFF) return this.switchTo(word === SETC.INUSE_ON);
    if (!this.inUse) return super.setc(word);
    if (word === SETC.COND_NONE && this.shifter.condition === Condition.None) return;
    this.endForecasts();
    this.catchUp();
    if (!applySetting(this, word)) super.setc(word);
    this.show();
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
    this.forecast.cancel();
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
    this.endForecasts();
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
    if (bits < this.width || bits > 32 || bits & (bits - 1))
      throw this.illegal(`cannot transfer ${bits} bits at a time`);
    if (bits !== this.width && !this.shifter.buffered) throw this.illegal('is not buffered, so it cannot serialise');
    this.catchUp();
    this.shifter.setTransferWidth(bits);
    this.settle();
  }

  private switchTo(inUse: boolean): void {
    this.endForecasts();
    this.catchUp();
    this.inUse = inUse;
    this.resetEvents();
    this.shifter = new Shifter(this.width);
    this.modes = defaultModes();
    this.inputAt = -Infinity;
    this.pads.reset();
    this.showReadyOf(undefined);
    this.attach(this.tile.ports.clockBlocks[0]);
    if (inUse) this.tile.machine.wiring.wirePort(this);
    this.tile.ports.sharePins(this);
    this.show();
    this.settle();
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
}
