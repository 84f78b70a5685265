// A tile's thread scheduler.
//
// The tile works in rounds. In each, every running thread issues one instruction, in order of thread number, and all
// of them count as happening at the round's start. A round of n threads lasts max(4, n) core cycles. A thread keeps
// its time as a round number, so it can run ahead through private work without knowing how long those rounds will
// turn out to be: only the mapping from rounds to time changes when other threads pause and wake.

import { PIPELINE_STAGES } from '../isa/timing';
import type { Machine } from './machine';
import type { Thread } from './thread';
import type { Time } from './time';

/** How many rounds a thread may run ahead of the others. This bounds the error in a race through shared memory. */
const RUN_AHEAD = 512;

/** The most rounds that a tile runs before the machine looks up. */
const LONGEST_TURN = 1 << 18;

export class Schedule {
  /** The running thread whose instruction comes first. */
  first: Thread | undefined = undefined;
  /** The running thread must end its turn at its first backward branch from this round on. */
  reach = 0;
  /** From this round on, another thread of the tile comes before the running one. */
  private horizon = 0;
  /** Something outside the tile comes before instructions at or after `before`, and those after `through`. */
  private before: Time = 0;
  private through: Time = 0;
  /** The round of the latest instruction admitted. */
  private round = -1;
  /** From `baseRound`, which starts at `baseCycle`, rounds last `length` cycles; the one before lasts `lastLength`. */
  private baseRound = 0;
  private baseCycle = 0;
  private length = PIPELINE_STAGES;
  private lastLength = PIPELINE_STAGES;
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

  /** Whether the running thread may do in `round` what others can observe. If so, the machine's time moves there. */
  admit(round: number): boolean {
    if (round >= this.horizon) return false;
    const time = this.timeOf(round);
    if (time >= this.before || time > this.through) return false;
    this.round = round;
    this.machine.now = time;
    return true;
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
    for (let thread = this.findFirst(); thread !== undefined && work < LONGEST_TURN; thread = this.findFirst()) {
      const start = thread.slot;
      const time = this.timeOf(start);
      if (time >= this.before || time > through) break;
      const alone = this.horizon === Infinity;
      const free = alone ? (Math.min(this.before, through) - time) / (this.period * this.length) : 0;
      this.reach = start + (free > RUN_AHEAD ? Math.floor(Math.min(free, LONGEST_TURN)) : RUN_AHEAD);
      thread.runner.run();
      work += thread.slot - start + 1;
    }
    return work;
  }

  suspend(thread: Thread, keepsSlot: boolean): void {
    thread.running = false;
    this.running &= ~(1 << thread.number);
    if (!keepsSlot) this.release(thread);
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
      this.reach = Math.min(this.reach, round + RUN_AHEAD);
    } else {
      this.findFirst();
      machine.current?.yieldAt(this.timeOf(round));
    }
  }

  /** Takes away the place of a thread that is not running. */
  release(thread: Thread): void {
    if (!thread.issuing) return;
    thread.issuing = false;
    this.recount(this.issuing - 1, this.round + 1);
  }

  private findFirst(): Thread | undefined {
    let first: Thread | undefined;
    let firstSlot = Infinity;
    let horizon = Infinity;
    for (let rest = this.running; rest !== 0; rest &= rest - 1) {
      const thread = this.threads[31 - Math.clz32(rest & -rest)];
      const { slot } = thread;
      if (slot < firstSlot) {
        horizon = firstSlot;
        firstSlot = slot;
        first = thread;
      } else if (slot + 1 < horizon) {
        horizon = slot + 1;
      }
    }
    this.horizon = horizon;
    return (this.first = first);
  }

  /** The first round that starts at `time` or later; or strictly later, if `after`. */
  private roundAt(time: Time, after: boolean): number {
    const estimate = Math.floor((time / this.period - this.baseCycle) / this.length);
    let round = this.baseRound + Math.max(estimate, 0) - 1;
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
