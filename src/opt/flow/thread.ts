// Jump threading: an edge on which a block's branch is already decided gets its own copy of that block.

import { edgeValues, keepOnlyEdge, redirectEdge, removeUnreachableBlocks } from '../../ir/control-flow';
import type { Block, IrFunction, Value } from '../../ir/ir';
import { binaryOperations } from '../../ir/operations';
import { isComparison } from '../scalar/comparisons';
import type { Unit } from '../unit';
import { findHeaders } from './clean';
import { Copier, definesLabel } from './copy';

/** Control that comes to `block` from `from` goes on to `target`. */
export type Thread = readonly [from: Block, block: Block, target: Block];

/** How many blocks back a test of the same value is sought. */
const lookBack = 4;

/** Whether `condition` is known to hold, or to fail, on the edge between two blocks. */
function outcomeOnEdge(matches: (tested: Value) => boolean, from: Block, to: Block): boolean | undefined {
  for (let steps = 0; steps < lookBack; steps++) {
    if (from.terminator.op === 'branch' && matches(from.terminator.args[0])) return from.successors[0] === to;
    if (from.predecessors.length !== 1) break;
    [from, to] = [from.predecessors[0], from];
  }
  return undefined;
}

/** The successor that `block` takes when it is entered along predecessor number `edge`. */
function decidedSuccessor(block: Block, edge: number): Block | undefined {
  const { terminator, successors } = block;
  const arriving = (value: Value): Value | undefined =>
    value.block !== block ? value : value.op === 'phi' ? value.args[edge] : undefined;
  const [tested] = terminator.args;
  const direct = arriving(tested);
  let known: number | boolean | undefined;
  if (direct?.op === 'constant') known = direct.data;
  else if (direct) {
    if (terminator.op === 'branch') known = outcomeOnEdge((value) => value === direct, block.predecessors[edge], block);
  } else if (isComparison(tested.op)) {
    const [x, y] = tested.args.map(arriving);
    const isSame = ({ op, args }: Value): boolean => op === tested.op && args[0] === x && args[1] === y;
    if (x?.op === 'constant' && y?.op === 'constant') known = binaryOperations[tested.op](x.data, y.data);
    else if (x && y) known = outcomeOnEdge(isSame, block.predecessors[edge], block);
  }
  if (known === undefined) return undefined;
  if (terminator.op !== 'switch') return successors[+!known];
  return successors[terminator.data.targets[terminator.data.values.indexOf(+known)] ?? 0];
}

/** The instructions that a copy would keep. */
function costOfCopy({ instructions, terminator }: Block): number {
  return instructions.length - +instructions.some((node) => node === terminator.args[0]);
}

export function threadJumps(unit: Unit): boolean {
  const { fn } = unit;
  removeUnreachableBlocks(fn);
  const headers = findHeaders(fn);
  const budget = unit.forSpeed ? 6 : 0;
  const threads: Thread[] = [];
  for (const block of fn.blocks) {
    const { terminator, predecessors } = block;
    if (terminator.op !== 'branch' && terminator.op !== 'switch') continue;
    // To thread through a header would give its loop a second way in.
    if (predecessors.length < 2 || headers[block.id] || block.instructions.some(definesLabel)) continue;
    let spent = 0;
    for (let edge = 0; edge < predecessors.length && spent + costOfCopy(block) <= budget; edge++) {
      const target = decidedSuccessor(block, edge);
      if (!target) continue;
      threads.push([predecessors[edge], block, target]);
      spent += costOfCopy(block) / 2;
    }
  }

  return threadEdges(fn, threads);
}

/** An edge into a block must come before any edge out of it. */
export function threadEdges(fn: IrFunction, threads: readonly Thread[]): boolean {
  const copier = new Copier(fn);
  for (const [from, block, target] of threads) {
    const twin = copier.copy([block]).block(block);
    redirectEdge(from, block, twin, edgeValues(from, block));
    keepOnlyEdge(fn, twin, target);
  }
  return copier.finish();
}
