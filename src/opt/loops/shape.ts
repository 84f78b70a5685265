// Gives every loop one way in, through a preheader, and one way round, through a latch; and answers questions about it.

import { joinEdges } from '../../ir/control-flow';
import type { Dominators } from '../../ir/dominators';
import type { AnyNode, Block, Instruction, IrFunction, Value } from '../../ir/ir';
import type { Loop, Loops } from '../../ir/loops';
import { Copier } from '../flow/copy';
import type { Unit } from '../unit';

/** Of XS1's twelve registers, those left once expressions have their temporaries; and those that a call keeps. */
const spareRegisters = { plain: 10, acrossCalls: 6 };

export class Shape {
  readonly header: Block;
  readonly blocks: readonly Block[];
  readonly preheader: Block;
  readonly latch: Block;

  constructor(
    readonly fn: IrFunction,
    readonly loop: Loop,
    readonly loops: Loops,
    readonly dominators: Dominators,
  ) {
    this.header = loop.header;
    this.blocks = loop.blocks;
    this.latch = loop.latches[0];
    this.preheader = loop.header.predecessors.find((block) => block !== this.latch)!;
  }

  get isInnermost(): boolean {
    return !this.loop.children.length;
  }

  contains(block: Block): boolean {
    return this.loops.contains(this.loop, block);
  }

  isInvariant({ block }: Value): boolean {
    return !block || !this.contains(block);
  }

  /** Whether every complete turn runs the block. */
  runsEveryTurn(block: Block): boolean {
    return this.dominators.dominates(block, this.latch);
  }

  startOf(phi: Value): Value {
    return phi.args[this.header.predecessors.indexOf(this.preheader)];
  }

  nextOf(phi: Value): Value {
    return phi.args[this.header.predecessors.indexOf(this.latch)];
  }

  exits(): [from: Block, to: Block][] {
    const edges: [Block, Block][] = [];
    for (const from of this.blocks) for (const to of from.successors) if (!this.contains(to)) edges.push([from, to]);
    return edges;
  }

  some(test: (node: Instruction | Block['terminator']) => boolean): boolean {
    return this.blocks.some(({ instructions, terminator }) => instructions.some(test) || test(terminator));
  }

  /** The instructions that the first turn runs whatever happens, up to and including the first that `stops` it. */
  certainStart(stops: (node: AnyNode) => boolean): Instruction[] {
    const certain: Instruction[] = [];
    for (const block of this.blocks) {
      const everyTurn = this.runsEveryTurn(block);
      for (const node of block.instructions) {
        if (everyTurn) certain.push(node);
        if (stops(node)) return certain;
      }
      if (stops(block.terminator) || block.successors.some((to) => !this.contains(to))) break;
    }
    return certain;
  }

  /** An estimate of how many more values could stay in registers throughout the loop. */
  freeRegisters(): number {
    const held = new Set<Value>(this.header.phis);
    let budget = spareRegisters.plain;
    let innerNeed = 0;
    for (const block of this.blocks) {
      const isOwn = this.loops.of(block) === this.loop;
      if (!isOwn) innerNeed = Math.max(innerNeed, block.phis.length + 2);
      const count = (node: AnyNode): void => {
        if (node.op === 'call' || node.op === 'par') budget = spareRegisters.acrossCalls;
        for (const value of node.args)
          if (
            value.block
              ? !this.contains(value.block)
              : needsRegister(value, node) && (isOwn || value.op === 'parameter')
          )
            held.add(value);
      };
      for (const node of block.instructions) count(node);
      count(block.terminator);
    }
    return budget - held.size - innerNeed;
  }
}

/** Whether an instruction cannot hold this leaf as an immediate or as an offset from `dp` or `sp`. */
function needsRegister(leaf: Value, { op, args }: AnyNode): boolean {
  if (leaf.op === 'parameter') return true;
  if (leaf.op !== 'constant') return op === 'offset' && args[1].op !== 'constant';
  if (op === 'add' || op === 'eq' || op === 'ne' || op === 'offset')
    return Math.abs(leaf.data) > (op === 'offset' ? 44 : 11) && args[0].op !== 'symbol';
  if (op === 'shl' || op === 'shr' || op === 'ashr' || op === 'sext')
    return leaf.data > 8 && leaf.data % 8 !== 0 && leaf.data !== 31;
  return op !== 'machine' && op !== 'call';
}

function isShaped({ header, latches }: Loop): boolean {
  return (
    header.predecessors.length === 2 &&
    header.predecessors.every((from) => from === latches[0] || from.terminator.op === 'jump')
  );
}

/** The function's loops, each after those inside it. It may add blocks, which the last clean-up removes again. */
export function shapeLoops(unit: Unit): Shape[] {
  const canShape = ({ header }: Loop): boolean => header.terminator.op !== 'dispatch';
  let loops = unit.loops();
  // The passes take the order of a loop's blocks for an order in which they can run.
  if (!loops.all.length || !unit.dominators().isReducible()) return [];
  const unshaped = loops.all.filter((loop) => canShape(loop) && !isShaped(loop));
  for (const { header, latches } of unshaped) {
    const inside = new Set(latches);
    const entries = header.predecessors.filter((block) => !inside.has(block));
    if (entries.length > 1 || entries[0].terminator.op !== 'jump') joinEdges(unit.fn, entries, header);
    if (latches.length > 1) joinEdges(unit.fn, latches, header);
  }
  if (unshaped.length) loops = unit.loops();

  const dominators = unit.dominators();
  return loops.all.filter(canShape).map((loop) => new Shape(unit.fn, loop, loops, dominators));
}

/**
 * Applies a transformation to loops from the inside out, and says whether it changed any. Once it has added blocks, the
 * loops round that one are out of date and are passed over.
 */
export function transformLoops(unit: Unit, transform: (shape: Shape, copier: Copier) => boolean): boolean {
  const { fn } = unit;
  const copier = new Copier(fn);
  const outdated = new Set<Loop>();
  let changed = false;
  for (const shape of shapeLoops(unit)) {
    const { loop } = shape;
    const { blockCount } = fn;
    const isOutdated = outdated.has(loop);
    if (!isOutdated && transform(shape, copier)) changed = true;
    if (loop.parent && (isOutdated || fn.blockCount > blockCount || !shape.latch.successors.includes(shape.header)))
      outdated.add(loop.parent);
  }
  copier.finish();
  return changed;
}
