// What each loop does with registers, measured before the walk rewrites its steps.

import type { CodeBlock, CodeLoop } from '../code';
import { members, NO_REGISTER, REGISTER_COUNT, type RegisterSet } from '../registers';
import type { Analyses } from './joins';

export interface LoopNeeds {
  /** How often each web is read or written. */
  readonly weights: ReadonlyMap<number, number>;
  /** The registers needed at once, and those clobbered, on a good share of the turns. Rare paths are left out. */
  readonly pressure: number;
  readonly clobbers: RegisterSet;
  /** The homes of the values that it defines. */
  readonly homes: RegisterSet;
}

/** The share of a loop's turns on which something must happen to count. */
const OFTEN = 0.3;

export function measureLoop({ code, liveness, webs, homes }: Analyses, loop: CodeLoop): LoopNeeds {
  const blocks = code.blocks.slice(loop.first, loop.last + 1);
  const often = blocks[0].frequency * OFTEN;
  const weights = new Map<number, number>();
  const weigh = (values: number[], { frequency }: CodeBlock): void => {
    for (const value of values) weights.set(webs.of[value], (weights.get(webs.of[value]) ?? 0) + frequency);
  };
  const clobbered = new Float64Array(REGISTER_COUNT);
  let [clobbers, defined] = [0, 0];
  const define = (value: number): void => {
    const home = homes.registers[webs.of[value]];
    if (home !== NO_REGISTER) defined |= 1 << home;
  };
  for (const block of blocks) {
    for (const { def } of block.phis) define(def);
    for (const { defs, uses } of block.steps) {
      defs.forEach(define);
      weigh(defs, block);
      weigh(uses, block);
    }
    for (const register of members(liveness.clobbers[block.index]))
      if ((clobbered[register] += block.frequency) >= often) clobbers |= 1 << register;
  }
  let frequency = 0;
  const busiest = blocks
    .sort((a, b) => liveness.pressure[b.index] - liveness.pressure[a.index])
    .find((block) => (frequency += block.frequency) >= often)!;
  return { weights, pressure: liveness.pressure[busiest.index], clobbers, homes: defined };
}
