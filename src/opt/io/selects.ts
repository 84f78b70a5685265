// Sets up the select at the top of a loop once. Events stay enabled after one is taken, so a case that disturbs none
// can go straight back to the wait.
//
// The code from the loop's header to the wait is split in two. The set-up keeps its blocks, and is entered from outside
// and from cases that may have disturbed it. What depends on the turn, such as a guard or a time, joins the wait in
// the header of a new inner loop.

import { edgeValues, joinEdges, moveTerminator, redirectEdge, terminate } from '../../ir/control-flow';
import { isObservable, isPure } from '../../ir/effects';
import type { Block, Instruction, Value } from '../../ir/ir';
import { addEdge, createBlock, createNode } from '../../ir/nodes';
import { canCopy } from '../flow/copy';
import type { Copier } from '../flow/copy';
import { transformLoops } from '../loops/shape';
import type { Shape } from '../loops/shape';
import { isSteadyLoad } from '../memory/constants';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { disturbsEvents } from './resources';

interface SetUp {
  /** From the header to the block that waits. */
  readonly blocks: readonly Block[];
  /** The instructions, of the first and last blocks, that each turn must still run. */
  readonly remaining: ReadonlySet<Instruction>;
}

const largestLatch = 8;

const operationOf = (node: Instruction): string => (node.op === 'machine' ? node.data.operation : node.op);

/** The blocks that lead from the header to the first wait, if control can go nowhere else from them. */
function blocksToWait(shape: Shape): Block[] | undefined {
  const region = new Set([shape.header]);
  const waiting: Block[] = [];
  for (const block of region) {
    if (block.terminator.op === 'wait' || block.terminator.op === 'poll') waiting.push(block);
    else if (block === shape.latch || !shape.contains(block)) return undefined;
    else for (const to of block.successors) region.add(to);
  }
  const isEnclosed = (block: Block): boolean =>
    block === shape.header || block.predecessors.every((from) => region.has(from) && from !== waiting[0]);
  if (waiting.length !== 1 || ![...region].every(isEnclosed)) return undefined;
  return [...shape.blocks.filter((block) => region.has(block) && block !== waiting[0]), waiting[0]];
}

function findSetUp({ program }: Unit, shape: Shape): SetUp | undefined {
  const blocks = blocksToWait(shape);
  if (!blocks) return undefined;
  const remaining = new Set<Instruction>();
  const varying = new Set<Value>(shape.header.phis);
  const isSteady = (value: Value): boolean => !varying.has(value);
  let observed = false;
  let clears = 0;

  for (const block of blocks) {
    const isEnd = block === blocks[0] || block === blocks.at(-1);
    for (const node of block.instructions) {
      const operation = operationOf(node);
      const enables = ['clre', 'vector', 'eeu', 'eet', 'setev'].includes(operation);
      if (operation === 'clre' && (clears++ || !isEnd)) return undefined;
      if (enables ? !clears || !node.args.slice(0, 1).every(isSteady) : disturbsEvents(program, node)) return undefined;
      const isRepeatable = isPure(node) || isSteadyLoad(node) || (node.op === 'check' && !observed);
      if ((enables || isRepeatable) && node.args.every(isSteady)) continue;
      // A check that stays behind may be what guards the set-up.
      if (!isEnd || (node.op === 'check' && node.args.every(isSteady))) return undefined;
      remaining.add(node);
      varying.add(node);
      observed ||= isObservable(node) && !clears;
    }
  }
  const isControlSteady = ({ phis, terminator }: Block): boolean =>
    terminator.args.every(isSteady) && phis.every((phi) => phi.block === shape.header || phi.args.every(isSteady));
  return clears && blocks.every(isControlSteady) ? { blocks, remaining } : undefined;
}

/** The blocks of the loop at whose end the set-up may have been disturbed. */
function findDisturbed({ program }: Unit, shape: Shape, setUp: SetUp): Set<Block> {
  const own = new Set(setUp.blocks);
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

function split({ fn }: Unit, { header, latch }: Shape, { blocks, remaining }: SetUp): void {
  const last = blocks.at(-1)!;
  const inner = createBlock(fn);
  fn.blocks.push(inner);
  for (const block of [header, last]) block.instructions = block.instructions.filter((node) => !remaining.has(node));
  inner.instructions = [...remaining];
  for (const node of remaining) node.block = inner;
  moveTerminator(last, inner);
  terminate(fn, last, 'jump', [], undefined, inner.terminator.span);
  addEdge(last, inner);

  // The set-up uses none of the header's phis, so they move to the inner header and new ones feed them.
  const carried = edgeValues(latch, header);
  inner.phis = header.phis;
  header.phis = inner.phis.map((phi) => {
    const outer = createNode(fn, 'phi', phi.args, undefined, header, undefined);
    phi.args = [outer];
    phi.block = inner;
    return outer;
  });
  redirectEdge(latch, header, inner, carried);
}

export function hoistSelects(unit: Unit): boolean {
  if (!unit.fn.blocks.some(({ terminator }) => terminator.op === 'dispatch')) return false;
  return transformLoops(unit, (shape, copier) => {
    const setUp = findSetUp(unit, shape);
    if (!setUp || setUp.blocks.includes(shape.latch)) return false;
    const disturbed = findDisturbed(unit, shape, setUp);
    if (disturbed.has(shape.latch) && !separateLatch(unit, shape, disturbed, copier)) return false;
    split(unit, shape, setUp);
    return true;
  });
}
