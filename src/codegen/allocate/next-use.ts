// How soon each value is needed again, which decides the one to give up when the registers run out.

import type { Code, CodeBlock } from '../code';
import { type Liveness, phiOperands, positionOf } from './liveness';

/** Added for each loop that must end before the use. */
const LOOP_EXIT = 1e6;
/** A use in a rarely run block counts as at most this many times further off. */
const RAREST = 16;

export class NextUses {
  /** The uses of each value lie in order from its entry in `firsts` to the next: their positions and their blocks. */
  private readonly firsts: Int32Array;
  private readonly positions: Int32Array;
  private readonly blocks: Int32Array;

  /** Must be made while the steps still name virtual registers. */
  constructor(
    private readonly code: Code,
    private readonly liveness: Liveness,
  ) {
    const operands = phiOperands(code);
    const forEachUseBackwards = (visit: (value: number, block: number, step: number) => void): void => {
      for (let block = code.blocks.length - 1; block >= 0; block--) {
        const { steps } = code.blocks[block];
        for (let step = steps.length; step >= 0; step--) {
          const uses = step < steps.length ? steps[step].uses : (operands[block] ?? []);
          for (let index = 0; index < uses.length; index++) visit(uses[index], block, step);
        }
      }
    };
    const firsts = (this.firsts = new Int32Array(code.recipes.length + 1));
    forEachUseBackwards((value) => firsts[value]++);
    for (let value = 1; value < firsts.length; value++) firsts[value] += firsts[value - 1];
    this.positions = new Int32Array(firsts[firsts.length - 1]);
    this.blocks = new Int32Array(this.positions.length);
    forEachUseBackwards((value, block, step) => {
      this.positions[--firsts[value]] = positionOf(liveness.starts[block], step);
      this.blocks[firsts[value]] = block;
    });
  }

  /** From just after `position` in `block`, for a value that is live there. */
  distance(value: number, block: CodeBlock, position: number): number {
    const { positions, liveness } = this;
    const next = this.firstAfter(value, position);
    const hasNext = next < this.firsts[value + 1];
    let exits = 0;
    for (let { loop } = block; loop; loop = loop.parent, exits += LOOP_EXIT) {
      const start = liveness.starts[loop.first];
      const end = liveness.starts[loop.last + 1];
      if (hasNext && positions[next] <= end) break;
      // A value from before the loop is used again on the next turn.
      const again = this.firstAfter(value, start);
      if (liveness.ranges[value]![0] < start && again < next)
        return exits + this.rarity(again, block) * (end - position + positions[again] - start);
    }
    return exits + (hasNext ? this.rarity(next, block) * (positions[next] - position) : LOOP_EXIT);
  }

  private rarity(use: number, from: CodeBlock): number {
    return Math.min(Math.max(from.frequency / this.code.blocks[this.blocks[use]].frequency, 1), RAREST);
  }

  private firstAfter(value: number, position: number): number {
    let low = this.firsts[value];
    let high = this.firsts[value + 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.positions[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
