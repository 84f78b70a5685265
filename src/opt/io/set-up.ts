// Takes a select's whole set-up, loops over replicated cases included, out of the loop round it.
//
// The code from the loop's header to the wait is split in two. The set-up keeps its blocks. What depends on the turn,
// such as a guard or a time, joins the wait in the header of a new inner loop.

import { edgeValues, moveTerminator, redirectEdge, terminate } from '../../ir/control-flow';
import { isObservable, isPure } from '../../ir/effects';
import type { Block, Instruction, Value } from '../../ir/ir';
import { addEdge, createBlock, createNode } from '../../ir/nodes';
import type { Shape } from '../loops/shape';
import { isSteadyLoad } from '../memory/constants';
import type { Unit } from '../unit';
import { disturbsEvents, operationOf } from './resources';

/** The instructions, of the first and last blocks, that each turn must still run. */
function findRemaining({ program }: Unit, shape: Shape, blocks: readonly Block[]): Set<Instruction> | undefined {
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
  return clears && blocks.every(isControlSteady) ? remaining : undefined;
}

function split(
  { fn }: Unit,
  { header, latch }: Shape,
  blocks: readonly Block[],
  remaining: ReadonlySet<Instruction>,
): void {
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

/** `blocks` lead from the header to the wait. Gives the change to make, if the way through them is always the same. */
export function planSetUp(unit: Unit, shape: Shape, blocks: readonly Block[]): (() => void) | undefined {
  if (blocks.slice(0, -1).some(({ terminator }) => terminator.op === 'poll')) return undefined;
  const remaining = findRemaining(unit, shape, blocks);
  return remaining && (() => split(unit, shape, blocks, remaining));
}
