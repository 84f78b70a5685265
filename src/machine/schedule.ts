// A tile's thread scheduler.
//
// The tile works in rounds. In each, every running thread issues one instruction, in order of thread number, and all
// of them count as happening at the round's start. A round of n threads lasts max(4, n) core cycles. A thread keeps
// its time as a round number, so it can run ahead through private work without knowing how long those rounds will
// turn out to be: only the mapping from rounds to time changes when other threads pause and wake.

import type { Machine } from './machine';
import type { Thread } from './thread';
import type { Time } from './time';

const PIPELINE_DEPTH = 4;

export class Schedule {
  /** The running thread may do what others can observe only in rounds before this one. */
  horizon = 0;
  /** The running thread whose instruction comes first. */
  first: Thread | undefined = undefined;
  /** The round of the latest instruction admitted. */
  private round = -1;
  /** From `baseRound`, which starts at `baseCycle`, rounds last `length` cycles; the one before lasts `lastLength`. */
  private baseRound = 0;
  private baseCycle = 0;
  private length = PIPELINE_DEPTH;
  private lastLength = PIPELINE_DEPTH;
  private issuing = 0;
  /** One bit for each running thread. */
  private running = 0;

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

  timeOf(round: number): Time {
    return this.cycleOf(round) * this.period;
  }

  /** Whether the running thread may act in `round`. If so, the machine's time moves there. */
  admit(round: number): boolean {
    if (round >= this.horizon) return false;
    this.round = round;
    this.machine.now = this.timeOf(round);
    return true;
  }

  /** Stops the running thread from acting at `time` or later (or only later, if it is `inclusive`). */
  restrict(time: Time, inclusive: boolean): void {
    if (time > this.timeOf(this.horizon)) return;
    this.horizon = Math.min(this.horizon, this.roundAt(time, inclusive));
  }

  /** Runs the first thread until something else is due: another thread, an alarm, or another tile. */
  runFirst(thread: Thread, longest: number): void {
    let horizon = thread.slot + longest;
    for (let rest = this.running & ~(1 << thread.number); rest; rest &= rest - 1) {
      const other = this.threads[31 - Math.clz32(rest & -rest)];
      horizon = Math.min(horizon, other.number < thread.number ? other.slot : other.slot + 1);
    }
    this.horizon = horizon;
    this.machine.restrict(this);
    thread.runner.run();
    this.findFirst();
  }

  suspend(thread: Thread, keepsSlot: boolean): void {
    thread.running = false;
    this.running &= ~(1 << thread.number);
    if (!keepsSlot) this.release(thread, this.round + 1);
  }

  resume(thread: Thread): void {
    const { machine } = this;
    const own = machine.current === this;
    const round = own ? this.round + 1 : this.roundAt(machine.now, machine.issued);
    thread.slot = round;
    thread.running = true;
    this.running |= 1 << thread.number;
    if (!thread.issuing) {
      thread.issuing = true;
      this.recount(this.issuing + 1, round);
    }
    if (own) {
      this.horizon = Math.min(this.horizon, round);
    } else {
      this.findFirst();
      machine.current?.restrict(this.timeOf(round), false);
    }
  }

  /** Takes away the place of a thread that is not running. */
  release(thread: Thread, round = this.round + 1): void {
    if (!thread.issuing) return;
    thread.issuing = false;
    this.recount(this.issuing - 1, round);
  }

  private findFirst(): void {
    let first: Thread | undefined;
    for (let rest = this.running; rest; rest &= rest - 1) {
      const thread = this.threads[31 - Math.clz32(rest & -rest)];
      if (first === undefined || thread.slot < first.slot) first = thread;
    }
    this.first = first;
  }

  /** The first round that starts at `time` or later; or strictly later, if `after`. */
  private roundAt(time: Time, after: boolean): number {
    let round = this.baseRound + Math.floor((time / this.period - this.baseCycle) / this.length) - 1;
    if (round < this.baseRound - 1) round = this.baseRound - 1;
    while (after ? this.timeOf(round) <= time : this.timeOf(round) < time) round++;
    return round;
  }

  /** Notes that `issuing` threads share each round from `round` on. */
  private recount(issuing: number, round: number): void {
    this.issuing = issuing;
    const length = Math.max(PIPELINE_DEPTH, issuing);
    if (length === this.length) return;
    if (round > this.baseRound) {
      this.baseCycle = this.cycleOf(round);
      this.baseRound = round;
      this.lastLength = this.length;
    }
    this.length = length;
    if (this.machine.current === this) this.horizon = Math.min(this.horizon, round);
  }
}
