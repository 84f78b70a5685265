// Sets up the select at the top of a loop once. Events stay enabled after one is taken, so a case that disturbs none
// can go straight back to the wait. The set-up is entered from outside, and from cases that may have disturbed it.

import { edgeValues, joinEdges, redirectEdge } from '../../ir/control-flow';
import type { Block } from '../../ir/ir';
import { canCopy } from '../flow/copy';
import type { Copier } from '../flow/copy';
import { transformLoops } from '../loops/shape';
import type { Shape } from '../loops/shape';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { disturbsEvents } from './resources';
import { planSetUp } from './set-up';
import { planVectors } from './vectors';

const largestLatch = 8;

const waits = ({ terminator: { op } }: Block): boolean => op === 'wait' || op === 'poll';

/** The blocks that lead from the header to the first select's last wait, if control can go nowhere else from them. */
function blocksToWait(shape: Shape): Block[] | undefined {
  const dispatch = shape.blocks.find(waits)?.successors[0];
  const last = shape.blocks.findLast((block) => waits(block) && block.successors[0] === dispatch);
  if (!last || !dispatch) return undefined;
  const region = new Set([shape.header]);
  for (const block of region) {
    if (block === shape.latch || !shape.contains(block) || block.terminator.op === 'dispatch') return undefined;
    if (block !== last) for (const to of block.successors) if (to !== dispatch) region.add(to);
  }
  const isInside = (from: Block): boolean => region.has(from) && from !== last;
  const isEnclosed = (block: Block): boolean => block === shape.header || block.predecessors.every(isInside);
  if (![...region].every(isEnclosed) || !dispatch.predecessors.every((from) => region.has(from))) return undefined;
  return [...shape.blocks.filter(isInside), last];
}

/** The blocks of the loop at whose end the set-up may have been disturbed. */
function findDisturbed({ program }: Unit, shape: Shape, setUp: readonly Block[]): Set<Block> {
  const own = new Set(setUp);
  const disturbed = new Set(
    shape.blocks.filter((block) => !own.has(block) && block.instructions.some((node) => disturbsEvents(program, node))),
  );
  for (const block of disturbed)
    for (const to of block.successors) if (!own.has(to) && shape.contains(to)) disturbed.add(to);
  return disturbed;
}

/** Gives the cases that disturb the set-up a latch of their own, if that leaves any case for the old one. */
function separateLatch(unit: Unit, { latch }: Shape, disturbed: ReadonlySet<Block>, copier: Copier): boolean {
  const sources = latch.predecessors.filter((from) => disturbed.has(from));
  if (
    sources.length === latch.predecessors.length ||
    latch.instructions.some((node) => disturbsEvents(unit.program, node))
  )
    return false;
  if (
    !canCopy([latch]) ||
    sizeOf([latch]) > (unit.forSpeed ? largestLatch : 0) ||
    latch.instructions.some(({ op }) => op === 'mark')
  )
    return false;
  const join = joinEdges(unit.fn, sources, latch);
  redirectEdge(join, latch, copier.copy([latch]).block(latch), edgeValues(join, latch));
  return true;
}

export function hoistSelects(unit: Unit): boolean {
  if (!unit.fn.blocks.some(({ terminator }) => terminator.op === 'dispatch')) return false;
  return transformLoops(unit, (shape, copier) => {
    const blocks = blocksToWait(shape);
    const hoist = blocks && (planSetUp(unit, shape, blocks) ?? planVectors(unit, shape, blocks));
    if (!hoist) return false;
    const disturbed = findDisturbed(unit, shape, blocks);
    if (disturbed.has(shape.latch) && !separateLatch(unit, shape, disturbed, copier)) return false;
    hoist();
    return true;
  });
}
