// Checks the invariants that `ir.ts` states. Tests run this after lowering and after every pass.

import { Dominators } from './dominators';
import type { AnyNode, Block, IrFunction, Module, Select, Terminator, Value } from './ir';
import { resultCount } from './nodes';
import { binaryOperations, machineOperations, unaryOperations, wideOperations } from './operations';
import type { WideOperation } from './operations';
import { printFunction } from './print';
import { forEachNode, forEachNodeIn } from './uses';

const fixedOperands: Partial<Record<AnyNode['op'], number>> = {
  result: 1,
  offset: 2,
  load: 1,
  store: 2,
  copy: 3,
  clear: 2,
  check: 1,
  vector: 1,
  branch: 1,
  switch: 1,
};

/** The least and the most. */
const successorCounts: Record<Terminator['op'], readonly [number, number]> = {
  jump: [1, 1],
  branch: [2, 2],
  switch: [1, Infinity],
  return: [0, 0],
  unreachable: [0, 0],
  wait: [0, 1],
  poll: [2, 2],
  dispatch: [0, Infinity],
};

function operandCount(fn: IrFunction, node: AnyNode): number {
  switch (node.op) {
    case 'phi':
      return node.block!.predecessors.length;
    case 'call':
    case 'mark':
      return node.args.length;
    case 'par':
      return node.data.branches.reduce((sum, branch) => sum + branch.argumentCount, 0);
    case 'machine':
      return machineOperations[node.data.operation][0];
    case 'asm':
      return node.data.inputs.length;
    case 'return':
      return fn.results;
    default:
      if (node.op in unaryOperations) return 1;
      if (node.op in binaryOperations) return 2;
      if (node.op in wideOperations) return wideOperations[node.op as WideOperation].operands;
      return fixedOperands[node.op] ?? 0;
  }
}

class Verifier {
  /** Each node's position in its block. */
  private readonly positions = new Map<AnyNode, number>();
  private readonly leaves: Set<Value>;
  private readonly dispatches = new Map<Select, Block>();

  constructor(private readonly fn: IrFunction) {
    this.leaves = new Set(fn.leaves.values());
  }

  verify(): void {
    this.edges();
    const ids = new Set([...this.leaves].map((leaf) => leaf.id));
    for (const block of this.fn.blocks) {
      forEachNodeIn(block, (node) => {
        if (node.block !== block) this.fail(node, `does not name its block b${block.id}`);
        if (ids.has(node.id) || node.id >= this.fn.valueCount) this.fail(node, 'has a bad or repeated id');
        ids.add(node.id);
        this.positions.set(node, this.positions.size);
      });
      this.terminator(block);
    }
    const dominators = new Dominators(this.fn);
    forEachNode(this.fn, (node) => this.operands(node, dominators));
  }

  private edges(): void {
    const { blocks, blockCount } = this.fn;
    if (!blocks.length) throw new Error(`invalid IR: ${this.fn.name} has no blocks`);
    if (blocks[0].predecessors.length) this.fail(blocks[0], 'is the entry but has predecessors');
    const sources = new Map(blocks.map((block) => [block, new Set(block.predecessors)]));
    const ids = new Set<number>();
    for (const block of blocks) {
      if (ids.has(block.id) || block.id >= blockCount) this.fail(block, 'has a bad or repeated id');
      ids.add(block.id);
      if (sources.get(block)!.size < block.predecessors.length) this.fail(block, 'lists a predecessor twice');
    }
    for (const block of blocks)
      for (const successor of block.successors)
        if (!sources.get(successor)?.delete(block)) this.fail(block, `has a broken or double edge to b${successor.id}`);
    for (const [block, left] of sources)
      if (left.size) this.fail(block, 'lists a predecessor that does not lead to it');
  }

  private terminator(block: Block): void {
    const { terminator, successors } = block;
    const [least, most] = successorCounts[terminator.op];
    if (successors.length < least || successors.length > most) this.fail(block, 'has a wrong number of successors');
    successors.forEach((successor, index) => {
      const waits = index === 0 && (terminator.op === 'wait' || terminator.op === 'poll');
      if (waits !== (successor.terminator.op === 'dispatch'))
        this.fail(block, 'must pair a wait or poll with a dispatch');
    });
    if (terminator.op === 'switch') {
      const { values, targets } = terminator.data;
      if (new Set(values).size !== targets.length || targets.some((target) => !successors[target]))
        this.fail(block, 'has a bad table of cases');
    } else if (terminator.op === 'dispatch') {
      if (block.phis.length || block.instructions.length) this.fail(block, 'is a dispatch block with contents');
      if (this.dispatches.has(terminator.data)) this.fail(block, 'shares its select with another dispatch');
      this.dispatches.set(terminator.data, block);
    }
  }

  private operands(node: AnyNode, dominators: Dominators): void {
    const block = node.block!;
    if (node.args.length !== operandCount(this.fn, node)) this.fail(node, 'has a wrong number of operands');
    if (node.op === 'vector') {
      const dispatch = this.dispatches.get(node.data.select);
      if (!dispatch?.successors[node.data.index]) this.fail(node, 'names no case of a dispatch');
    }
    node.args.forEach((value, index) => {
      if (!this.leaves.has(value) && !this.positions.has(value))
        this.fail(node, `uses %${value.id}, which is not there`);
      if (value.op === 'parameter' && value.data >= this.fn.parameters.length) this.fail(node, 'uses a lost parameter');
      const results = resultCount(value);
      if (node.op === 'result' ? results < 2 || node.data >= results || value.block !== block : results !== 1)
        this.fail(node, `misuses the ${results} results of %${value.id}`);
      const user = node.op === 'phi' ? block.predecessors[index] : block;
      if (!value.block || !dominators.dominates(this.fn.blocks[0], user)) return;
      const early =
        node.op !== 'phi' && value.block === block && this.positions.get(value)! >= this.positions.get(node)!;
      if (early || !dominators.dominates(value.block, user)) this.fail(node, `uses %${value.id} before it is defined`);
    });
  }

  private fail(subject: AnyNode | Block, problem: string): never {
    const name = 'op' in subject ? `%${subject.id} (${subject.op} in b${subject.block?.id})` : `b${subject.id}`;
    throw new Error(`invalid IR in ${this.fn.name}: ${name} ${problem}\n${printFunction(this.fn)}`);
  }
}

/** Throws if the function is malformed, which is always a fault of the compiler. */
export function verifyFunction(fn: IrFunction): void {
  new Verifier(fn).verify();
}

export function verifyModule(module: Module): void {
  module.functions.forEach(verifyFunction);
}
