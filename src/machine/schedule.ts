// A tile's thread scheduler.
//
// The tile works in rounds. In each, every running thread issues one instruction, in order of thread number, and all
// of them count as happening at the round's start. A round of n threads lasts max(4, n) core cycles. A thread keeps
// its time as a round number, so it can run ahead through private work without knowing how long those rounds will
// turn out to be: only the mapping from rounds to time changes when other threads pause and wake.

import { PIPELINE_STAGES } from '../isa/timing';
import type { Machine } from './machine';
import type { Thread } from './thread';
import { earliest, type Time } from './time';

/** How many rounds a thread may run ahead of the others. This bounds the error in a race through shared memory. */
const RUN_AHEAD = 512;

/** The most rounds that a tile runs before the machine looks up. */
const LONGEST_TURN = 1 << 18;

const CALENDAR = 16;

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);

export class Schedule {
  /** The number of the thread whose turn it is. */
  turn = 0;
  /** That thread must end its turn at its first backward branch from this round on. */
  reach = 0;
  /** When the next instruction is due. It is not kept up during the tile's own turns. */
  due: Time = Infinity;
  /** The latest round to have begun, and its start. */
  private round = -1;
  private time: Time = -Infinity;
  /** The other threads that are due in that round, one bit each. */
  private present = 0;
  /** Likewise for each of the next few rounds, by round number; bit k of `booked` is set if round + k has any. */
  private readonly calendar = new Uint8Array(CALENDAR);
  private booked = 0;
  /** And those that are due beyond the calendar, the first of them in `laterRound`. */
  private later = 0;
  private laterRound = 0;
  /** Something outside the tile comes before instructions at or after `before`, and those after `through`. */
  private before: Time = 0;
  private through: Time = 0;
  /** From `baseRound`, which starts at `baseCycle`, rounds last `length` cycles; the one before lasts `lastLength`. */
  private baseRound = 0;
  private baseCycle = 0;
  private length = PIPELINE_STAGES;
  private lastLength = PIPELINE_STAGES;
  private issuing = 0;

  constructor(
    private readonly machine: Machine,
    private readonly threads: readonly Thread[],
    /** The length of a core cycle. */
    private readonly period: Time,
  ) {}

  cycleOf(round: number): number {
    const rounds = round - this.baseRound;
    return this.baseCycle + rounds * (rounds < 0 ? this.lastLength : this.length);
  }

  /** Whether the thread whose turn it is may do in `round` what others can observe. If so, time moves there. */
  admit(round: number): boolean {
    if (round === this.round) return true;
    if (this.present !== 0 || ((this.booked | this.later) !== 0 && round >= this.nextRound())) return false;
    return this.begin(round, this.timeOf(round));
  }

  /** Something outside the tile has become due at `time`. */
  yieldAt(time: Time): void {
    if (time >= this.before) return;
    this.before = time;
    this.reach = Math.min(this.reach, this.round + RUN_AHEAD);
  }

  /** Gives the threads their turns until something outside is due. Returns roughly how many instructions that was. */
  run(before: Time, through: Time): number {
    this.before = before;
    this.through = through;
    let work = 0;
    while (this.present !== 0 ? this.time < this.before : this.beginNext(work < LONGEST_TURN)) {
      const { present, round } = this;
      const thread = this.threads[(this.turn = lowestBit(present))];
      this.present = present & (present - 1);
      this.reach = round + ((this.present | this.booked | this.later) === 0 ? this.freeRounds() : RUN_AHEAD);
      thread.runner.run();
      if (thread.running) this.enqueue(thread);
      work += thread.slot - round + 1;
    }
    if (this.present !== 0) this.due = this.time;
    return work;
  }

  suspend(thread: Thread, keepsSlot: boolean): void {
    thread.running = false;
    if (!keepsSlot) this.release(thread);
  }

  resume(thread: Thread): void {
    const { machine } = this;
    if (machine.current === this) {
      this.place(thread, this.round + 1);
      if (thread.number !== this.turn) this.enqueue(thread);
      this.reach = Math.min(this.reach, thread.slot + RUN_AHEAD);
      return;
    }
    this.place(thread, this.roundAt(machine.now, machine.issued));
    this.enqueue(thread);
    const time = this.timeOf(thread.slot);
    if (time < this.due) this.due = time;
    machine.current?.yieldAt(time);
  }

  /** Takes away the place of a thread that is not running. */
  release(thread: Thread): void {
    if (!thread.issuing) return;
    thread.issuing = false;
    this.recount(this.issuing - 1, this.round + 1);
  }

  private place(thread: Thread, round: number): void {
    thread.slot = round;
    thread.running = true;
    if (thread.issuing) return;
    thread.issuing = true;
    this.recount(this.issuing + 1, round);
  }

  private timeOf(round: number): Time {
    return this.cycleOf(round) * this.period;
  }

  private enqueue({ slot, number }: Thread): void {
    const bit = 1 << number;
    const ahead = slot - this.round;
    if (ahead === 0) {
      this.present |= bit;
    } else if (ahead < CALENDAR) {
      this.calendar[slot & (CALENDAR - 1)] |= bit;
      this.booked |= 1 << ahead;
    } else {
      if (this.later === 0 || slot < this.laterRound) this.laterRound = slot;
      this.later |= bit;
    }
  }

  private nextRound(): number {
    if (this.booked === 0) return this.laterRound;
    const round = this.round + lowestBit(this.booked);
    return this.later !== 0 && this.laterRound < round ? this.laterRound : round;
  }

  private begin(round: number, time: Time): boolean {
    if (time >= this.before || time > this.through) return false;
    if (this.booked !== 0) this.booked >>= round - this.round;
    this.round = round;
    this.time = this.machine.now = time;
    return true;
  }

  /** Begins the next round in which a thread is due, or else notes when that is. */
  private beginNext(allowed: boolean): boolean {
    if ((this.booked | this.later) === 0) {
      this.due = Infinity;
      return false;
    }
    const round = this.nextRound();
    const time = this.timeOf(round);
    if (!allowed || !this.begin(round, time)) {
      this.due = time;
      return false;
    }
    const day = this.round & (CALENDAR - 1);
    this.present = this.calendar[day];
    this.calendar[day] = 0;
    this.booked &= ~1;
    if (this.later !== 0 && this.laterRound === this.round) {
      let rest = this.later;
      for (this.later = 0; rest !== 0; rest &= rest - 1) this.enqueue(this.threads[lowestBit(rest)]);
    }
    return true;
  }

  /** How far a lone thread may run: to about where something outside is due. */
  private freeRounds(): number {
    const free = earliest(this.before, this.through) - this.time;
    const roundTime = this.period * this.length;
    if (free >= LONGEST_TURN * roundTime) return LONGEST_TURN;
    return free > RUN_AHEAD * roundTime ? (free / roundTime) | 0 : RUN_AHEAD;
  }

  /** The first round that starts at `time` or later; or strictly later, if `after`. */
  private roundAt(time: Time, after: boolean): number {
    const estimate = Math.floor((time - this.baseCycle * this.period) / (this.length * this.period));
    let round = this.baseRound + (estimate > 0 ? estimate : -1);
    while (after ? this.timeOf(round) <= time : this.timeOf(round) < time) round++;
    return round;
  }

  /** Notes that `issuing` threads share each round from `round` on. */
  private recount(issuing: number, round: number): void {
    this.issuing = issuing;
    const length = Math.max(PIPELINE_STAGES, issuing);
    if (length === this.length) return;
    if (round > this.baseRound) {
      this.baseCycle = this.cycleOf(round);
      this.baseRound = round;
      this.lastLength = this.length;
    }
    this.length = length;
  }
}
