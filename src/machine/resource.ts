// What every resource has in common: the instructions that can name one, pausing, and events.
//
// Each method is one instruction, and takes effect at `machine.now`. One that cannot complete pauses the thread and
// says so by its result (`undefined` or `false`); the thread issues the same instruction again once it is woken.
// Words go in and come out as signed 32-bit integers. A method that a resource does not override traps.

import type { Thread } from './thread';
import type { Tile } from './tile';
import { hex, Trap } from './trap';

/** The low byte of a resource's id, and the operand of `getr`. */
export const TYPE = { PORT: 0, TIMER: 1, CHANEND: 2, SYNCHRONISER: 3, THREAD: 4, LOCK: 5, CLOCK_BLOCK: 6 } as const;

export const SETC = {
  INUSE_OFF: 0x0,
  INUSE_ON: 0x8,
  COND_NONE: 0x1,
  COND_AFTER: 0x9,
  COND_EQ: 0x11,
  COND_NEQ: 0x19,
  IE_MODE_EVENT: 0x2,
  IE_MODE_INTERRUPT: 0xa,
} as const;

/** The bits of a thread's status register. */
export const EEBLE = 0x01;
export const IEBLE = 0x02;
export const INENB = 0x04;
export const ININT = 0x08;
export const INK = 0x10;
export const SINK = 0x20;
export const WAITING = 0x40;
export const FAST = 0x80;

export abstract class Resource {
  /** Allocated or switched on. Only `setc` reaches a resource that is not. */
  inUse = false;
  /** The thread that last used it. */
  owner: Thread | undefined = undefined;

  constructor(
    readonly tile: Tile,
    public id: number,
  ) {}

  /** What reports call it: "port XS1_PORT_1A", "timer 0". */
  abstract get name(): string;

  /** What a thread that is paused here waits for, to follow "waits": "to input from timer 0". */
  describeWait(_thread: Thread): string {
    return `for ${this.name}`;
  }

  /** The trap for a misuse; `problem` follows the name: "is not buffered". */
  illegal(problem: string): Trap {
    return new Trap('ILLEGAL_RESOURCE', this.id, `${this.name} ${problem}`);
  }

  unsuited(instruction: string): Trap {
    return this.illegal(`cannot be used with '${instruction}'`);
  }

  changeOwner(thread: Thread): void {
    this.owner = thread;
  }

  /** Takes the state that follows `getr`. */
  reset(): void {}

  /** Forgets a thread that was paused here, because an event or interrupt took it away. */
  abandon(_thread: Thread): void {}

  setc(word: number): void {
    throw this.illegal(this.inUse ? `does not take the control word ${hex(word)}` : 'is not in use');
  }

  freer(): void {
    throw this.unsuited('freer');
  }

  setd(_value: number): void {
    throw this.unsuited('setd');
  }

  getd(): number {
    throw this.unsuited('getd');
  }

  in(_thread: Thread): number | undefined {
    throw this.unsuited('in');
  }

  out(_thread: Thread, _value: number): boolean {
    throw this.unsuited('out');
  }

  /** Gives the register's new value, with the input shifted in at the top. */
  inshr(_thread: Thread, _register: number): number | undefined {
    throw this.unsuited('inshr');
  }

  /** Gives the register's new value, with the output shifted out. */
  outshr(_thread: Thread, _register: number): number | undefined {
    throw this.unsuited('outshr');
  }

  inpw(_thread: Thread, _bits: number): number | undefined {
    throw this.unsuited('inpw');
  }

  outpw(_thread: Thread, _value: number, _bits: number): boolean {
    throw this.unsuited('outpw');
  }

  setpsc(_thread: Thread, _bits: number): boolean {
    throw this.unsuited('setpsc');
  }

  setpt(_thread: Thread, _time: number): boolean {
    throw this.unsuited('setpt');
  }

  syncr(_thread: Thread): boolean {
    throw this.unsuited('syncr');
  }

  clrpt(): void {
    throw this.unsuited('clrpt');
  }

  endin(): number {
    throw this.unsuited('endin');
  }

  peek(): number {
    throw this.unsuited('peek');
  }

  getts(): number {
    throw this.unsuited('getts');
  }

  setclk(_source: number): void {
    throw this.unsuited('setclk');
  }

  setrdy(_source: number): void {
    throw this.unsuited('setrdy');
  }

  settw(_bits: number): void {
    throw this.unsuited('settw');
  }
}

/**
 * A port, timer or chanend. Readiness is a level. A subclass says whether it is `ready`, and calls `poll` whenever
 * that may have changed while it is `armed`; `watch` tells it when to start looking out for that moment.
 */
export abstract class EventSource extends Resource {
  vector = 0;
  environment = this.id;
  enabled = false;
  /** The bit of the owner's status register that lets it fire: EEBLE, or IEBLE in interrupt mode. */
  permit = EEBLE;

  /** Whether an input would complete now. */
  protected abstract ready(): boolean;

  /** The resource is armed and not ready. Nothing is called when it stops being armed. */
  protected watch(): void {}

  /** The resource has just raised an event or interrupt. */
  protected fired(): void {}

  /** Whether becoming ready would raise an event or interrupt. */
  get armed(): boolean {
    const { owner } = this;
    return this.enabled && owner !== undefined && (owner.status & this.permit) !== 0 && owner.event === undefined;
  }

  /** If armed: fires if ready, and otherwise calls `watch`. */
  poll(): void {
    if (!this.armed) return;
    if (!this.ready()) return this.watch();
    const winner = this.firstReady(this.owner as Thread);
    if (!winner.armed) return; // Finding out may itself have raised an event.
    winner.owner?.raise(winner);
    winner.fired();
  }

  /** One that was enabled earlier may be ready at this same moment, with its alarm yet to ring. */
  private firstReady({ sources }: Thread): EventSource {
    for (let index = 0; sources[index] !== this; index++) {
      if (sources[index].ready() && sources[index].armed) return sources[index];
    }
    return this;
  }

  setEnabled(enabled: boolean): void {
    if (enabled !== this.enabled) {
      this.enabled = enabled;
      if (enabled) this.owner?.enlist(this);
      else this.owner?.delist(this);
    }
    this.poll();
  }

  override changeOwner(thread: Thread): void {
    if (this.enabled) {
      this.owner?.delist(this);
      thread.enlist(this);
    }
    this.owner = thread;
  }

  /** Takes the two words that choose between events and interrupts. Subclasses pass on what they do not know. */
  override setc(word: number): void {
    if (!this.inUse || (word !== SETC.IE_MODE_EVENT && word !== SETC.IE_MODE_INTERRUPT)) return super.setc(word);
    this.permit = word === SETC.IE_MODE_EVENT ? EEBLE : IEBLE;
    this.poll();
  }

  /** The state after allocation, switching on or switching off. */
  protected resetEvents(): void {
    this.setEnabled(false);
    this.permit = EEBLE;
    this.vector = 0;
    this.environment = this.id;
  }
}
