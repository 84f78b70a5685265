// Copies blocks, within a function or into another, and restores SSA form after copies within one.

import { removeUnreachableBlocks } from '../../ir/control-flow';
import type { AnyNode, Block, Instruction, IrFunction, Phi, Select, Terminator, Value } from '../../ir/ir';
import { createBlock, createNode } from '../../ir/nodes';
import { numberTable } from '../../ir/tables';
import { forEachNodeIn } from '../../ir/uses';
import { SsaVariables } from '../../ir/variables';
import type { SsaVariable } from '../../ir/variables';
import { completeSsa } from './complete-ssa';

/** Assembly that defines a label would define it twice. */
export function definesLabel(node: Instruction): boolean {
  return node.op === 'asm' && /(^|[\n;])\s*[\w.$]+\s*:/.test(node.data.template);
}

/** A select can be copied only whole, since nothing can join the edges into a dispatch. */
export function canCopy(blocks: readonly Block[]): boolean {
  return blocks.every(({ instructions, terminator, successors, predecessors }) => {
    if (instructions.some(definesLabel)) return false;
    if (terminator.op === 'dispatch') return predecessors.every((from) => blocks.includes(from));
    return (terminator.op !== 'wait' && terminator.op !== 'poll') || blocks.includes(successors[0]);
  });
}

/** A copy of some blocks with the edges among them. Edges that leave them lead where they did; none enters. */
export class Copy {
  readonly blocks = new Map<Block, Block>();
  readonly values = new Map<AnyNode, AnyNode>();

  /** `outside` gives the value to use for one that the blocks do not define. */
  constructor(
    fn: IrFunction,
    originals: readonly Block[],
    private readonly outside: (value: Value) => Value = (value) => value,
  ) {
    const selects = new Map<Select, Select>();
    for (const original of originals) {
      const block = createBlock(fn);
      const copy = (node: AnyNode): AnyNode => {
        const twin = createNode(fn, node.op, node.args, node.data as never, block, node.span);
        this.values.set(node, twin);
        return twin;
      };
      block.unroll = original.unroll;
      block.phis = original.phis.map(copy) as Phi[];
      block.instructions = original.instructions.map(copy) as Instruction[];
      const terminator = (block.terminator = copy(original.terminator) as Terminator);
      if (terminator.op === 'dispatch')
        selects.set(terminator.data, (terminator.data = { span: terminator.data.span }));
      this.blocks.set(original, block);
      fn.blocks.push(block);
    }
    for (const [original, block] of this.blocks) {
      const isInside = (from: Block): boolean => this.blocks.has(from);
      if (!original.predecessors.every(isInside))
        for (const phi of block.phis) phi.args = phi.args.filter((_, edge) => isInside(original.predecessors[edge]));
      block.predecessors = original.predecessors.filter(isInside).map((from) => this.block(from));
      forEachNodeIn(block, (node) => {
        node.args = node.args.map((value) => this.value(value));
        if (node.op === 'vector' && selects.has(node.data.select))
          node.data = { select: selects.get(node.data.select)!, index: node.data.index };
      });
      block.successors = original.successors.map((to) => this.block(to));
      for (const to of original.successors) {
        if (isInside(to)) continue;
        const edge = to.predecessors.indexOf(original);
        to.predecessors.push(block);
        for (const phi of to.phis) phi.args.push(this.value(phi.args[edge]));
      }
    }
  }

  block(original: Block): Block {
    return this.blocks.get(original) ?? original;
  }

  value(original: Value): Value {
    return (this.values.get(original) as Value | undefined) ?? this.outside(original);
  }
}

/**
 * Makes copies within a function, then in one sweep gives each use outside a copied region the twin that reaches
 * it. Regions must have one entry, and be equal or disjoint.
 */
export class Copier {
  /** For each copied block, the first block of its region. */
  private readonly regions = new Map<Block, Block>();
  private readonly copiesOf = new Map<Block, Copy[]>();

  constructor(private readonly fn: IrFunction) {}

  copy(region: readonly Block[]): Copy {
    const copy = new Copy(this.fn, region);
    for (const block of region) {
      this.regions.set(block, region[0]);
      if (this.copiesOf.has(block)) this.copiesOf.get(block)!.push(copy);
      else this.copiesOf.set(block, [copy]);
    }
    return copy;
  }

  /** Says whether anything was copied. */
  finish(): boolean {
    if (!this.regions.size) return false;
    const { fn, regions } = this;
    removeUnreachableBlocks(fn);
    const copied = numberTable(fn.blockCount);
    for (const { id } of regions.keys()) copied[id] = 1;
    const stale: [node: AnyNode, index: number, user: Block][] = [];
    for (const block of fn.blocks) {
      forEachNodeIn(block, (node) => {
        for (let index = 0; index < node.args.length; index++) {
          const value = node.args[index];
          if (!value.block || !copied[value.block.id]) continue;
          const user = node.op === 'phi' ? block.predecessors[index] : block;
          if (user !== value.block && regions.get(user) !== regions.get(value.block)) stale.push([node, index, user]);
        }
      });
    }
    const ssa = new SsaVariables(fn);
    const variables = new Map<Value, SsaVariable>();
    for (const [{ args }, index, user] of stale) {
      const original = args[index];
      if (!variables.has(original)) variables.set(original, this.twinsOf(original));
      args[index] = ssa.read(variables.get(original)!, user);
    }
    completeSsa(fn, ssa);
    return true;
  }

  private twinsOf(original: Value): SsaVariable {
    const variable: SsaVariable = new Map([[original.block!, original]]);
    for (const copy of this.copiesOf.get(original.block!)!) {
      const twin = copy.value(original);
      variable.set(twin.block!, twin);
    }
    return variable;
  }
}
