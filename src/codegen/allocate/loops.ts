// What a loop does with registers, measured when the walk reaches its header and before it rewrites the steps.

import { numberTable } from '../../ir/tables';
import type { Code, CodeBlock, CodeLoop } from '../code';
import { lowest, NO_REGISTER, REGISTER_COUNT, type RegisterSet } from '../registers';
import type { Homes } from './homes';
import type { Liveness } from './liveness';
import type { Webs } from './webs';

export interface LoopNeeds {
  /** How often each web that is live at the header is read or written. It lasts until the next loop is measured. */
  readonly weights: Float64Array;
  /** The registers needed at once, and those clobbered, on a good share of the turns. Rare paths are left out. */
  readonly pressure: number;
  readonly clobbers: RegisterSet;
  /** The homes of the values that it defines. */
  readonly homes: RegisterSet;
}

/** The share of a loop's turns on which something must happen to count. */
const OFTEN = 0.3;

export class LoopMeter {
  private weights: Float64Array | undefined;

  constructor(
    private readonly code: Code,
    private readonly liveness: Liveness,
    private readonly webs: Webs,
    private readonly homes: Homes,
  ) {}

  measure({ first, last }: CodeLoop): LoopNeeds {
    const { code, liveness, webs } = this;
    const blocks = code.blocks.slice(first, last + 1);
    const weights = (this.weights ??= new Float64Array(code.recipes.length));
    for (const value of liveness.liveIn[first]) weights[webs.of[value]] = 0;
    for (const { def } of blocks[0].phis) weights[webs.of[def]] = 0;

    const often = blocks[0].frequency * OFTEN;
    const clobbered = numberTable(REGISTER_COUNT);
    let clobbers = 0;
    let homes = 0;
    for (const block of blocks) {
      homes |= this.weigh(block, weights);
      for (let rest = liveness.clobbers[block.index]; rest; rest &= rest - 1)
        if ((clobbered[lowest(rest)] += block.frequency) >= often) clobbers |= rest & -rest;
    }
    let frequency = 0;
    const busiest = blocks
      .sort((a, b) => liveness.pressure[b.index] - liveness.pressure[a.index])
      .find((block) => (frequency += block.frequency) >= often)!;
    return { weights, pressure: liveness.pressure[busiest.index], clobbers, homes };
  }

  /** Gives the homes of what the block defines. */
  private weigh({ phis, steps, frequency }: CodeBlock, weights: Float64Array): RegisterSet {
    const webOf = this.webs.of;
    let homes = 0;
    for (let index = 0; index < phis.length; index++) homes |= this.homeOf(phis[index].def);
    for (let at = 0; at < steps.length; at++) {
      const { defs, uses } = steps[at];
      for (let index = 0; index < uses.length; index++) weights[webOf[uses[index]]] += frequency;
      for (let index = 0; index < defs.length; index++) {
        weights[webOf[defs[index]]] += frequency;
        homes |= this.homeOf(defs[index]);
      }
    }
    return homes;
  }

  private homeOf(value: number): RegisterSet {
    const home = this.homes.registers[this.webs.of[value]];
    return home === NO_REGISTER ? 0 : 1 << home;
  }
}
