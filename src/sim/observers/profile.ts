// Counts the thread cycles spent at each address, and sums them by function and by source line.

import type { Image } from '../../object/image';
import { hex } from '../../machine/trap';
import type { Core, Observer } from '../core';
import type { Operation } from '../operation';

const MOST_LINES = 50;

interface Count {
  cycles: number;
  instructions: number;
  fetchNoOps: number;
}

interface Sample extends Count {
  readonly image: Image | undefined;
}

function table(title: string, rows: ReadonlyMap<string, Count>, total: number, most: number): string {
  const sorted = [...rows].sort(([a, x], [b, y]) => y.cycles - x.cycles || (a < b ? -1 : 1));
  const line = (cells: readonly (string | number)[], name: string): string =>
    `${cells.map((cell, index) => `${cell}`.padStart(index === 1 ? 8 : 14)).join('')}  ${name}\n`;
  const lines = sorted
    .slice(0, most)
    .map(([name, { cycles, instructions, fetchNoOps }]) =>
      line([cycles, `${((100 * cycles) / total).toFixed(1)}%`, instructions, fetchNoOps], name),
    );
  const rest = sorted.length > most ? `  and ${sorted.length - most} more\n` : '';
  return line(['cycles', 'share', 'instructions', 'fetch no-ops'], title) + lines.join('') + rest;
}

export class Profiler implements Observer {
  private readonly samples = new Map<Operation, Sample>();

  fetchNoOp(core: Core, operation: Operation): void {
    const sample = this.sample(core, operation);
    sample.cycles++;
    sample.fetchNoOps++;
  }

  after(core: Core, operation: Operation, round: number, result: string): void {
    const sample = this.sample(core, operation);
    sample.cycles += core.thread.slot - round;
    if (result === 'done') sample.instructions++;
  }

  describe(): string {
    const [functions, lines] = [new Map<string, Count>(), new Map<string, Count>()];
    let total = 0;
    for (const [{ address }, sample] of this.samples) {
      const name = sample.image?.functionAt(address)?.name ?? hex(address);
      const place = sample.image?.placeAt(address);
      for (const [rows, key] of [
        [functions, name],
        [lines, place ? `${place.path}:${place.line}` : `(${name})`],
      ] as const) {
        const count = rows.get(key) ?? { cycles: 0, instructions: 0, fetchNoOps: 0 };
        count.cycles += sample.cycles;
        count.instructions += sample.instructions;
        count.fetchNoOps += sample.fetchNoOps;
        rows.set(key, count);
      }
      total += sample.cycles;
    }
    const heading = `Profile of ${total} thread cycles. Time spent paused is not counted.\n`;
    return [heading, table('function', functions, total, Infinity), table('line', lines, total, MOST_LINES)].join('\n');
  }

  private sample({ code }: Core, operation: Operation): Sample {
    let sample = this.samples.get(operation);
    if (!sample)
      this.samples.set(operation, (sample = { cycles: 0, instructions: 0, fetchNoOps: 0, image: code.image }));
    return sample;
  }
}
