// Takes a select's vectors out of the loop round it, where guards or `#pragma ordered` make the rest of its set-up
// differ from turn to turn. `clre` goes with them; each turn disables just the cases that it may not enable.

import { joinEdges } from '../../ir/control-flow';
import { isPure } from '../../ir/effects';
import type { Block, Instruction, Value } from '../../ir/ir';
import { createNode, resultCount } from '../../ir/nodes';
import type { Shape } from '../loops/shape';
import { isSteadyLoad } from '../memory/constants';
import type { Unit } from '../unit';
import { disturbsEvents, operationOf } from './resources';

interface Lift {
  readonly clear: Instruction;
  /** What runs once, in order. */
  readonly lifted: readonly Instruction[];
  /** The resources whose events a turn may leave disabled. */
  readonly occasional: ReadonlySet<Value>;
}

function findLift({ program }: Unit, shape: Shape, blocks: readonly Block[]): Lift | undefined {
  const steady = new Set<Value>();
  const isSteady = (value: Value): boolean => steady.has(value) || shape.isInvariant(value);
  const [lifted, vectored, occasional] = [new Set<Value>(), new Set<Value>(), new Set<Value>()];
  let clear: Instruction | undefined;
  let polled = false;
  for (const block of blocks) {
    const always = shape.loops.of(block) === shape.loop && shape.dominators.dominates(block, blocks.at(-1)!);
    for (const node of block.instructions) {
      const operation = operationOf(node);
      const isFixed = always && node.args.every(isSteady);
      if (operation === 'clre' || operation === 'vector' || operation === 'setev') {
        if (!isFixed || (operation === 'clre') !== !clear) return undefined;
        clear ??= node;
        lifted.add(node);
        if (operation === 'vector') vectored.add(node.args[0]);
      } else if (operation === 'eeu' || operation === 'eet') {
        if (!vectored.has(node.args[0])) return undefined;
        if (!always || polled) occasional.add(node.args[0]);
        else if (isFixed) lifted.add(node);
      } else if (disturbsEvents(program, node) || (isFixed && node.op === 'check')) return undefined;
      else if (isFixed && (isPure(node) || isSteadyLoad(node)) && node.op !== 'result' && resultCount(node) === 1)
        steady.add(node);
    }
    polled ||= block.terminator.op === 'poll';
  }
  for (const { args } of lifted) for (const value of args) if (steady.has(value)) lifted.add(value);
  const inOrder = blocks.flatMap(({ instructions }) => instructions.filter((node) => lifted.has(node)));
  return clear && { clear, lifted: inOrder, occasional };
}

function lift({ fn, header, latch }: Shape, blocks: readonly Block[], { clear, lifted, occasional }: Lift): void {
  const once = joinEdges(
    fn,
    header.predecessors.filter((from) => from !== latch),
    header,
  );
  const { block, span } = clear;
  const disabling = Array.from(occasional, (resource) =>
    createNode(fn, 'machine', [resource], { operation: 'edu' }, block, span),
  );
  block!.instructions.splice(block!.instructions.indexOf(clear), 0, ...disabling);
  for (const node of lifted) node.block = once;
  once.instructions = lifted.slice();
  for (const each of blocks) each.instructions = each.instructions.filter((node) => node.block === each);
}

/** `blocks` lead from the header to the wait. Gives the change to make, if every vector is set in every turn. */
export function planVectors(unit: Unit, shape: Shape, blocks: readonly Block[]): (() => void) | undefined {
  const found = findLift(unit, shape, blocks);
  return found && (() => lift(shape, blocks, found));
}
