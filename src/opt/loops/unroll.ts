// Unrolls loops: wholly if they are short, and several turns at a time if the test is much of each turn.
//
// A taken branch costs no more than any other instruction, so the gain is only the counting, and constants that reach
// the body. `#pragma loop unroll` overrides every estimate.

import { edgeValues, keepOnlyEdge, splitEdge, terminate } from '../../ir/control-flow';
import { isObservable } from '../../ir/effects';
import type { Block, Phi, Value } from '../../ir/ir';
import { addEdge, createNode } from '../../ir/nodes';
import { Builder } from '../builder';
import { canCopy } from '../flow/copy';
import type { Copier, Copy } from '../flow/copy';
import { baseOf } from '../memory/address-uses';
import { neverChanges } from '../memory/constants';
import { isDivision } from '../scalar/algebra';
import { trailingZeros } from '../scalar/bits';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { constantTurns, countTurns, factsOf, findExitTest, isCounted } from './counting';
import type { ExitTest } from './counting';
import { transformLoops } from './shape';
import type { Shape } from './shape';
import { simulateTurns } from './simulate';

/** In instructions after unrolling. */
const limits = { whole: 64, wholeIfFolding: 160, partial: 40, pragma: 16000 };
/** The instructions that count and test. */
const overhead = 3;
/** A loop with fewer turns than this is unrolled in part only inside another. */
const manyTurns = 32;

/** Chains `times` turns between the header and the back edge. Gives their latches, whose tests are all still there. */
function repeat(copier: Copier, shape: Shape, times: number): { latch: Block; next: Block }[] {
  const { header, latch } = shape;
  const copies: Copy[] = Array.from({ length: times - 1 }, () => copier.copy(shape.blocks));
  const headers = [header, ...copies.map((copy) => copy.block(header))];
  const latches = [latch, ...copies.map((copy) => copy.block(latch))];
  const carried = latches.map((from, turn) => edgeValues(from, headers[turn]));
  return latches.map((from, turn) => {
    const following = (turn + 1) % times;
    const to = headers[following];
    const edge = to.predecessors.indexOf(latches[following]);
    from.successors[from.successors.indexOf(headers[turn])] = to;
    to.predecessors[edge] = from;
    to.phis.forEach((phi, index) => (phi.args[edge] = carried[turn][index]));
    return { latch: from, next: to };
  });
}

function mayUnrollUnasked(shape: Shape): boolean {
  return shape.isInnermost && !shape.some((node) => isObservable(node) || node.op === 'mark');
}

/** Whether known indices would turn loads into constants, or a local array into registers. */
function wouldFold({ program }: Unit, shape: Shape): boolean {
  return shape.some(({ op, args }) => {
    if ((op !== 'load' && op !== 'store') || args[0].op !== 'offset') return false;
    const [base, distance] = [baseOf(args[0]), args[0].args[1]];
    const index = distance.op === 'shl' ? distance.args[0] : distance;
    if (index.op !== 'phi' || index.block !== shape.header) return false;
    return base.op === 'slot' ? base.data.size <= 32 : base.op === 'symbol' && neverChanges(program, base.data);
  });
}

function mostWholeTurns(unit: Unit, shape: Shape): number {
  const { unroll } = shape.header;
  const size = Math.max(1, sizeOf(shape.blocks) - overhead);
  if (unroll !== undefined) return Math.min(unroll === 'fully' ? Infinity : unroll, limits.pragma / size);
  if (!mayUnrollUnasked(shape)) return 1;
  if (!unit.forSpeed) return 1 + overhead / (size + 1);
  return Math.min(16, ((wouldFold(unit, shape) ? limits.wholeIfFolding : limits.whole) * (unit.level === 3 ? 2 : 1)) / size);
}

export function unrollWholly(unit: Unit): boolean {
  return transformLoops(unit, (shape, copier) => {
    const turns = simulateTurns(unit.program, shape, mostWholeTurns(unit, shape));
    if (turns === undefined || !canCopy(shape.blocks)) return false;
    const exit = shape.latch.successors.find((to) => to !== shape.header)!;
    shape.header.unroll = undefined;
    const chain = repeat(copier, shape, turns);
    chain.forEach(({ latch, next }, turn) => keepOnlyEdge(unit.fn, latch, turn === turns - 1 ? exit : next));
    return true;
  });
}

function chooseFactor(unit: Unit, shape: Shape, test: ExitTest | undefined): number {
  const { unroll } = shape.header;
  const size = Math.max(1, sizeOf(shape.blocks) - overhead);
  if (unroll !== undefined) return unroll === 'fully' ? 1 : Math.min(unroll, Math.floor(limits.pragma / size));
  if (!test || !unit.forSpeed || !mayUnrollUnasked(shape) || shape.some(({ op }) => isDivision(op))) return 1;
  const turns = constantTurns(test);
  const expected = turns ?? factsOf(unit, test)?.likelyMostTurns ?? Infinity;
  if (expected < (shape.loop.parent ? 8 : manyTurns)) return 1;
  const most = Math.floor((limits.partial * (unit.level === 3 ? 2 : 1)) / size);
  for (let factor = Math.min(most, size <= 3 ? 8 : 5); turns !== undefined && factor > 1; factor--) if (turns % factor === 0) return factor;
  // The turns left over need a copy of their own.
  return most > 5 ? 4 : most > 2 ? 2 : 1;
}

/** Adds a phi that runs down from `start`, and makes `block` go on to successor 0 until it reaches zero. */
function countDown(build: Builder, header: Block, block: Block, start: Value): void {
  const phi: Phi = createNode(build.fn, 'phi', [], undefined, header, undefined);
  build.block = block;
  const next = build.emit('add', [phi, build.value(-1)], undefined);
  phi.args = header.predecessors.map((from) => (from === block ? next : start));
  header.phis.push(phi);
  if (block.successors[0] !== header) block.successors.reverse();
  terminate(build.fn, block, 'branch', [next], undefined, block.terminator.span);
}

/** Runs `extra` turns, fewer than `factor`, in a copy of the loop before the loop itself. */
function runExtraTurnsFirst(build: Builder, shape: Shape, copy: Copy, extra: Value, factor: number): void {
  const { header, preheader, latch } = shape;
  const first = copy.block(header);
  const again = splitEdge(build.fn, copy.block(latch), first);
  const enter = (from: Block, to: Block, values: readonly Value[]): void => {
    addEdge(from, to);
    to.phis.forEach((phi, index) => phi.args.push(values[index]));
  };
  first.unroll = 1;
  enter(again, header, edgeValues(again, first));
  enter(preheader, first, edgeValues(preheader, header));
  preheader.successors.reverse();
  terminate(build.fn, preheader, 'branch', [extra], undefined, preheader.terminator.span);
  if (factor === 2) keepOnlyEdge(build.fn, again, header);
  else countDown(build, first, again, extra);
}

export function unrollPartly(unit: Unit): boolean {
  return transformLoops(unit, (shape, copier) => {
    const found = findExitTest(shape);
    const test = found && isCounted(unit, found) ? found : undefined;
    const factor = chooseFactor(unit, shape, test);
    if (factor < 2 || !canCopy(shape.blocks)) return false;
    const { header } = shape;
    const isMarked = shape.some(({ op }) => op === 'mark');
    header.unroll = 1;

    const build = new Builder(unit.fn, shape.preheader);
    const turns = test && constantTurns(test);
    const isEven = turns !== undefined && turns % factor === 0;
    const dropsTests = isEven || (test !== undefined && !isMarked && 1 << trailingZeros(factor) === factor);
    const extraTurns = dropsTests && !isEven ? copier.copy(shape.blocks) : undefined;
    const chain = repeat(copier, shape, factor);
    for (const { instructions } of shape.blocks)
      for (const node of instructions)
        if (node.op === 'mark' && node.data.kind === 'loop' && shape.loops.of(node.block!) === shape.loop)
          node.data = { kind: 'loop', count: Math.ceil(node.data.count / factor) };
    if (!dropsTests) return true;

    let rounds: Value = build.value((turns ?? 0) / factor);
    if (extraTurns) {
      const count = countTurns(unit, build, test!)!;
      const extra = build.binary('and', count.turns, factor - 1);
      const whole = count.isExact ? count.turns : build.binary('add', count.turns, -factor);
      rounds = build.binary('add', build.binary('shr', whole, trailingZeros(factor)), +!count.isExact);
      runExtraTurnsFirst(build, shape, extraTurns, extra, factor);
    }
    for (const { latch, next } of chain.slice(0, -1)) keepOnlyEdge(unit.fn, latch, next);
    countDown(build, header, chain[factor - 1].latch, rounds);
    return true;
  });
}
