// Tidies the control-flow graph: drops unreachable blocks, bypasses empty ones and merges straight lines.
//
// A loop's header is never bypassed, so loops keep their identity. Until the last clean-up, neither are the blocks
// that jump to a header, since the loop passes would only make them again.

import { edgeValues, moveTerminator, redirectEdge, removePredecessor } from '../../ir/control-flow';
import { removeUnreachableBlocks, terminate } from '../../ir/control-flow';
import type { Block, IrFunction, Value } from '../../ir/ir';
import { numberTable } from '../../ir/tables';
import { countUses, Replacements } from '../../ir/uses';

const manyCases = 200;

/** Marks the blocks that an edge leads back to. `fn.blocks` must be in reverse postorder. */
export function findHeaders(fn: IrFunction): number[] {
  const seen = numberTable(fn.blockCount);
  const headers = numberTable(fn.blockCount);
  for (const block of fn.blocks) {
    seen[block.id] = 1;
    for (const { id } of block.successors) headers[id] |= seen[id];
  }
  return headers;
}

/** Sends what went from `from` to `old` to `target`, another of its successors, and removes the first edge. */
function mergeEdges(fn: IrFunction, from: Block, old: Block, target: Block): void {
  const { terminator, successors } = from;
  removePredecessor(old, from);
  const fallback = successors[0] === old ? target : successors[0];
  from.successors = [fallback].concat(successors.filter((block) => block !== old && block !== fallback));
  if (terminator.op !== 'switch' || from.successors.length === 1)
    return terminate(fn, from, 'jump', [], undefined, terminator.span);
  const indices = new Map(from.successors.map((block, index) => [block, index]));
  const targets = terminator.data.targets.map((index) =>
    indices.get(successors[index] === old ? target : successors[index])!,
  );
  terminator.data = {
    values: terminator.data.values.filter((_, index) => targets[index]),
    targets: targets.filter(Boolean),
  };
}

/** Leads the predecessors of an empty block straight to its successor. Says whether that ended a branch. */
function bypass(fn: IrFunction, block: Block): boolean {
  const [target] = block.successors;
  const outgoing = edgeValues(block, target);
  let merged = false;
  for (let edge = block.predecessors.length - 1; edge >= 0; edge--) {
    const from = block.predecessors[edge];
    const values = outgoing.map((value): Value =>
      value.op === 'phi' && value.block === block ? value.args[edge] : value,
    );
    if (!from.successors.includes(target)) redirectEdge(from, block, target, values);
    else if (from.terminator.op === 'branch' || from.terminator.op === 'switch') {
      if (edgeValues(from, target).some((value, index) => value !== values[index])) continue;
      mergeEdges(fn, from, block, target);
      merged = true;
    }
  }
  if (!block.predecessors.length) {
    removePredecessor(target, block);
    block.successors = [];
  }
  return merged;
}

function bypassEmptyBlocks(fn: IrFunction, keepLoopShapes: boolean): boolean {
  const headers = findHeaders(fn);
  let uses: number[] | undefined;
  let merged = false;
  // Bypassing copies operands, so the counts are taken at the start and each block is judged by them at once.
  const candidates = fn.blocks.filter((block, index) => {
    if (!index || block.instructions.length || block.terminator.op !== 'jump' || headers[block.id]) return false;
    const [target] = block.successors;
    if (keepLoopShapes && headers[target.id]) return false;
    // Only one case of a switch could go straight to a phi, and among very many it is slow to find out which.
    if (target.phis.length && block.predecessors[0].successors.length > manyCases) return false;
    if (!block.phis.length) return true;
    uses ??= countUses(fn);
    const passedOn = edgeValues(block, target).filter((value) => value.op === 'phi' && value.block === block);
    return passedOn.length === block.phis.reduce((sum, phi) => sum + uses![phi.id], 0);
  });
  // Last first, so that in a chain of joins each edge moves once.
  for (const block of candidates.reverse()) merged = bypass(fn, block) || merged;
  return merged;
}

/** Says whether any phi was replaced. */
function mergeStraightLines(fn: IrFunction): boolean {
  let replacements: Replacements | undefined;
  for (const block of fn.blocks) {
    while (block.terminator.op === 'jump' && block.successors[0]?.predecessors.length === 1) {
      const [next] = block.successors;
      for (const phi of next.phis) (replacements ??= new Replacements(fn)).set(phi, phi.args[0]);
      for (const instruction of next.instructions) {
        instruction.block = block;
        block.instructions.push(instruction);
      }
      block.successors = next.predecessors = [];
      moveTerminator(next, block);
    }
  }
  fn.blocks = fn.blocks.filter((block, index) => !index || block.predecessors.length);
  return replacements?.apply() ?? false;
}

/** Leaves the blocks in reverse postorder, and numbered in that order. Says whether values may now simplify or be dead. */
export function cleanFlow(fn: IrFunction, keepLoopShapes: boolean): boolean {
  if (fn.blocks.length === 1) return false;
  const dropped = removeUnreachableBlocks(fn);
  const replaced = mergeStraightLines(fn);
  const merged = bypassEmptyBlocks(fn, keepLoopShapes);
  const changed = mergeStraightLines(fn) || merged || replaced || dropped;
  fn.blocks.forEach((block: { id: number }, index) => (block.id = index));
  fn.blockCount = fn.blocks.length;
  return changed;
}
