// Unrolls loops, wholly or by several turns to a round.

import { edgeValues, keepOnlyEdge, redirectEdge, splitEdge, terminate } from '../../ir/control-flow';
import type { Block, Phi, Value } from '../../ir/ir';
import { addEdge, createNode } from '../../ir/nodes';
import { Builder } from '../builder';
import { canCopy } from '../flow/copy';
import type { Copier, Copy } from '../flow/copy';
import { isPowerOfTwo } from '../scalar/bits';
import type { Unit } from '../unit';
import { constantTurns, countTurns, findExitTest, isCounted } from './counting';

import { divideCounts } from './marks';
import { transformLoops } from './shape';
import type { Shape } from './shape';
import { chooseFactor, chooseWholeTurns } from './unrolling-policy';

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

export function unrollWholly(unit: Unit): boolean {
  return transformLoops(unit, (shape, copier) => {
    const turns = chooseWholeTurns(unit, shape);
    if (turns === undefined || !canCopy(shape.blocks)) return false;
    const exit = shape.latch.successors.find((to) => to !== shape.header)!;
    shape.header.unroll = undefined;
    const chain = repeat(copier, shape, turns);
    chain.forEach(({ latch, next }, turn) => keepOnlyEdge(unit.fn, latch, turn === turns - 1 ? exit : next));
    return true;
  });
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

/** Runs the copies once each before the loop. None of them is its last turn. */
function peel({ fn, header, preheader, latch }: Shape, copies: readonly Copy[]): void {
  let from = preheader;
  for (const copy of copies) {
    const [first, last] = [copy.block(header), copy.block(latch)];
    redirectEdge(from, header, first, edgeValues(from, header));
    redirectEdge(last, first, header, edgeValues(last, first));
    keepOnlyEdge(fn, last, header);
    from = last;
  }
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
    header.unroll = 1;
    const turns = test && constantTurns(test);
    const isSimple = turns === undefined ? isPowerOfTwo(factor) : turns > factor;
    const dropsTests = test && isSimple && !shape.some(({ op }) => op === 'mark');
    const extraCopies = !dropsTests ? 0 : turns === undefined ? 1 : turns % factor;
    const extras = Array.from({ length: extraCopies }, () => copier.copy(shape.blocks));
    const chain = repeat(copier, shape, factor);
    if (!dropsTests) {
      divideCounts(shape, factor);
      return true;
    }

    const build = new Builder(unit.fn, shape.preheader);
    const count = countTurns(unit, build, test)!;
    const whole = count.isExact ? count.turns : build.binary('add', count.turns, -factor);
    const rounds = build.binary('add', build.binary('divu', whole, factor), +!count.isExact);
    if (turns === undefined)
      runExtraTurnsFirst(build, shape, extras[0], build.binary('and', count.turns, factor - 1), factor);
    else peel(shape, extras);
    for (const { latch, next } of chain.slice(0, -1)) keepOnlyEdge(unit.fn, latch, next);
    countDown(build, header, chain[factor - 1].latch, rounds);
    return true;
  });
}
