// A whole system of tiles, and the loop that runs it. Alarms, and the instructions that one thread could observe of
// another, happen in the order of simulated time. Time in which nothing is due costs nothing.

import type { Platform } from '../platform/platform';
import { Network } from './network/network';
import { Wiring } from './ports/wiring';
import type { Schedule } from './schedule';
import type { Thread } from './thread';
import { Tile } from './tile';
import { Alarm, type AlarmOptions, earliest, END_OF_TIME, EventQueue, type Time } from './time';
import type { Trap } from './trap';

export type Ending =
  | { readonly kind: 'exit'; readonly status: number }
  | { readonly kind: 'trap'; readonly thread: Thread; readonly trap: Trap }
  /** The thread asked for something that the host cannot or may not do. */
  | { readonly kind: 'refused'; readonly thread: Thread; readonly reason: string }
  | { readonly kind: 'deadlock' | 'cycle-limit' | 'end-of-time' | 'interrupted' };

/** Watches or drives a machine from outside: a loopback, a trace, a test bench. It is attached before the run. */
export interface Probe {
  attach(machine: Machine): void;
  /** The run has ended at `machine.now`, for whatever reason. */
  finish?(): void;
}

/** Gets the three arguments of `_DoSyscall`, and gives its result. */
export type SystemCall = (thread: Thread, a: number, b: number, c: number) => number;

/** What ringing an alarm counts as, in instructions. */
const ALARM_WORK = 16;

export class Machine {
  now: Time = 0;
  /** When the run is stopped, if it has not ended. */
  limit: Time = END_OF_TIME;
  readonly tiles: readonly Tile[];
  readonly network: Network;
  readonly wiring = new Wiring(this);
  /** By call number. A probe may add its own. */
  readonly syscalls = new Map<number, SystemCall>();
  ending: Ending | undefined = undefined;
  /** Set by `--warn-resources`. The warning is given the line of `thread`'s instruction, if there is a thread. */
  warnOfResource: ((message: string, thread?: Thread) => void) | undefined = undefined;
  /** The schedule of the thread that is running, or none while an alarm rings. */
  current: Schedule | undefined = undefined;
  /** Whether the instructions of this moment have begun, so that a thread woken now has missed it. */
  issued = false;
  private readonly schedules: readonly Schedule[];
  private readonly stimuli: Alarm[] = [];
  private readonly queue = new EventQueue((time) => this.current?.yieldAt(time));

  constructor(readonly platform: Platform) {
    this.tiles = platform.tiles.map((_, index) => new Tile(this, index));
    this.schedules = this.tiles.map(({ schedule }) => schedule);
    this.network = new Network(this);
  }

  alarm(ring: () => void, { rank = 0, passive = false }: AlarmOptions = {}): Alarm {
    return new Alarm(this.queue, ring, rank, passive);
  }

  /** An alarm for what changes pins of its own accord. It keeps a program running only while a thread waits on pins. */
  stimulus(ring: () => void): Alarm {
    const alarm = this.alarm(ring, { passive: true });
    this.stimuli.push(alarm);
    return alarm;
  }

  private awaitsStimulus(): boolean {
    return this.stimuli.some(({ time }) => time < Infinity) && this.tiles.some(({ ports }) => ports.awaitsOutside());
  }

  end(ending: Ending): void {
    this.ending ??= ending;
    this.current?.yieldAt(-Infinity);
  }

  /** Runs until the end, or for about `work` instructions. Where it stops has no effect on the result. */
  run(work: number): void {
    const { queue, schedules } = this;
    while (work > 0 && this.ending === undefined) {
      // The tile that is due first, and when the next is due among the tiles before it and among those after it.
      let next: Schedule | undefined;
      let time = Infinity;
      let earlier = Infinity;
      let later = Infinity;
      for (let index = 0; index < schedules.length; index++) {
        const schedule = schedules[index];
        const { due } = schedule;
        if (due < time) {
          next = schedule;
          earlier = time;
          time = due;
          later = Infinity;
        } else if (due < later) {
          later = due;
        }
      }
      const alarm = queue.next;
      if (next === undefined && queue.active === 0 && !this.awaitsStimulus()) {
        this.end({ kind: 'deadlock' });
      } else if (time >= this.limit && alarm >= this.limit) {
        this.now = this.limit;
        this.end({ kind: this.limit < END_OF_TIME ? 'cycle-limit' : 'end-of-time' });
      } else if (next !== undefined && time < alarm) {
        this.now = time;
        this.issued = true;
        this.current = next;
        work -= next.run(earliest(earliest(alarm, earlier), this.limit), later);
        this.current = undefined;
      } else {
        if (alarm > this.now) this.issued = false;
        this.now = alarm;
        queue.ringFirst();
        work -= ALARM_WORK;
      }
    }
  }
}
