// Range analysis: walks the dominator tree with `Knowledge`, learning from every branch and check on the way down.
//
// What comes round a loop is first taken to be nothing. While a walk shows that to be too little, it is widened in a
// few large steps and the walk repeated. Two more walks then narrow it again, and a visitor sees the last. A function's
// calls of itself are treated as loops through its parameters. Edges that are never taken contribute nothing, so this
// is also conditional constant propagation.

import type { Dominators } from '../../ir/dominators';
import type { Block, Instruction, IrFunction, Value } from '../../ir/ir';
import type { Loops } from '../../ir/loops';
import { numberTable, table } from '../../ir/tables';
import { forEachNode } from '../../ir/uses';
import { immediate, possibleBits } from '../scalar/bits';
import { isComparison } from '../scalar/comparisons';
import type { Unit } from '../unit';
import { anything, between, binaryRange, boolean, exactly, includes, LEAST, MOST } from './intervals';
import { unaryRange, union } from './intervals';
import type { Interval } from './intervals';
import { Knowledge } from './knowledge';

export interface Visitor {
  /** Called with the range of its value defined, and before anything is learnt from it. */
  instruction(node: Instruction): void;
  start?(block: Block): void;
  end?(block: Block): void;
  /** For a forward edge into a block with phis, which is predecessor number `edge` there. */
  edge?(from: Block, to: Block, edge: number): void;
}

/** Beyond any index, and far from overflow. */
const LARGE = 1 << 20;
/** The walks after which ranges are given up. */
const patience = 8;
const copyingRounds = 3;

export class RangeAnalysis {
  readonly knowledge: Knowledge;
  private readonly fn: IrFunction;
  private readonly dominators: Dominators;
  private readonly loops: Loops;
  /** By the id of a phi or parameter: what has arrived along forward edges, and along back edges, in this walk. */
  private readonly arrived: (Interval | undefined)[];
  private readonly returned: (Interval | undefined)[];
  /** What is taken to arrive along back edges. */
  private readonly assumed: (Interval | undefined)[];
  /** The phis and parameters that back edges feed, and how often each has grown. */
  private readonly cyclic = new Map<Value, number>();
  private givesUp = false;
  private readonly parameters: Value[] = [];
  private readonly reached: number[];
  /** Blocks that were passed over and then reached, as happens in a cycle with two ways in. */
  private readonly reachedLate = new Set<Block>();
  private readonly passed: number[];
  private comparedWith: Map<Value, number[]> | undefined;

  /** `atCalls` is undefined if the function can be entered with any arguments. */
  constructor(
    private readonly unit: Unit,
    private readonly atCalls: readonly Interval[] | undefined,
  ) {
    const fn = (this.fn = unit.fn);
    this.dominators = unit.dominators();
    this.loops = unit.loops();
    this.knowledge = new Knowledge(fn);
    this.arrived = table<Interval | undefined>(fn.valueCount, undefined);
    this.returned = this.arrived.slice();
    this.assumed = this.arrived.slice();
    this.reached = numberTable(fn.blockCount);
    this.passed = numberTable(fn.blockCount);
    if (atCalls) for (const leaf of fn.leaves.values()) if (leaf.op === 'parameter') this.parameters.push(leaf);
  }

  run(visitor: Visitor): void {
    this.guess();
    let settled = false;
    for (let round = 0; !settled; round++) {
      const late = this.reachedLate.size;
      this.givesUp = round >= patience;
      this.walk(undefined);
      settled = !this.widen() && this.reachedLate.size === late;
      if (!settled && this.givesUp) this.giveUp(round > patience + 1);
    }
    if (this.narrow()) {
      this.walk(undefined);
      this.narrow();
    }
    this.knowledge.keepsOrderings = true;
    this.walk(visitor);
  }

  /** What comes round to a loop header's phi. */
  comingRound({ id }: Value): Interval | undefined {
    return this.assumed[id];
  }

  /** Starts the commonest phis where widening would take them, which usually saves two walks. */
  private guess(): void {
    for (const { header, latches } of this.loops.all) {
      const edge = header.predecessors.indexOf(latches[0]);
      for (const phi of header.predecessors.length === 2 ? header.phis : []) {
        const start = phi.args[1 - edge];
        const next = phi.args[edge];
        const step = next.op === 'add' && next.args[0] === phi ? immediate(next) : undefined;
        if (!this.testsOf(phi)) {
          if (feedsItself(phi)) this.assumed[phi.id] = anything;
        } else if (step && start.op === 'constant')
          this.assumed[phi.id] = union(
            exactly(start.data),
            exactly(this.step(phi, start.data + step, step > 0 ? 1 : -1)),
          );
      }
    }
  }

  private widen(): boolean {
    let grew = false;
    for (const [value, growths] of this.cyclic) {
      const back = this.returned[value.id];
      const front = this.arrived[value.id];
      const assumed = this.assumed[value.id];
      const held = front ? union(assumed, front) : assumed;
      if (!back || (held && includes(held, back))) continue;
      const { low, high } = held ?? back;
      const wider = this.testsOf(value)
        ? between(
            back.low < low ? this.step(value, back.low, -1) : low,
            back.high > high ? this.step(value, back.high, 1) : high,
          )
        : anything;
      // What only copies other values settles when they do, and once widened would carry its own excess round.
      const waits = growths < copyingRounds && !feedsItself(value);
      this.assumed[value.id] = waits ? union(held, back) : wider;
      this.cyclic.set(value, growths + 1);
      grew = true;
    }
    return grew;
  }

  /** Growth that passes from each loop to the next would take a walk for each. Plain counters are spared at first. */
  private giveUp(all: boolean): void {
    const isCounter = (value: Value): boolean =>
      value.args.length === 2 &&
      value.args.every(({ op, args }) => op === 'constant' || (op === 'add' && args[0] === value));
    for (const value of this.cyclic.keys()) if (all || !isCounter(value)) this.assumed[value.id] = anything;
  }

  /** The next bound to try at or beyond `reach`: one that the value is tested against, a large one, or the last. */
  private step(value: Value, reach: number, direction: 1 | -1): number {
    const last = direction > 0 ? MOST : LEAST;
    const isBeyond = (bound: number): boolean => bound * direction >= reach * direction;
    const near = this.testsOf(value)!.filter((bound) => isBeyond(bound) && Math.abs(bound) < LARGE);
    if (near.length) return direction * Math.max(...near.map((bound) => bound * direction));
    if (isBeyond(direction * LARGE)) return direction * LARGE;
    return isBeyond(last - direction) ? last - direction : last;
  }

  private testsOf(value: Value): number[] | undefined {
    return (this.comparedWith ??= findTests(this.fn)).get(value);
  }

  /** Says whether any range has shrunk. */
  private narrow(): boolean {
    let shrunk = false;
    for (const { id } of this.cyclic.keys()) {
      const front = this.arrived[id];
      const back = this.returned[id];
      shrunk ||= !front || !includes(union(back, front), union(this.assumed[id], front));
      this.assumed[id] = back;
    }
    return shrunk;
  }

  private walk(visitor: Visitor | undefined): void {
    const { knowledge, dominators, reached } = this;
    this.arrived.fill(undefined);
    this.returned.fill(undefined);
    this.passed.fill(0);
    reached.fill(0);
    reached[this.fn.blocks[0].id] = 1;
    for (const { id } of this.reachedLate) reached[id] = 1;
    for (const leaf of this.parameters) {
      const front = (this.arrived[leaf.id] = this.atCalls![leaf.data as number]);
      knowledge.define(leaf, union(this.assumed[leaf.id], front));
    }

    const open: Block[] = [];
    const marks: number[] = [];
    for (const block of dominators.preorder) {
      this.passed[block.id] = 1;
      if (!reached[block.id]) continue;
      while (open.length && !dominators.dominates(open[open.length - 1], block)) {
        open.pop();
        knowledge.undo(marks.pop()!);
      }
      open.push(block);
      marks.push(knowledge.mark);
      this.visit(block, visitor);
    }
    knowledge.undo(0);
  }

  private visit(block: Block, visitor: Visitor | undefined): void {
    const { knowledge } = this;
    if (block.predecessors.length === 1) this.assumeEdge(block.predecessors[0], block);
    knowledge.contradicted = false;
    for (const phi of block.phis) {
      const front = this.arrived[phi.id];
      knowledge.define(phi, front ? union(this.assumed[phi.id], front) : (this.assumed[phi.id] ?? anything));
    }
    visitor?.start?.(block);
    const { instructions } = block;
    for (let index = 0; index < instructions.length; index++) {
      const node = instructions[index];
      if (knowledge.contradicted) return;
      knowledge.define(node, this.evaluate(node));
      visitor?.instruction(node);
      if (node.op === 'check') knowledge.assume(node.args[0], true);
      else if (node.op === 'call' && node.data.callee === this.fn.name)
        for (const leaf of this.parameters) this.comeRound(leaf, node.args[leaf.data as number]);
    }
    if (knowledge.contradicted) return;
    visitor?.end?.(block);
    this.leave(block, visitor);
  }

  private evaluate(node: Instruction): Interval {
    const { knowledge } = this;
    const { op, args } = node;
    if (op === 'offset' || op === 'store' || op === 'check') return anything;
    if (node.op === 'load') return this.unit.program.contents.rangeOf(node, knowledge);
    if (op === 'machine' || op === 'result') return possibleBits(node) < 0 ? anything : between(0, possibleBits(node));
    if (isComparison(op)) {
      const outcome = knowledge.compare(op, args[0], args[1]);
      return outcome === undefined ? boolean : exactly(+outcome);
    }
    if (args.length === 2) return binaryRange(op, knowledge.of(args[0]), knowledge.of(args[1]));
    return args.length === 1 ? unaryRange(op, knowledge.of(args[0])) : anything;
  }

  private leave(block: Block, visitor: Visitor | undefined): void {
    const { knowledge } = this;
    const { terminator, successors } = block;
    const outcome = terminator.op === 'branch' ? knowledge.decide(terminator.args[0]) : undefined;
    for (let index = 0; index < successors.length; index++) {
      const to = successors[index];
      // A loop is always taken to end, or each walk would get only one loop further.
      if (outcome === (index === 1) && !this.givesUp && this.loops.of(to) === this.loops.of(block)) continue;
      if (this.passed[to.id] && !this.reached[to.id]) this.reachedLate.add(to);
      this.reached[to.id] = 1;
      if (!to.phis.length) continue;
      const { mark } = knowledge;
      this.assumeEdge(block, to);
      const edge = to.predecessors.indexOf(block);
      if (!this.passed[to.id]) visitor?.edge?.(block, to, edge);
      for (const phi of to.phis) {
        if (this.passed[to.id]) this.comeRound(phi, phi.args[edge]);
        else this.arrived[phi.id] = union(this.arrived[phi.id], knowledge.of(phi.args[edge]));
      }
      knowledge.undo(mark);
    }
  }

  private comeRound(receiver: Value, value: Value): void {
    if (!this.cyclic.has(receiver)) this.cyclic.set(receiver, 0);
    this.returned[receiver.id] = union(this.returned[receiver.id], this.knowledge.of(value));
  }

  private assumeEdge({ terminator, successors }: Block, to: Block): void {
    if (terminator.op === 'branch') return this.knowledge.assume(terminator.args[0], successors[0] === to);
    if (terminator.op !== 'switch' || successors[0] === to || successors.length > 64) return;
    const cases = terminator.data.values.filter((_, index) => successors[terminator.data.targets[index]] === to);
    const { low, high } = cases.map(exactly).reduce(union, undefined) ?? anything;
    this.knowledge.restrict(terminator.args[0], low, high);
  }
}

/** For each value that is tested, the constants at which a test of it changes its outcome. */
function findTests(fn: IrFunction): Map<Value, number[]> {
  const tests = new Map<Value, number[]>();
  const add = (value: Value, other: Value | undefined): void => {
    const added = value.op === 'add' ? immediate(value) : undefined;
    const subject = added === undefined ? value : value.args[0];
    if (subject.op !== 'phi' && subject.op !== 'parameter') return;
    const bounds = tests.get(subject) ?? [];
    tests.set(subject, bounds);
    if ((!other || other.op === 'constant') && bounds.length < 8) bounds.push((other?.data ?? 0) - (added ?? 0));
  };
  forEachNode(fn, ({ op, args }) => {
    if (op === 'branch') add(args[0], undefined);
    else if (isComparison(op)) {
      add(args[0], args[1]);
      add(args[1], args[0]);
    }
  });
  return tests;
}

/** Whether a phi or parameter may be computed from itself, rather than only passed round. */
function feedsItself(value: Value): boolean {
  if (value.op !== 'phi') return true;
  const sources = new Set<Value>([value]);
  const uses = ({ op, args }: Value, depth: number): boolean =>
    op !== 'load' &&
    args.some((operand) => sources.has(operand) || (depth > 0 && operand.op !== 'phi' && uses(operand, depth - 1)));
  for (const phi of sources) {
    if (sources.size > 16) return true;
    for (const operand of phi.args) if (operand.op === 'phi' && operand.block !== value.block) sources.add(operand);
  }
  return [...sources].some(({ args }) => args.some((operand) => operand.op !== 'phi' && uses(operand, 3)));
}
