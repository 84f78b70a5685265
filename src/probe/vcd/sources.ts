// The groups of signals that `--vcd-tracing` can ask for on a tile.

import type { Port } from '../../machine/ports/port';
import { NO_TIME, type Shifter } from '../../machine/ports/shifter';
import type { Bus } from '../../machine/ports/bus';
import type { Thread } from '../../machine/thread';
import type { Tile } from '../../machine/tile';
import { pinsOf } from '../../platform/pins';
import { portIds, portName } from '../../platform/resources';
import type { ProbeContext } from '../context';
import { levelsOf, watchPorts } from '../levels';
import { labelOf, pinName } from '../names';
import type { Setter, VcdWriter } from './writer';

export type Source = (vcd: VcdWriter, tile: Tile, context: ProbeContext) => void;

/** Declares a signal whose values are numbers. */
function numeric(vcd: VcdWriter, scope: readonly string[], name: string, width: number): (value: number) => void {
  const set = vcd.declare({ scope, names: [name], type: 'wire', width });
  return (value) => set((value >>> 0).toString(2).padStart(width, '0').slice(-width));
}

function nameOf(port: Port): string {
  return portName(port.id) ?? '';
}

const ports: Source = (vcd, tile, context) =>
  watchPorts(tile, (port) => {
    const label = labelOf(context, tile.index, port.id);
    const names = label ? [nameOf(port), label] : [nameOf(port)];
    return vcd.declare({ scope: [tile.name], names, type: 'wire', width: port.width }, 'z');
  });

const registers: readonly [name: string, width: number, read: (shifter: Shifter) => number | boolean][] = [
  ['output', 1, (shifter) => shifter.output],
  ['counter', 16, (shifter) => shifter.counter],
  ['timed', 1, (shifter) => shifter.time !== NO_TIME],
  ['timestamp', 16, (shifter) => shifter.timestamp],
  ['shift_register', 32, (shifter) => shifter.shift],
  ['shift_count', 6, (shifter) => shifter.count],
  ['transfer_register', 32, (shifter) => shifter.transfer],
  ['transfer_full', 1, (shifter) => shifter.full],
  ['ready_in', 1, (shifter) => shifter.readyIn],
  ['ready_out', 1, (shifter) => shifter.readyOut],
];

/** Calls `action` at every edge of each block that `wanted` accepts, and whenever its settings change. */
function atEachEdge(tile: Tile, number: number, wanted: () => boolean, action: () => void): () => void {
  const block = tile.ports.clockBlocks[number];
  const schedule = (): void => alarm.set(wanted() ? block.timeOf(block.edges + 1) : Infinity);
  const act = (): void => {
    action();
    schedule();
  };
  const alarm = tile.machine.alarm(act, { passive: true });
  block.observers.push(act);
  return schedule;
}

const portRegisters: Source = (vcd, tile) => {
  const schedules = tile.ports.clockBlocks.map(({ ports }, number) =>
    atEachEdge(
      tile,
      number,
      () => ports.length > 0,
      () => ports.forEach((port) => port.update()),
    ),
  );
  for (const port of tile.ports.all) {
    let setters: ((value: number) => void)[] | undefined;
    port.observers.push(() => {
      if (!port.inUse) return;
      setters ??= registers.map(([name, width]) => numeric(vcd, [tile.name, `${nameOf(port)}_registers`], name, width));
      setters.forEach((set, index) => set(Number(registers[index][2](port.shifter))));
      schedules[port.clock.id >> 8]();
    });
  }
};

const clockBlocks: Source = (vcd, tile) =>
  tile.ports.clockBlocks.forEach((block, number) => {
    let set: ((value: number) => void) | undefined;
    const trace = (): void => {
      if (block.inUse) (set ??= numeric(vcd, [tile.name], `XS1_CLKBLK_${number || 'REF'}`, 1))(block.level);
    };
    atEachEdge(tile, number, () => true, trace);
  });

const cycles: Source = (vcd, { name, machine, corePeriod }) => {
  const set = numeric(vcd, [name], 'core_clock', 1);
  let edges = 0;
  const tick = (): void => {
    set(++edges & 1);
    alarm.set((edges * corePeriod) / 2);
  };
  const alarm = machine.alarm(tick, { passive: true });
  alarm.set(0);
};

type IssueWatcher = (address: number, instruction: string) => void;

/** Calls `follow` at a thread's first instruction. What that returns sees that one and all the rest. */
function watchThreads(tile: Tile, follow: (thread: Thread, scope: string[]) => IssueWatcher): void {
  const earlier = tile.issueWatcher;
  const watchers: IssueWatcher[] = [];
  tile.issueWatcher = (thread, address, instruction) => {
    earlier?.(thread, address, instruction);
    (watchers[thread.number] ??= follow(thread, [tile.name, `thread_${thread.number}`]))(address, instruction);
  };
}

const threads: Source = (vcd, tile) =>
  watchThreads(tile, (thread, scope) => {
    const [running, status] = [numeric(vcd, scope, 'running', 1), numeric(vcd, scope, 'status', 8)];
    return () => {
      running(Number(thread.running));
      status(thread.status);
    };
  });

const instructions: Source = (vcd, tile) =>
  watchThreads(tile, (_, scope) => {
    const pc = numeric(vcd, scope, 'pc', 32);
    const text = vcd.declare({ scope, names: ['instruction'], type: 'string', width: 1 });
    return (address, instruction) => {
      pc(address);
      text(instruction);
    };
  });

export const pads: Source = (vcd, { index, machine }) => {
  const numbers = [...new Set(portIds().flatMap(pinsOf))].sort((a, b) => a - b);
  for (const pin of numbers.map((number) => ({ tile: index, number }))) {
    const set: Setter = vcd.declare({ scope: ['pads'], names: [pinName(pin)], type: 'wire', width: 1 }, 'z');
    const bus: Bus = machine.wiring.connect([pin], 'watches', () => set(levelsOf(bus, 1)));
    set(levelsOf(bus, 1));
  }
};

export const tileSources = new Map<string, readonly Source[]>([
  ['-ports', [ports]],
  ['-ports-detailed', [ports, portRegisters]],
  ['-clock-blocks', [clockBlocks]],
  ['-cycles', [cycles]],
  ['-cores', [threads]],
  ['-threads', [threads]],
  ['-instructions', [instructions]],
]);
