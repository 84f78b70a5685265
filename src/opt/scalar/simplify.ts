// One walk that propagates constants and copies, applies the algebra, numbers values and decides branches.
//
// Each block is refilled through a builder, so that whatever a rule makes is itself simplified and numbered. At -O0
// the walk only folds constants.

import { keepOnlyEdge, removePredecessor, removeUnreachableBlocks, terminate } from '../../ir/control-flow';
import type { Dominators } from '../../ir/dominators';
import { canTrap, isPure } from '../../ir/effects';
import type { Block, Instruction, NodeOf, Phi, Value } from '../../ir/ir';
import { resultCount, undefinedValue } from '../../ir/nodes';
import { unaryOperations, wideOperations } from '../../ir/operations';
import type { UnaryOperation, WideOperation } from '../../ir/operations';
import { countUses, Replacements } from '../../ir/uses';
import { soleOperand } from '../../ir/variables';
import { Builder, nativeAccess } from '../builder';
import { constantAt, isSteadyLoad } from '../memory/constants';
import type { Unit } from '../unit';
import { foldBinary, foldOffset, foldUnary, isBinary } from './algebra';
import { lowMask, narrow } from './bits';
import { invertedCondition, plainCondition } from './comparisons';
import { rebuildAddress } from './phi-addresses';
import { ValueTable } from './value-table';
import { foldWide, fuseProduct } from './wide';

/** How many phis back a block is searched for a twin. */
const phiWindow = 16;

class Simplifier extends Builder {
  private readonly replacements: Replacements;
  private readonly uses: number[];
  private readonly dominators: Dominators;
  private readonly values: ValueTable | undefined;
  /** The `result` nodes in use, and what stands for the results of instructions that have gone. */
  private readonly readers = new Map<Value, Instruction[]>();
  private readonly dissolved = new Map<Value, readonly Value[]>();

  private reshaped = false;
  private thinned = false;

  constructor(private readonly unit: Unit) {
    super(unit.fn, unit.fn.blocks[0]);
    this.replacements = new Replacements(unit.fn);
    this.uses = countUses(unit.fn);
    this.dominators = unit.dominators();
    this.values = unit.level === 0 ? undefined : new ValueTable(this.dominators, unit.fn.valueCount);
  }

  run(): boolean {
    const { dominators, fn } = this;
    for (const block of dominators.preorder) {
      if (
        block === fn.blocks[0] ||
        !this.reshaped ||
        block.predecessors.some((from) => !dominators.dominates(block, from))
      ) {
        this.visit(block);
        continue;
      }
      for (const successor of block.successors) removePredecessor(successor, block);
      block.successors = [];
      terminate(fn, block, 'unreachable', [], undefined, undefined);
    }
    this.replacements.apply();
    if (this.reshaped) removeUnreachableBlocks(fn);
    return this.reshaped || this.thinned;
  }

  override usedOnce(value: Value): boolean {
    return value.id < this.uses.length && this.uses[value.id] === 1;
  }

  override append(instruction: Instruction): Instruction {
    let found = this.values && this.isRepeatable(instruction) ? this.values.intern(instruction) : instruction;
    // Results are read in their instruction's own block.
    if (found.block !== this.block && resultCount(found) > 1) found = instruction;
    if (found === instruction) this.block.instructions.push(instruction);
    return found;
  }

  /** Whether a second run with the same operands can add nothing to the first. */
  private isRepeatable(instruction: Instruction): boolean {
    if (instruction.op === 'load') return isSteadyLoad(instruction);
    if (instruction.op === 'call') return this.unit.program.isArithmetic(instruction.data.callee);
    return isPure(instruction) || canTrap(instruction);
  }

  private replace(old: Value, value: Value): void {
    this.replacements.set(old, value);
    if (value.id < this.uses.length) this.uses[value.id] += this.uses[old.id] - +old.args.includes(value);
  }

  private visit(block: Block): void {
    const size = block.phis.length + block.instructions.length;
    const instructions = this.refill(block);
    if (block.phis.length) this.phis(block);
    for (let index = 0; index < instructions.length; index++) {
      const node = instructions[index];
      if (node.op !== 'result' || !this.uses[node.id]) continue;
      const readers = this.readers.get(node.args[0]) ?? [];
      readers[node.data] = node;
      this.readers.set(node.args[0], readers);
    }
    for (let index = 0; index < instructions.length; index++) {
      const instruction = instructions[index];
      this.replacements.update(instruction);
      this.span = instruction.span;
      if (instruction.args.length > 2 && instruction.op !== 'crc32' && this.dissolve(instruction)) continue;
      const value = this.fold(instruction) ?? this.append(instruction);
      if (value !== instruction) this.replace(instruction, value);
    }
    this.replacements.update(block.terminator);
    this.span = block.terminator.span;
    this.terminator(block);
    this.thinned ||= !block.instructions.length && block.phis.length < size && block.terminator.op === 'jump';
  }

  private phis(block: Block): void {
    const kept: Phi[] = [];
    for (const phi of block.phis) {
      this.replacements.update(phi);
      let value = soleOperand(this.fn, phi);
      for (let index = Math.max(0, kept.length - phiWindow); !value && index < kept.length; index++)
        if (kept[index].args.every((operand, edge) => operand === phi.args[edge])) value = kept[index];
      if (value) this.replace(phi, value);
      else kept.push(phi);
    }
    block.phis = kept;
    if (kept.length < 2 || kept.length > phiWindow || !this.values) return;
    this.span = undefined;
    block.phis = kept.filter((phi) => {
      const address = rebuildAddress(this, phi, kept);
      if (address) this.replace(phi, address);
      return !address;
    });
  }

  /** What replaces an instruction. For one that has no value of its own, anything but itself removes it. */
  private fold(node: Instruction): Value | undefined {
    const { args } = node;
    if (node.op === 'result') {
      const results = this.dissolved.get(args[0]);
      return results && (results[node.data] ?? undefinedValue(this.fn));
    }
    if (!this.values && args.at(-1)?.op !== 'constant') return undefined;
    switch (node.op) {
      case 'offset':
        return foldOffset(this, args[0], args[1]);
      case 'load':
        return this.load(node);
      case 'store':
        if (node.data.width < 4) args[1] = narrow(this, args[1], lowMask(8 * node.data.width));
        return args[1].op === 'undefined' && node.data.mode === 'plain' ? args[1] : undefined;
      case 'check':
        args[0] = plainCondition(this, args[0]);
        return args[0].op === 'constant' && args[0].data ? args[0] : undefined;
      case 'machine':
        if (node.data.operation === 'outt') args[1] = narrow(this, args[1], 0xff);
        else if (node.data.operation === 'setpt') args[1] = narrow(this, args[1], 0xffff);
        else if (node.data.operation === 'eet') args[1] = plainCondition(this, args[1]);
        return undefined;
      default:
        if (args.length === 2 && isBinary(node.op)) return foldBinary(this, node.op, args[0], args[1]);
        if (args.length === 1 && node.op in unaryOperations) return foldUnary(this, node.op as UnaryOperation, args[0]);
        return node.op === 'crc32' ? foldWide(this, node.op, args, false)?.[0] : undefined;
    }
  }

  private load(node: NodeOf<'load'>): Value | undefined {
    const { width, signed, mode } = node.data;
    const known = mode === 'volatile' ? undefined : constantAt(this, this.unit.program, node.args[0], node.data);
    if (known || width === 4 || signed === nativeAccess(width).signed) return known;
    // Where XS1 needs a second instruction to extend, that is made plain, since the user may not need it.
    return this.extend(this.emit('load', node.args, { width, signed: !signed, mode }), node.data);
  }

  /** Replaces an instruction that has two results, if it can be. */
  private dissolve(node: Instruction): boolean {
    if (!(node.op in wideOperations)) return false;
    const secondUnused = !this.readers.get(node)?.[1];
    const results =
      (secondUnused && this.fuse(node)) || foldWide(this, node.op as WideOperation, node.args, secondUnused);
    if (results) this.dissolved.set(node, results);
    return results !== undefined;
  }

  private fuse(upper: Instruction): Value[] | undefined {
    const fused = fuseProduct(this, upper);
    if (!fused) return undefined;
    // The low word moves down to the fused instruction too, unless something has used it already.
    const low = this.readers.get(fused.lower)?.[0];
    const { instructions } = this.block;
    const position = low ? instructions.lastIndexOf(low) : -1;
    if (low && position >= 0 && !instructions.slice(position).some(({ args }) => args.includes(low)))
      this.replace(low, fused.sum[0]);
    return [fused.sum[1]];
  }

  private terminator(block: Block): void {
    const { terminator, successors } = block;
    if (terminator.op !== 'branch' && terminator.op !== 'switch') return;
    const { args } = terminator;
    if (terminator.op === 'branch') {
      for (;;) {
        args[0] = plainCondition(this, args[0]);
        const inverted = this.values && invertedCondition(this, args[0]);
        if (!inverted) break;
        args[0] = inverted;
        successors.reverse();
      }
    }
    if (args[0].op !== 'constant') return;
    const taken =
      terminator.op === 'branch'
        ? +!args[0].data
        : (terminator.data.targets[terminator.data.values.indexOf(args[0].data)] ?? 0);
    keepOnlyEdge(this.fn, block, successors[taken]);
    this.reshaped = true;
  }
}

/** Says whether it decided a branch or emptied a block, so that the graph may now be cleaned. */
export function simplify(unit: Unit): boolean {
  return new Simplifier(unit).run();
}
