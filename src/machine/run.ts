// One run of a program on a machine, by either executor: its host, its limits, its probes and its last words.

import { Descriptors } from './descriptors';
import type { Host } from './host';
import type { Ending, Machine, Probe } from './machine';
import { describeEnding, describeStatistics, locatedLine } from './reports';
import { standardCalls } from './syscalls';
import type { Thread } from './thread';

export interface RunOptions {
  readonly host: Host;
  /** Core cycles of the first tile. */
  readonly maxCycles?: number | undefined;
  readonly warnResources?: boolean | undefined;
  readonly stats?: boolean | undefined;
}

/** The names that a program gives to the ports of a tile, by id. */
export type PortNames = (tileIndex: number) => Map<number, string>;

const statuses: Record<Exclude<Ending['kind'], 'exit'>, number> = {
  trap: 1,
  refused: 1,
  deadlock: 1,
  'cycle-limit': 1,
  'end-of-time': 1,
  interrupted: 130,
};

/** A warning is given once for each line, and this many in all. */
const MOST_WARNINGS = 100;

export class Run {
  private readonly files: Descriptors;
  private readonly probes: Probe[] = [];
  private readonly warned = new Set<string>();

  constructor(
    readonly machine: Machine,
    readonly portNames: PortNames,
    private readonly options: RunOptions,
  ) {
    this.files = new Descriptors(options.host);
    for (const [number, call] of Object.entries(standardCalls(options.host, this.files))) {
      machine.syscalls.set(Number(number), call);
    }
    if (options.warnResources) machine.warnOfResource = (message, thread) => this.warn(message, thread);
    machine.limit = Math.min(machine.limit, (options.maxCycles ?? Infinity) * machine.tiles[0].corePeriod);
  }

  attach(probe: Probe): void {
    this.probes.push(probe);
    probe.attach(this.machine);
  }

  /** Runs about `work` instructions, and says whether there is more to do. */
  advance(work: number): boolean {
    this.machine.run(work);
    return !this.machine.ending;
  }

  /** Runs to the end, closes the probes, reports, and gives the exit status. Call it once. */
  finish(): number {
    const { machine } = this;
    while (!machine.ending) machine.run(Infinity);
    this.files.closeAll();
    try {
      for (const probe of this.probes) probe.finish?.();
    } finally {
      this.print('stderr', describeEnding(machine, machine.ending));
    }
    if (this.options.stats) this.print('stdout', describeStatistics(machine));
    return machine.ending.kind === 'exit' ? machine.ending.status : statuses[machine.ending.kind];
  }

  warn(message: string, thread: Thread | undefined): void {
    if (this.warned.size === MOST_WARNINGS) return;
    const line = locatedLine(thread, `warning: ${message}`);
    if (this.warned.has(line)) return;
    this.warned.add(line);
    this.print('stderr', this.warned.size < MOST_WARNINGS ? line : `${line}further warnings are not shown\n`);
  }

  print(stream: 'stdout' | 'stderr', text: string): void {
    if (text) this.options.host.writeOutput(stream, new TextEncoder().encode(text));
  }
}
