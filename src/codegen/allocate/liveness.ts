// Where each virtual register is live: at the start of each block, and as ranges of positions.
//
// Each step has three positions, at which it reads, clobbers and writes. Phis are written at the first position of
// their block and read their operands at the last position of each predecessor. A value with a recipe is live from its
// anchor, but has no range there until it is first used.

import { numberTable, table } from '../../ir/tables';
import { type Code, type CodeBlock, type Step, UNDEFINED } from '../code';
import { NO_REGISTER, type RegisterSet, sizeOf } from '../registers';

export const READ = 0;
export const CLOBBER = 1;
export const WRITE = 2;
const STEP_POSITIONS = 3;

/** The bit of `Step.dying` for the first result. */
export const DEAD_DEF = 16;

/** Pairs of first and last position, in order. */
export type Ranges = number[];

export interface Liveness {
  /** By block; a block's own phis are not included. */
  readonly liveIn: readonly number[][];
  /** The position of each block's phis, and one more entry for the end. The first step follows. */
  readonly starts: number[];
  /** By value. Undefined for one that is never live. */
  readonly ranges: readonly (Ranges | undefined)[];
  /** By block: the most registers needed at once, and the registers that its steps clobber. */
  readonly pressure: number[];
  readonly clobbers: number[];
}

export const positionOf = (start: number, step: number): number => start + 1 + STEP_POSITIONS * step;

/** By block, the operands that it gives to the phis of its successors. Those with recipes need not be live. */
export function phiOperands({ blocks, recipes }: Code): (number[] | undefined)[] {
  const operands = table<number[] | undefined>(blocks.length, undefined);
  for (const { phis, predecessors } of blocks)
    for (const { args } of phis)
      for (let index = 0; index < args.length; index++)
        if (args[index] !== UNDEFINED && !recipes[args[index]])
          (operands[predecessors[index].index] ??= []).push(args[index]);
  return operands;
}

export function analyseLiveness(code: Code): Liveness {
  const { blocks, anchors } = code;
  const count = anchors.length;
  const starts = numberTable(blocks.length + 1);
  const definedIn = numberTable(count);
  const firstUse = numberTable(count);
  const usedIn = table<number[] | undefined>(count, undefined);
  const operands = phiOperands(code);
  for (let value = 0; value < count; value++) definedIn[value] = anchors[value]?.index ?? 0;

  const noteUses = (uses: number[], block: number, position: number): void => {
    for (let index = 0; index < uses.length; index++) {
      const value = uses[index];
      if (definedIn[value] !== block) (usedIn[value] ??= []).push(block);
      else if (anchors[value]) firstUse[value] ||= position;
    }
  };
  for (const { index, phis, steps } of blocks) {
    for (const { def } of phis) definedIn[def] = index;
    for (let at = 0; at < steps.length; at++) {
      const { defs, uses } = steps[at];
      noteUses(uses, index, positionOf(starts[index], at));
      for (let def = 0; def < defs.length; def++) definedIn[defs[def]] = index;
    }
    if (operands[index]) noteUses(operands[index], index, 0);
    starts[index + 1] = positionOf(starts[index], steps.length);
  }

  const liveIn = blocks.map((): number[] => []);
  for (let value = 0; value < count; value++) {
    const pending = usedIn[value];
    while (pending?.length) {
      const block = pending.pop()!;
      const live = liveIn[block];
      if (block === definedIn[value] || (live.length && live[live.length - 1] === value)) continue;
      live.push(value);
      const { predecessors } = blocks[block];
      for (let index = 0; index < predecessors.length; index++) pending.push(predecessors[index].index);
    }
  }

  const sweep = new RangeSweep(code, firstUse);
  const [pressure, clobbers] = [numberTable(blocks.length), numberTable(blocks.length)];
  for (let index = blocks.length - 1; index >= 0; index--) {
    sweep.run(blocks[index], starts[index], liveIn, operands[index]);
    pressure[index] = sweep.pressure;
    clobbers[index] = sweep.clobbers;
  }
  for (let value = 0; value < count; value++) sweep.ranges[value]?.reverse();
  return { liveIn, starts, ranges: sweep.ranges, pressure, clobbers };
}

/** Goes backwards through blocks, marking last uses and collecting ranges in reverse. */
class RangeSweep {
  readonly ranges: (Ranges | undefined)[];
  pressure = 0;
  clobbers: RegisterSet = 0;
  /** The last position of each open range, or 0. */
  private readonly ends: number[];
  private live = 0;

  constructor(
    private readonly code: Code,
    private readonly firstUse: number[],
  ) {
    this.ranges = table<undefined>(firstUse.length, undefined);
    this.ends = numberTable(firstUse.length);
  }

  run(block: CodeBlock, start: number, liveIn: readonly number[][], operands: number[] | undefined): void {
    const { steps } = block;
    const end = positionOf(start, steps.length) - 1;
    for (const successor of block.successors)
      for (let index = 0, live = liveIn[successor.index]; index < live.length; index++) {
        const value = live[index];
        this.open(value, end);
        if (this.code.anchors[value] === block && !this.firstUse[value]) this.close(value, end);
      }
    if (operands) for (const value of operands) this.open(value, end);
    this.pressure = this.live;
    this.clobbers = 0;
    for (let index = steps.length - 1; index >= 0; index--) this.visit(steps[index], positionOf(start, index));
    for (const { def } of block.phis) {
      this.open(def, start);
      this.close(def, start);
    }
    for (let index = 0, live = liveIn[block.index]; index < live.length; index++) this.close(live[index], start);
  }

  private visit(step: Step, position: number): void {
    const { defs, uses, constraints } = step;
    let dying = 0;
    for (let index = 0; index < defs.length; index++) {
      if (this.open(defs[index], position + WRITE)) dying |= 1 << (DEAD_DEF + index);
      let first = WRITE;
      if (constraints && (constraints.early >> index) & 1) first = READ;
      else if (constraints && (constraints.fixedDefs[index] ?? NO_REGISTER) === NO_REGISTER)
        first = constraints.clobbers ? CLOBBER : WRITE;
      this.close(defs[index], position + first);
    }
    if (constraints) {
      this.clobbers |= constraints.clobbers;
      this.pressure = Math.max(this.pressure, this.live + sizeOf(constraints.clobbers));
    }
    for (let index = 0; index < uses.length; index++) if (!this.ends[uses[index]]) dying |= 1 << index;
    for (let index = 0; index < uses.length; index++) {
      const avoidsClobbers = constraints?.clobbers && (constraints.fixedUses[index] ?? NO_REGISTER) === NO_REGISTER;
      this.open(uses[index], position + (avoidsClobbers ? CLOBBER : READ));
    }
    if (this.live > this.pressure) this.pressure = this.live;
    for (let index = 0; index < uses.length; index++)
      if (this.firstUse[uses[index]] === position && this.ends[uses[index]]) this.close(uses[index], position);
    step.dying = dying;
  }

  /** Says whether the value was not yet live. */
  private open(value: number, last: number): boolean {
    if (this.ends[value]) return false;
    this.ends[value] = last;
    this.live++;
    return true;
  }

  private close(value: number, first: number): void {
    const last = this.ends[value];
    const ranges = this.ranges[value];
    if (!ranges) this.ranges[value] = [last, first];
    else if (ranges[ranges.length - 1] === last + 1) ranges[ranges.length - 1] = first;
    else ranges.push(last, first);
    this.ends[value] = 0;
    this.live--;
  }
}
