// Uses ranges: removes checks that cannot fail, decides tests, picks cheaper operations, and records `Facts`.

import { redirectEdge } from '../../ir/control-flow';
import type { Block, Instruction, NodeOf, Value } from '../../ir/ir';
import { constant, createBlock } from '../../ir/nodes';
import { binaryOperations } from '../../ir/operations';
import type { BinaryOperation } from '../../ir/operations';
import { Replacements } from '../../ir/uses';
import { argumentRangesOf, recordArguments } from '../calls/arguments';
import { findExitTest } from '../loops/counting';
import type { ExitTest } from '../loops/counting';
import { shapeLoops } from '../loops/shape';
import { covering, immediate } from '../scalar/bits';
import type { Unit } from '../unit';
import { RangeAnalysis } from './analysis';
import type { Visitor } from './analysis';
import { anything, binaryRange, exactly, includes, LEAST, MOST } from './intervals';
import type { Interval } from './intervals';
import type { Knowledge } from './knowledge';

const unsignedTwins: Partial<Record<Value['op'], BinaryOperation>> = { divs: 'divu', rems: 'remu', ashr: 'shr' };

class RangeUser implements Visitor {
  private readonly replacements: Replacements;
  /** The exit tests of loops, by preheader and by header. */
  private readonly before = new Map<Block, ExitTest>();
  private readonly within = new Map<Block, ExitTest>();
  private readonly completeSwitches: Block[] = [];
  /** Conditions are replaced at the end, since the walk still learns from them. */
  private readonly decided: [args: Value[], outcome: Value][] = [];
  private changed = false;

  constructor(
    private readonly unit: Unit,
    private readonly knowledge: Knowledge,
    tests: readonly ExitTest[],
  ) {
    this.replacements = new Replacements(unit.fn);
    for (const test of tests) {
      this.before.set(test.shape.preheader, test);
      this.within.set(test.shape.header, test);
    }
  }

  finish(): boolean {
    const { fn } = this.unit;
    for (const block of this.completeSwitches) {
      const nowhere = createBlock(fn);
      fn.blocks.push(nowhere);
      redirectEdge(block, block.successors[0], nowhere, []);
    }
    for (const [args, outcome] of this.decided) args[0] = outcome;
    return this.replacements.apply() || this.changed || this.decided.length + this.completeSwitches.length > 0;
  }

  start(block: Block): void {
    for (const phi of block.phis) this.foldIfConstant(phi);
    // A counter that starts short of its limit, and comes round only while it is, is so throughout.
    const test = this.within.get(block);
    if (!test || test.lead !== test.step || test.op === 'ne' || !this.unit.facts.exits.get(test.counter)?.entered) return;
    if (test.step > 0) this.knowledge.assumeComparison(test.op, test.counter, test.limit);
    else this.knowledge.assumeComparison(test.op, test.limit, test.counter);
  }

  instruction(node: Instruction): void {
    if (node.op === 'check') this.decide(node);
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
  }

  private foldIfConstant(value: Value): boolean {
    const { low, high } = this.knowledge.of(value);
    if (low === high) this.replacements.set(value, constant(this.unit.fn, low));
    return low === high;
  }

  private decide({ args }: NodeOf<'check' | 'branch'>): void {
    const outcome = args[0].op === 'constant' ? undefined : this.knowledge.decide(args[0]);
    if (outcome !== undefined) this.decided.push([args, constant(this.unit.fn, +outcome)]);
  }

  private cheapen(node: Instruction): void {
    const [x, y] = node.args;
    const left = this.knowledge.of(x);
    const right = this.knowledge.of(y);
    const twin = unsignedTwins[node.op];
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
    else if (node.op === 'divu' || node.op === 'remu') this.unit.facts.ranges.set(node, left);
  }

  private recordDistance(access: Instruction): void {
    let distance: Interval = exactly(0);
    for (let address = access.args[0]; address.op === 'offset'; address = address.args[0])
      distance = binaryRange('add', distance, this.rangeOfScaled(address.args[1]));
    if (distance !== anything && access.args[0].op === 'offset') this.unit.facts.ranges.set(access, distance);
  }

  /** An index is often scaled before it is checked. */
  private rangeOfScaled(value: Value): Interval {
    if (value.op !== 'shl' && value.op !== 'mul') return this.knowledge.of(value);
    return binaryRange(value.op, this.knowledge.of(value.args[0]), this.knowledge.of(value.args[1]));
  }

  /** A switch that has a case for every possible value needs no test of its range. */
  private checkCoverage(block: Block, { args, data }: NodeOf<'switch'>): void {
    const { low, high } = this.knowledge.of(args[0]);
    const [fallback] = block.successors;
    if (data.targets.includes(0) || (fallback.terminator.op === 'unreachable' && !fallback.instructions.length)) return;
    if (data.values.filter((value) => low <= value && value <= high).length > high - low) this.completeSwitches.push(block);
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
    const stopsInTime = step > 0 ? (signed ? high + overshoot <= MOST : low >= 0) : low - overshoot >= (signed ? LEAST : 0);
    const span = knowledge.of(upper).high - knowledge.of(lower).low;
    this.unit.facts.exits.set(counter, { limit, op, entered, stopsInTime, likelyMostTurns: span / Math.abs(step) + 1 });
  }
}

export function applyRanges(unit: Unit): boolean {
  const tests = shapeLoops(unit).flatMap((shape) => findExitTest(shape) ?? []);
  unit.facts.ranges.clear();
  unit.facts.exits.clear();
  const analysis = new RangeAnalysis(unit.fn, unit.dominators(), argumentRangesOf(unit));
  const user = new RangeUser(unit, analysis.knowledge, tests);
  analysis.run(user);
  unit.program.analysed.add(unit.fn);
  return user.finish();
}
