// Uses ranges: removes checks that cannot fail, decides tests, picks cheaper operations, and records `Facts`.

import { redirectEdge } from '../../ir/control-flow';
import { isObservable } from '../../ir/effects';
import type { Block, Instruction, NodeOf, Value } from '../../ir/ir';
import { constant, createBlock } from '../../ir/nodes';
import { binaryOperations, isDivision } from '../../ir/operations';
import type { BinaryOperation } from '../../ir/operations';
import { Replacements } from '../../ir/uses';
import { Builder } from '../builder';
import { argumentRangesOf, recordArguments } from '../calls/arguments';
import { threadEdges } from '../flow/thread';
import type { Thread } from '../flow/thread';
import { findExitTest } from '../loops/counting';
import type { ExitTest } from '../loops/counting';
import { shapeLoops } from '../loops/shape';
import type { Shape } from '../loops/shape';
import { baseOf } from '../memory/address-uses';
import { covering, immediate } from '../scalar/bits';
import { isComparison } from '../scalar/comparisons';
import type { Unit } from '../unit';
import { RangeAnalysis } from './analysis';
import type { Visitor } from './analysis';
import { anything, binaryRange, includes, LEAST, MOST } from './intervals';
import type { Interval } from './intervals';
import type { Knowledge } from './knowledge';

const unsignedTwins: Partial<Record<Value['op'], BinaryOperation>> = { divs: 'divu', rems: 'remu', ashr: 'shr' };

class RangeUser implements Visitor {
  private readonly replacements: Replacements;
  private readonly knowledge: Knowledge;
  private readonly isLastRun: boolean;
  private readonly shapes = new Map<Block, Shape>();
  /** The exit tests of loops, by preheader and by header. */
  private readonly before = new Map<Block, ExitTest>();
  private readonly within = new Map<Block, ExitTest>();
  private readonly completeSwitches: Block[] = [];
  private readonly threads: Thread[] = [];
  private readonly atEntry: [Shape, index: Value, bound: Value, check: NodeOf<'check'>][] = [];
  private readonly equalities: [Instruction, ...operands: Value[]][] = [];
  /** Conditions are replaced at the end, since the walk still learns from them. */
  private readonly decided: [args: Value[], outcome: Value][] = [];
  private changed = false;

  constructor(
    private readonly unit: Unit,
    private readonly analysis: RangeAnalysis,
    shapes: readonly Shape[],
  ) {
    this.replacements = new Replacements(unit.fn);
    this.knowledge = analysis.knowledge;
    this.isLastRun = unit.program.analysed.has(unit.fn);
    for (const shape of shapes) {
      this.shapes.set(shape.header, shape);
      const test = findExitTest(shape);
      if (!test) continue;
      this.before.set(shape.preheader, test);
      this.within.set(shape.header, test);
    }
  }

  finish(): boolean {
    const { fn } = this.unit;
    const rerouted = new Set(this.threads.map(([from]) => from));
    for (const block of this.completeSwitches.filter((other) => !rerouted.has(other))) {
      const nowhere = createBlock(fn);
      fn.blocks.push(nowhere);
      redirectEdge(block, block.successors[0], nowhere, []);
    }
    for (const [shape, index, bound, { data, span }] of this.atEntry) {
      const build = new Builder(fn, shape.preheader, span);
      build.emit('check', [build.binary('ltu', shape.startOf(index), bound)], data);
    }
    for (const [node, ...operands] of this.equalities) Object.assign(node, { op: 'ne', args: operands });
    for (const [args, outcome] of this.decided) args[0] = outcome;
    const replaced = this.replacements.apply();
    const threaded = threadEdges(fn, this.threads);
    return (
      replaced ||
      threaded ||
      this.changed ||
      this.decided.length + this.equalities.length + this.completeSwitches.length > 0
    );
  }

  start(block: Block): void {
    for (const phi of block.phis) this.foldIfConstant(phi);
    // A counter that starts short of its limit, and comes round only while it is, is so throughout.
    const test = this.within.get(block);
    if (!test || test.lead !== test.step || test.op === 'ne' || !this.unit.facts.exits.get(test.counter)?.entered)
      return;
    if (test.step > 0) this.knowledge.assumeComparison(test.op, test.counter, test.limit);
    else this.knowledge.assumeComparison(test.op, test.limit, test.counter);
  }

  instruction(node: Instruction): void {
    if (node.op === 'check') this.check(node);
    else if (node.op === 'call') recordArguments(this.unit, node, this.knowledge);
    else if (node.op === 'load' || node.op === 'store') this.recordDistance(node);
    else if (node.args.length === 2 && node.op in binaryOperations && !this.foldIfConstant(node)) this.cheapen(node);
  }

  end(block: Block): void {
    const { terminator } = block;
    if (terminator.op === 'branch') this.decide(terminator);
    else if (terminator.op === 'switch') this.checkCoverage(block, terminator);
    const test = this.before.get(block);
    if (test) this.recordEntry(test);
    const ending = terminator.op === 'branch' ? block.successors.flatMap((to) => this.within.get(to) ?? []) : [];
    for (const other of ending) if (other.shape.latch === block) this.recordLatch(other);
  }

  edge(from: Block, to: Block, edge: number): void {
    const [condition] = to.terminator.args;
    if (to.terminator.op !== 'branch' || this.shapes.has(to) || to.instructions.some((node) => node !== condition))
      return;
    const arriving = (value: Value): Value => (value.op === 'phi' && value.block === to ? value.args[edge] : value);
    const { op, args } = condition;
    if (condition.block !== to || (op !== 'phi' && !isComparison(op))) return;
    const outcome =
      op === 'phi'
        ? this.knowledge.decide(arriving(condition))
        : this.knowledge.compare(op, arriving(args[0]), arriving(args[1]));
    if (outcome !== undefined) this.threads.push([from, to, to.successors[+!outcome]]);
  }

  private foldIfConstant(value: Value): boolean {
    const { low, high } = this.knowledge.of(value);
    if (low === high) this.replacements.set(value, constant(this.unit.fn, low));
    return low === high;
  }

  private decide({ args }: NodeOf<'check' | 'branch'>): boolean {
    const outcome = args[0].op === 'constant' ? undefined : this.knowledge.decide(args[0]);
    if (outcome !== undefined) this.decided.push([args, constant(this.unit.fn, +outcome)]);
    return outcome !== undefined;
  }

  /** A check that opens a loop, of a variable that every turn leaves within bounds, is needed only on the way in. */
  private check(node: NodeOf<'check'>): void {
    const shape = this.shapes.get(node.block!);
    const [condition] = node.args;
    if (this.decide(node) || !shape || condition.op !== 'ltu') return;
    const [index, bound] = condition.args;
    const range = index.op === 'phi' && index.block === shape.header ? this.analysis.comingRound(index) : undefined;
    if (!range || range.low < 0 || bound.op !== 'constant' || range.high >= bound.data) return;
    const { instructions } = shape.header;
    if (instructions.slice(0, instructions.indexOf(node)).some(isObservable)) return;
    this.decided.push([node.args, constant(this.unit.fn, 1)]);
    this.atEntry.push([shape, index, bound, node]);
  }

  /** XS1 tests for equality with a small number, and above all with zero, more cheaply than for order. */
  private preferEquality(node: Instruction, left: Interval, right: Interval): void {
    const [x, y] = node.args;
    if (node.op === 'ltu' && (left.low < 0 || right.low < 0)) return;
    const isSmall = (value: Value): boolean => value.op === 'constant' && value.data >= 0 && value.data < 12;
    if (isSmall(y) && left.high === right.low) this.equalities.push([node, x, y]);
    else if (isSmall(x) && left.low === right.low) this.equalities.push([node, y, x]);
  }

  private cheapen(node: Instruction): void {
    const [x, y] = node.args;
    const left = this.knowledge.of(x);
    const right = this.knowledge.of(y);
    const twin = unsignedTwins[node.op];
    if (this.isLastRun && (node.op === 'lts' || node.op === 'ltu')) return this.preferEquality(node, left, right);
    if (twin && left.low >= 0 && right.low >= 0) {
      (node as { op: BinaryOperation }).op = twin;
      this.changed = true;
    }
    const operand = immediate(node);
    const isIdentity =
      node.op === 'and'
        ? operand !== undefined && left.low >= 0 && (covering(left.high) & ~operand) === 0
        : node.op === 'sext'
          ? operand !== undefined && includes(binaryRange('sext', anything, right), left)
          : node.op === 'remu' && left.low >= 0 && left.high < right.low;
    if (isIdentity) this.replacements.set(node, x);
    else if (node.op === 'divu' || node.op === 'remu') this.unit.facts.ranges.set(node, { range: left });
  }

  private recordDistance(access: Instruction): void {
    const distance = this.knowledge.distanceOf(access.args[0]);
    if (distance !== anything && access.args[0].op === 'offset')
      this.unit.facts.ranges.set(access, { range: distance, base: baseOf(access.args[0]) });
  }

  /** A switch that has a case for every possible value needs no test of its range. */
  private checkCoverage(block: Block, { args, data }: NodeOf<'switch'>): void {
    const { low, high } = this.knowledge.of(args[0]);
    const [fallback] = block.successors;
    if (data.targets.includes(0) || (fallback.terminator.op === 'unreachable' && !fallback.instructions.length)) return;
    if (data.values.filter((value) => low <= value && value <= high).length > high - low)
      this.completeSwitches.push(block);
  }

  /** Checks on the counter may stop it, by a trap, long before any limit could. */
  private recordLatch({ counter, op, lead, step }: ExitTest): void {
    const { low, high } = this.knowledge.of(counter);
    const isFarFromWrapping =
      high < 1 << 30 && (op === 'lts' || op === 'les' ? low > -(1 << 30) : low + Math.min(0, lead, step) >= 0);
    const facts = this.unit.facts.exits.get(counter);
    if (!facts || !isFarFromWrapping) return;
    this.unit.facts.exits.set(counter, {
      ...facts,
      stopsInTime: true,
      likelyMostTurns: Math.min(facts.likelyMostTurns, high - low + 1),
    });
  }

  private recordEntry({ counter, start, limit, op, step, lead }: ExitTest): void {
    const { knowledge } = this;
    const [lower, upper] = step > 0 ? [start, limit] : [limit, start];
    const strict = +(op !== 'les' && op !== 'leu');
    const signed = op === 'lts' || op === 'les';
    // The test, as it would have been in the turn before the first.
    const ahead = Math.sign(step) * (lead - step);
    let entered = !ahead && knowledge.compare(op, lower, upper) === true;
    if (ahead > 0 && signed) entered = knowledge.gap(lower, upper) >= ahead + strict;

    const { low, high } = knowledge.of(limit);
    const overshoot = Math.abs(step) - strict;
    const stopsInTime =
      step > 0 ? (signed ? high + overshoot <= MOST : low >= 0) : low - overshoot >= (signed ? LEAST : 0);
    const span = knowledge.of(upper).high - knowledge.of(lower).low;
    this.unit.facts.exits.set(counter, { limit, op, entered, stopsInTime, likelyMostTurns: span / Math.abs(step) + 1 });
  }
}

/** Whether a check, a division, or a loop that runs to a variable is left for ranges to improve. */
export function hasOpenQuestions(unit: Unit): boolean {
  const isOpen = ({ op }: Instruction): boolean => op === 'check' || isDivision(op);
  if (unit.fn.blocks.some(({ instructions }) => instructions.some(isOpen))) return true;
  return shapeLoops(unit).some((shape) => {
    const test = findExitTest(shape);
    return (
      test && (test.start.op !== 'constant' || test.limit.op !== 'constant' || (test.step < 0 && test.op !== 'ne'))
    );
  });
}

export function applyRanges(unit: Unit): boolean {
  const shapes = shapeLoops(unit);
  unit.facts.ranges.clear();
  unit.facts.exits.clear();
  const analysis = new RangeAnalysis(unit, argumentRangesOf(unit));
  const user = new RangeUser(unit, analysis, shapes);
  analysis.run(user);
  unit.program.analysed.add(unit.fn);
  return user.finish();
}
