// Moves what a loop does not change out of it, regrouping sums and addresses to expose more.
//
// Pure instructions may always move. A load, check or division moves only if the loop was certain to reach it, and,
// unless it is a load, only from before the first observable action.

import { canTrap, isObservable, isPure, writesMemory } from '../../ir/effects';
import type { AnyNode, Instruction, Value } from '../../ir/ir';
import { countUses } from '../../ir/uses';
import { Builder } from '../builder';
import { Use } from '../memory/address-uses';
import { Aliases } from '../memory/aliases';
import { isSteadyLoad } from '../memory/constants';
import { isCommutative } from '../scalar/algebra';
import { sizeOfInstruction } from '../size';
import type { Unit } from '../unit';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

/** In a loop that writes memory more often than this, only constants are loaded early. */
const mostWriters = 200;

class Hoister {
  private readonly before: Builder;
  private readonly writers: AnyNode[] = [];
  /** Invariants that take more than one instruction, and so are worth hoisting even into memory, with their parts. */
  private readonly costly = new Set<Value>();
  private free: number;
  /** Nothing so far in the loop can have left it, or guards what follows. */
  private certain = true;
  private quiet = true;
  changed = false;

  constructor(
    private readonly unit: Unit,
    private readonly shape: Shape,
    private readonly aliases: Aliases,
    private readonly uses: number[],
  ) {
    this.before = new Builder(unit.fn, shape.preheader);
    this.free = shape.freeRegisters();
    const steady = new Set<Value>();
    const isSteady = (value: Value): boolean => steady.has(value) || shape.isInvariant(value);
    for (const { instructions, terminator } of shape.blocks) {
      for (const node of instructions) {
        if (writesMemory(node)) this.writers.push(node);
        else if (node.args.every(isSteady)) {
          steady.add(node);
          const parts = node.args.filter((value) => steady.has(value));
          const isChain = sizeOfInstruction(node)
            ? parts.some((part) => sizeOfInstruction(part as Instruction))
            : parts.length > 0;
          if (isChain) for (const part of [node, ...parts]) this.costly.add(part);
        }
      }
      if (writesMemory(terminator)) this.writers.push(terminator);
    }
  }

  run(): void {
    const { shape } = this;
    const inside = new Builder(this.unit.fn, shape.header);
    for (const block of shape.blocks) {
      const isOwn = shape.loops.of(block) === shape.loop;
      const everyTurn = shape.runsEveryTurn(block);
      for (const node of isOwn ? inside.refill(block) : block.instructions) {
        const wanted = isOwn && (this.free > 0 || (everyTurn && this.unit.forSpeed && this.costly.has(node)));
        if (
          node.op === 'result' ? node.args[0].block !== block : this.canMove(node, wanted, everyTurn && this.certain)
        ) {
          this.move(node, everyTurn && this.certain);
          continue;
        }
        this.notePassing(node);
        if (!isOwn) continue;
        if (everyTurn && this.unit.forSpeed) this.regroup(node, inside);
        inside.append(node);
      }
      this.notePassing(block.terminator);
      if (block.successors.some((to) => !shape.contains(to))) this.certain = false;
    }
  }

  private notePassing(node: AnyNode): void {
    if (node.op === 'call' && !this.unit.program.summaryOf(node.data.callee).opaque) return;
    if (isObservable(node)) this.quiet = false;
    if (node.op === 'call' || (node.op === 'check' && !this.quiet)) this.certain = false;
  }

  private canMove(node: Instruction, wanted: boolean, reached: boolean): boolean {
    const { shape, aliases } = this;
    if (shape.loops.of(node.block!) !== shape.loop || !node.args.every((value) => shape.isInvariant(value)))
      return false;
    if (canTrap(node)) return reached && this.quiet;
    if (node.op === 'call') return reached && this.unit.program.isArithmetic(node.data.callee);
    if (node.op !== 'load') return isPure(node) && (wanted || !sizeOfInstruction(node));
    if (node.data.mode === 'volatile' || !wanted) return false;
    const location = aliases.locate(node);
    if (!reached && !aliases.isAlwaysValid(location)) return false;
    if (isSteadyLoad(node) || aliases.isConstant(location)) return true;
    return (
      this.writers.length <= mostWriters && !this.writers.some((writer) => aliases.may(Use.write, writer, location))
    );
  }

  private move(node: Instruction, reached: boolean): void {
    if (!reached) this.unit.facts.ranges.delete(node);
    // The value takes a register, unless it takes over that of an operand.
    if (
      sizeOfInstruction(node) &&
      node.op !== 'check' &&
      !node.args.some((value) => value.block && this.usedOnce(value))
    )
      this.free--;
    this.before.append(node);
    this.changed = true;
  }

  private usedOnce({ id }: Value): boolean {
    return this.uses[id] === 1;
  }

  /** The operands of a value that only one instruction uses, the invariant one last, if just one is invariant. */
  private halves(value: Value, op: Value['op']): [Value, Value] | undefined {
    if (value.op !== op || !this.usedOnce(value) || this.shape.isInvariant(value)) return undefined;
    const [x, y] = value.args;
    return this.shape.isInvariant(y) ? [x, y] : this.shape.isInvariant(x) ? [y, x] : undefined;
  }

  /** Rewrites `(varying + a) + b` as `varying + (a + b)`, and likewise for other operations and for addresses. */
  private regroup(node: Instruction, inside: Builder): void {
    const { before, shape } = this;
    const { op, args } = node;
    if (args.length !== 2 || shape.isInvariant(args[0]) === shape.isInvariant(args[1])) return;
    const [varying, fixed] = shape.isInvariant(args[1]) ? args : args.toReversed();
    inside.span = node.span;
    if (op === 'offset' && fixed === args[0]) {
      const scaled = varying.op === 'shl' ? this.halves(varying, 'shl') : undefined;
      const sum = this.halves(scaled?.[0] ?? varying, 'add');
      // A small constant is as cheap to add in the loop, and one array seldom has registers for several bases.
      if (!sum || sum[1].op === 'constant' || (scaled && scaled[0] !== varying.args[0])) return;
      const count = scaled?.[1] ?? 0;
      node.args = [before.offset(fixed, before.binary('shl', sum[1], count)), inside.binary('shl', sum[0], count)];
    } else if (isCommutative(op) && op !== 'eq' && op !== 'ne') {
      const inner = this.halves(varying, op);
      const difference = op === 'add' ? this.halves(varying, 'sub') : undefined;
      if (inner) node.args = [inner[0], before.binary(op as 'add', inner[1], fixed)];
      else if (difference?.[0] === varying.args[1] && difference) {
        (node as { op: Value['op'] }).op = 'sub';
        node.args = [before.binary('add', difference[1], fixed), difference[0]];
      } else return;
    } else return;
    this.changed = true;
  }
}

/** A quick look for an invariant instruction, or one that `regroup` might rewrite. */
function isPromising(shape: Shape): boolean {
  const hasInvariantPart = ({ args }: Value): boolean =>
    args.length === 2 && (shape.isInvariant(args[0]) || shape.isInvariant(args[1]));
  const isCandidate = (node: Instruction): boolean => {
    const { op, args } = node;
    if (op === 'store' || !args.length) return false;
    if (args.every((value) => shape.isInvariant(value))) return true;
    const isLink = (value: Value): boolean =>
      op === 'offset'
        ? (value.op === 'shl' ? value.args[0] : value).op === 'add'
        : value.op === op || value.op === 'sub';
    return hasInvariantPart(node) && args.some((value) => isLink(value) && hasInvariantPart(value));
  };
  return shape.blocks.some((block) => shape.loops.of(block) === shape.loop && block.instructions.some(isCandidate));
}

export function hoistInvariants(unit: Unit): boolean {
  let aliases: Aliases | undefined;
  let uses: number[] | undefined;
  let changed = false;
  for (const shape of shapeLoops(unit)) {
    if (!isPromising(shape)) continue;
    const hoister = new Hoister(unit, shape, (aliases ??= new Aliases(unit)), (uses ??= countUses(unit.fn)));
    hoister.run();
    changed ||= hoister.changed;
  }
  return changed;
}
