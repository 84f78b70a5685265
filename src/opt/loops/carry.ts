// Carries a value round a loop in a register when one turn loads what the turn before stored or loaded, as with
// `a[i - 1]`. The first turn's load moves in front of the loop.

import { writesMemory } from '../../ir/effects';
import type { Instruction, Value } from '../../ir/ir';
import { createNode } from '../../ir/nodes';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import { Use } from '../memory/address-uses';
import { Aliases, sameLocation } from '../memory/aliases';
import type { Location } from '../memory/aliases';
import { immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

const largestLoop = 100;

const isWalking = ({ op, args }: Instruction): boolean => (op === 'load' || op === 'store') && args[0].op === 'offset';

/** The location at the end of the turn before, if its one index is a variable of the loop. */
function turnBefore(shape: Shape, { base, constant, indices, scales, size }: Location): Location | undefined {
  const [index] = indices;
  if (indices.length !== 1 || index.op !== 'phi' || index.block !== shape.header || !shape.isInvariant(base))
    return undefined;
  const next = shape.nextOf(index);
  const step = next.op === 'add' ? immediate(next) : undefined;
  if (step !== undefined && Math.abs(step) > 0xffff) return undefined;
  return {
    base,
    constant: constant + scales[0] * (step ?? 0),
    indices: [step === undefined ? next : next.args[0]],
    scales,
    size,
    distance: undefined,
  };
}

/** The access that shows what a location holds at the end of every turn. */
function lastAccess(
  shape: Shape,
  nodes: readonly Instruction[],
  location: Location,
  aliases: Aliases,
): Instruction | undefined {
  for (const node of nodes.toReversed()) {
    const isAccess = (node.op === 'load' || node.op === 'store') && node.data.mode === 'plain';
    if (isAccess && shape.runsEveryTurn(node.block!) && sameLocation(aliases.locate(node), location)) return node;
    if (aliases.may(Use.write, node, location)) break;
  }
  return undefined;
}

function carryIn(shape: Shape, aliases: Aliases, replacements: Replacements): void {
  const { fn, header, preheader, latch, blocks } = shape;
  const nodes = blocks.flatMap(({ instructions }) => instructions);
  if (nodes.length > largestLoop || shape.some((node) => node.op === 'call' || node.op === 'dispatch')) return;
  const certain = new Set(shape.certainStart(({ op }) => op === 'check'));
  const writers: Instruction[] = [];

  for (const node of nodes) {
    if (writesMemory(node)) writers.push(node);
    if (node.op !== 'load' || node.data.mode !== 'plain' || !certain.has(node)) continue;
    const location = aliases.locate(node);
    const earlier = turnBefore(shape, location);
    const source = earlier && lastAccess(shape, nodes, earlier, aliases);
    if (!source || source === node || writers.some((writer) => aliases.may(Use.write, writer, location))) continue;
    if (shape.freeRegisters() < 1) return;

    const before = new Builder(fn, preheader, node.span);
    const index = before.binary('mul', shape.startOf(location.indices[0]), location.scales[0]);
    const first = before.emit(
      'load',
      [before.offset(before.offset(location.base, location.constant), index)],
      node.data,
    );
    const carried = source.op === 'load' ? source : new Builder(fn, latch, node.span).extend(source.args[1], node.data);
    const phi = createNode(
      fn,
      'phi',
      header.predecessors.map((from): Value => (from === latch ? carried : first)),
      undefined,
      header,
      undefined,
    );
    header.phis.push(phi);
    replacements.set(node, phi);
  }
}

export function carryLoads(unit: Unit): boolean {
  const shapes = shapeLoops(unit).filter(
    (shape) =>
      shape.isInnermost && shape.blocks.flatMap(({ instructions }) => instructions.filter(isWalking)).length > 1,
  );
  if (!shapes.length) return false;
  const aliases = new Aliases(unit);
  const replacements = new Replacements(unit.fn);
  for (const shape of shapes) carryIn(shape, aliases, replacements);
  return replacements.apply();
}
