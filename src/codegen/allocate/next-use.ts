// How soon each value is needed again, which decides the one to give up when the registers run out.

import type { Code, CodeBlock } from '../code';
import { type Liveness, phiOperands, positionOf } from './liveness';

/** Added for each loop that must end before the use. */
const LOOP_EXIT = 1e6;
/** A use in a rarely run block counts as at most this many times further off. */
const RAREST = 16;

export class NextUses {
  /** By value, in order: the position of each use, and its block. */
  private readonly positions: number[][];
  private readonly blocks: CodeBlock[][];

  /** Must be made while the steps still name virtual registers. */
  constructor(
    code: Code,
    private readonly liveness: Liveness,
  ) {
    this.positions = code.recipes.map(() => []);
    this.blocks = code.recipes.map(() => []);
    const operands = phiOperands(code);
    for (const block of code.blocks) {
      const note = (uses: number[], index: number): void => {
        for (const value of uses) {
          this.positions[value].push(positionOf(liveness.starts[block.index], index));
          this.blocks[value].push(block);
        }
      };
      block.steps.forEach(({ uses }, index) => note(uses, index));
      note(operands[block.index] ?? [], block.steps.length);
    }
  }

  /** From just after `position` in `block`, for a value that is live there. */
  distance(value: number, block: CodeBlock, position: number): number {
    const { starts, ranges } = this.liveness;
    const positions = this.positions[value];
    const next = firstAfter(positions, position);
    const scaled = (index: number, distance: number): number =>
      distance * Math.min(Math.max(block.frequency / this.blocks[value][index].frequency, 1), RAREST);
    let exits = 0;
    for (let { loop } = block; loop; loop = loop.parent, exits += LOOP_EXIT) {
      const [start, end] = [starts[loop.first], starts[loop.last + 1]];
      if (positions[next] <= end) return exits + scaled(next, positions[next] - position);
      // A value from before the loop is used again on the next turn.
      const again = firstAfter(positions, start);
      if (ranges[value]![0] < start && again < next)
        return exits + scaled(again, end - position + positions[again] - start);
    }
    return next < positions.length ? exits + scaled(next, positions[next] - position) : exits + LOOP_EXIT;
  }
}

function firstAfter(positions: readonly number[], position: number): number {
  let [low, high] = [0, positions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (positions[middle] <= position) low = middle + 1;
    else high = middle;
  }
  return low;
}
