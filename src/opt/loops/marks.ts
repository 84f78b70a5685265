// Keeps the timing analyser's loop counts true, and adds those that can be proved.
//
// A count belongs to whichever loop holds its mark, so one whose loop has been unrolled or folded away would mislead.
// While the optimiser runs, each such mark therefore uses a phi of its loop's header. Copying and rotation carry the phi
// along, and when the loop goes the phi becomes a constant.

import type { Block, Instruction, NodeOf } from '../../ir/ir';
import { constant, createNode } from '../../ir/nodes';
import { Builder } from '../builder';

import type { Unit } from '../unit';
import { constantTurns, findExitTest } from './counting';
import { shapeLoops } from './shape';
import type { Shape } from './shape';
import { simulateTurns } from './simulate';

/** For a loop without a plain counter, such as one that shifts a mask. */
const MOST_SIMULATED = 130;

const isCount = (node: Instruction): node is NodeOf<'mark'> => node.op === 'mark' && node.data.kind === 'loop';
const hasCount = ({ instructions }: Block): boolean => instructions.some(isCount);

export function anchorCounts(unit: Unit): void {
  const { fn } = unit;
  for (const block of fn.blocks.filter(hasCount)) {
    const loop = unit.loops().of(block);
    if (!loop) continue;
    const operands = loop.header.predecessors.map((from) => constant(fn, +loop.latches.includes(from)));
    const anchor = createNode(fn, 'phi', operands, undefined, loop.header, undefined);
    loop.header.phis.push(anchor);
    for (const mark of block.instructions.filter(isCount)) mark.args = [anchor];
  }
}

/** For a loop that now makes `factor` turns in a round. */
export function divideCounts(shape: Shape, factor: number): void {
  for (const block of shape.blocks)
    for (const mark of shape.loops.of(block) === shape.loop ? block.instructions : [])
      if (mark.op === 'mark' && mark.data.kind === 'loop')
        mark.data = { kind: 'loop', count: Math.ceil(mark.data.count / factor) };
}

/** Drops the marks that have lost their loops, and the anchors of the rest. */
export function releaseCounts(unit: Unit): boolean {
  const blocks = unit.fn.blocks.filter(hasCount);
  for (const block of blocks) {
    const header = unit.loops().of(block)?.header;
    block.instructions = block.instructions.filter(
      (node) => !isCount(node) || (header && node.args.pop()?.block === header),
    );
  }
  return blocks.length > 0;
}

export function addProvenCounts(unit: Unit): void {
  if (unit.fn.blocks.length === 1) return;
  for (const shape of shapeLoops(unit)) {
    const own = shape.blocks.filter((block) => shape.loops.of(block) === shape.loop);
    if (own.some(hasCount)) continue;
    for (const block of own) {
      if (!shape.runsEveryTurn(block)) continue;
      const test = findExitTest(shape, block);
      const tests = test ? constantTurns(test) : simulateTurns(unit.program, shape, MOST_SIMULATED, block);
      if (!tests) continue;
      // Where the test comes before the body, the mark goes in the body, as the pragma would.
      const body = block === shape.latch ? block : block.successors.find((to) => shape.contains(to))!;
      const isPlain = body === block || (body.predecessors.length === 1 && own.includes(body) && tests > 1);
      const count = isPlain && body !== block ? tests - 1 : tests;
      new Builder(unit.fn, isPlain ? body : block, block.terminator.span).emit('mark', [], { kind: 'loop', count });
      break;
    }
  }
}
