// The instruction trace: a line for each issue, laid out as in the tools guide's figure 42.

import { fillSyntax, isImmediate } from '../../isa/print';
import { R11, registerNames } from '../../isa/registers';
import { EEBLE, IEBLE, INENB, ININT, INK } from '../../machine/resource';
import { Synchroniser } from '../../machine/synchroniser';
import type { Thread } from '../../machine/thread';
import { hex } from '../../machine/trap';
import type { Core, Observer } from '../core';
import { dataAddress } from '../data-address';
import type { Operation } from '../operation';

export interface TraceOptions {
  readonly write: (line: string) => void;
  readonly fetchNoOps: boolean;
}

const marks = { done: '-', paused: 'P', trapped: '*' } as const;

function activity(thread: Thread, traced: Thread): string {
  if (thread === traced) return thread.status & ININT ? 'I' : 'A';
  if (!thread.inUse) return '-';
  if (thread.running) return thread.status & ININT ? 'i' : 'a';
  return thread.parked ? 's' : thread.awaited instanceof Synchroniser ? 'm' : 'w';
}

function threadStates(traced: Thread): string {
  const { threads } = traced.tile;
  const shown = threads.slice(0, threads.findLastIndex((thread) => thread.inUse || thread === traced) + 1);
  const pairs = shown.map((thread) => activity(thread, traced) + '-eib'[thread.status & (EEBLE | IEBLE)]);
  const flags = [
    traced.awaited instanceof Synchroniser && !traced.parked,
    traced.parked,
    traced.status & INK,
    traced.status & INENB,
  ];
  return `${pairs.join('')}.${flags.map((flag, index) => (flag ? 'mskn'[index] : '-')).join('')}`;
}

export class Tracer implements Observer {
  private readonly sources = new Int32Array(16);
  private address: number | undefined = undefined;

  constructor(private readonly options: TraceOptions) {}

  fetchNoOp(core: Core, operation: Operation, round: number): void {
    if (this.options.fetchNoOps) this.line(core, operation, round, '-', 'fnop');
  }

  before(core: Core, operation: Operation): void {
    this.sources.set(core.registers);
    this.address = dataAddress(core, operation);
  }

  after(core: Core, operation: Operation, round: number, result: keyof typeof marks): void {
    this.line(core, operation, round, marks[result], this.describe(core, operation));
  }

  /** A register shows its value before the instruction, and after it too if that differs. */
  private describe({ registers }: Core, { instruction }: Operation): string {
    if (!instruction) return '(no instruction)';
    const { form, operands } = instruction;
    const register = (number: number): string => {
      const [before, after] = [this.sources[number], registers[number]];
      return `${registerNames[number]}(${hex(before)}${before === after ? '' : `->${hex(after)}`})`;
    };
    const syntax = form.syntax.replace('r11', register(R11));
    const text = fillSyntax({ ...form, syntax }, (index) =>
      isImmediate(form, index) ? hex(operands[index]) : register(operands[index]),
    );
    return this.address === undefined
      ? text
      : `${text} ${/^(st|k?entsp)/.test(text) ? 'S' : 'L'}[${hex(this.address)}]`;
  }

  private line({ thread, code }: Core, { address }: Operation, round: number, mark: string, text: string): void {
    const symbol = code.image?.functionAt(address);
    const place = symbol ? `${symbol.name.padEnd(20)} + ${(address - symbol.value).toString(16).padStart(3)}` : '?';
    const pc = (address >>> 0).toString(16).padStart(8, '0');
    const state = `${thread.tile.name}@${thread.number}-${mark}-${threadStates(thread)}`;
    this.options.write(`${state} ${pc} (${place}) : ${text} @${thread.tile.schedule.cycleOf(round)}\n`);
  }
}
