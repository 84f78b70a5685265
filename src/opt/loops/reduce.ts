// Chooses the counters of a loop to suit XS1.
//
// `base[index]` scales for free, so arrays that are walked together share one index, and a loop whose own counter has
// no other use runs that index up to zero: the whole cost of a turn is then an `add` and a `bt`. A walk that no index
// fits gets a pointer, from which words at small offsets are free too.

import { terminate } from '../../ir/control-flow';
import { hasEffect } from '../../ir/effects';
import type { AnyNode, Phi, Value } from '../../ir/ir';
import { createNode } from '../../ir/nodes';
import { forEachNodeIn } from '../../ir/uses';
import { Builder } from '../builder';
import type { Operand } from '../builder';
import { baseOf } from '../memory/address-uses';
import type { MemoryAccess } from '../memory/aliases';
import { immediate, isConstant, trailingZeros } from '../scalar/bits';
import { isComparison } from '../scalar/comparisons';
import { sizeOf } from '../size';
import type { Unit } from '../unit';
import { countTurns, findExitTest, isCounted } from './counting';
import type { ExitTest } from './counting';
import { findOutsideUsers, Induction } from './induction';
import { Linear } from './linear';
import { shapeLoops } from './shape';
import type { Shape } from './shape';

/** Accesses of one width whose addresses differ by constants. */
interface Walk {
  readonly form: Linear;
  readonly width: number;
  readonly stride: Operand;
  readonly accesses: { readonly node: MemoryAccess; readonly offset: number }[];
}

interface Counter {
  readonly phi: Value;
  readonly start: Value;
}

const largestLoop = 400;

const offsetsOf = ({ accesses }: Walk): number[] =>
  [...new Set(accesses.map(({ offset }) => offset))].sort((a, b) => a - b);

/** The step of an index that would serve the walk without arithmetic on words. */
function indexStep(walk: Walk): number | undefined {
  const { stride, width } = walk;
  const offsets = offsetsOf(walk);
  if (typeof stride !== 'number' || stride % width || offsets.some((offset) => (offset - offsets[0]) % width))
    return undefined;
  return width === 4 && offsets.length > 2 ? undefined : stride / width;
}

class Reducer {
  private readonly induction: Induction;
  private readonly before: Builder;
  private readonly firstNewId: number;
  /** By step. */
  private readonly indices = new Map<number, Counter>();
  private readonly addresses = new Map<AnyNode, (build: Builder) => Value>();
  private readonly newCounters: [Phi, Operand, 'add' | 'offset'][] = [];
  private free = 0;

  constructor(
    private readonly unit: Unit,
    private readonly shape: Shape,
    private readonly outsideUsers: ReadonlyMap<Value, unknown>,
  ) {
    this.firstNewId = unit.fn.valueCount;
    this.induction = new Induction(shape);
    this.before = this.induction.build;
  }

  run(): boolean {
    const { shape, unit } = this;
    // Setting up walks takes instructions and registers, which counting down does not.
    const walks = unit.level === 's' || !shape.isInnermost ? [] : this.findWalks();
    const found = findExitTest(shape);
    const test = found && isCounted(unit, found) ? found : undefined;
    if (
      !walks.length &&
      (!test || shape.some((node) => node.args.includes(test.counter) && node.op !== 'add' && !isComparison(node.op)))
    )
      return false;
    const needed = this.findNeeded(walks, test);
    for (const phi of shape.header.phis.filter((other) => needed.has(other))) {
      const step = this.induction.stepOf(phi);
      if (typeof step === 'number' && step && shape.nextOf(phi).op !== 'offset')
        this.indices.set(step, { phi, start: shape.startOf(phi) });
    }
    this.free = shape.freeRegisters();
    const ending = test && !needed.has(test.counter) ? this.chooseEnding(test, walks) : undefined;
    if (test && !ending) this.indices.set(test.step, { phi: test.counter, start: test.start });
    if (test && !ending) needed.add(test.counter);
    for (const phi of shape.header.phis) if (needed.has(phi)) needed.add(shape.nextOf(phi));
    const costly = walks.filter(
      ({ accesses }) => !accesses.every(({ node }) => this.isIndexed(node, (index) => needed.has(index))),
    );
    if (!ending && !costly.length) return false;

    for (const walk of costly) this.plan(walk);
    this.rewrite(ending);
    return true;
  }

  private findWalks(): Walk[] {
    const { shape } = this;
    const opens = (value: Value): boolean =>
      !shape.isInvariant(value) || (value.op === 'offset' && immediate(value) !== undefined);
    const isCounter = (value: Value): boolean => value.op === 'phi' && value.block === shape.header;
    const isCounterPlusInvariant = (value: Value): boolean =>
      isCounter(value) ||
      (value.op === 'add' && value.args.every((part) => isCounter(part) || shape.isInvariant(part)));
    const walks: Walk[] = [];
    for (const { instructions } of shape.blocks) {
      for (const node of instructions) {
        if (node.op !== 'load' && node.op !== 'store') continue;
        const stride = this.induction.stepOf(node.args[0]);
        if (!stride || !shape.isInvariant(baseOf(this.induction.startOf(node.args[0])))) continue;
        // An index that moves by a variable step is best shared as it is.
        if (typeof stride !== 'number' && this.isIndexed(node, isCounterPlusInvariant)) continue;
        const form = new Linear(opens).add(node.args[0]);
        const { width } = node.data;
        let walk = walks.find((other) => other.width === width && other.form.isParallelTo(form));
        if (!walk) walks.push((walk = { form, width, stride, accesses: [] }));
        walk.accesses.push({ node, offset: (form.constant - walk.form.constant) | 0 });
      }
    }
    return walks;
  }

  /** Whether the access is `base[index]` already, with an index that passes the test. */
  private isIndexed({ args: [address], data: { width } }: MemoryAccess, test: (index: Value) => boolean): boolean {
    if (address.op !== 'offset' || !this.shape.isInvariant(address.args[0])) return false;
    const [, distance] = address.args;
    return width === 1
      ? test(distance)
      : distance.op === 'shl' && immediate(distance) === width >> 1 && test(distance.args[0]);
  }

  /** The values that something other than the walks' addresses and the exit test depends on. */
  private findNeeded(walks: readonly Walk[], test: ExitTest | undefined): Set<Value> {
    const { shape } = this;
    const rewritten = new Set<AnyNode>(walks.flatMap(({ accesses }) => accesses.map(({ node }) => node)));
    const needed = new Set<Value>();
    const need = (value: Value): void => {
      if (!shape.isInvariant(value)) needed.add(value);
    };
    for (const block of shape.blocks) {
      forEachNodeIn(block, (node) => {
        if (this.outsideUsers.has(node as Value)) need(node as Value);
        if (rewritten.has(node)) node.args.slice(1).forEach(need);
        else if (node === block.terminator ? !test || block !== shape.latch : hasEffect(node)) node.args.forEach(need);
      });
    }
    for (const value of needed) if (!rewritten.has(value)) value.args.forEach(need);
    return needed;
  }

  /** Makes the counter that ends the loop by reaching zero, unless the present one does as well. */
  private chooseEnding(test: ExitTest, walks: readonly Walk[]): Phi | undefined {
    const votes = new Map<number, number>();
    for (const walk of walks) {
      const step = indexStep(walk);
      // An index with an even step might reach zero early, were the walk not bound to leave memory before that.
      const isBounded = walk.accesses.some(({ node }) => this.shape.runsEveryTurn(node.block!));
      if (step && Math.abs(step) < 12 && !this.indices.has(step) && (step & 1 || isBounded))
        votes.set(step, (votes.get(step) ?? 0) + 1);
    }
    const [step] = [...votes].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [-1, 0]);
    const endsAtZero = test.op === 'ne' && isConstant(test.limit, 0) && test.lead === test.step;
    if (endsAtZero && (!votes.size || test.step === step)) return undefined;
    const { turns } = countTurns(this.unit, this.before, test)!;
    const counter = this.addCounter(this.before.binary('mul', turns, -step), step, 'add');
    this.indices.set(step, { phi: counter, start: counter.args[0] });
    return counter;
  }

  private addCounter(start: Value, step: Operand, op: 'add' | 'offset'): Phi {
    const phi = createNode(this.unit.fn, 'phi', [start], undefined, this.shape.header, undefined);
    this.newCounters.push([phi, step, op]);
    return phi;
  }

  /** The address `offset` bytes from the walk's first access in the first turn, less `index` elements. */
  private startAddress(walk: Walk, offset: number, index?: Value): Value {
    const start = this.induction.startOf(walk.accesses[0].node.args[0]);
    const form = new Linear(
      (value) => value.id >= this.firstNewId || (value.op === 'offset' && immediate(value) !== undefined),
    ).add(start);
    if (index) form.add(index, -walk.width);
    form.constant = (form.constant + offset) | 0;
    let base = start;
    while (base.op === 'offset' && !form.terms.has(base)) base = base.args[0];
    return form.emitFrom(this.before, base);
  }

  private plan(walk: Walk): void {
    const step = indexStep(walk);
    // A byte or a halfword needs an index in any case, and others may share it.
    if (step && walk.width < 4 && !this.indices.has(step)) {
      const start = this.before.value(0);
      this.indices.set(step, { phi: this.addCounter(start, step, 'add'), start });
    }
    const index = step ? this.indices.get(step) : undefined;
    if (index && (walk.width < 4 || offsetsOf(walk).length <= Math.max(0, this.free) + 1))
      this.planIndexed(walk, index);
    else this.planPointers(walk);
  }

  /** Each offset gets a base of its own while registers last; after that, the index is adjusted. */
  private planIndexed(walk: Walk, { phi, start }: Counter): void {
    const offsets = offsetsOf(walk);
    const hasRoom = offsets.length <= Math.max(0, this.free) + 1;
    if (hasRoom) this.free -= offsets.length - 1;
    const bases = new Map(
      (hasRoom ? offsets : [offsets[0]]).map((offset) => [offset, this.startAddress(walk, offset, start)]),
    );
    for (const { node, offset } of walk.accesses) {
      const from = hasRoom ? offset : offsets[0];
      this.addresses.set(node, (build) => {
        const index = build.emit('add', [phi, build.value((offset - from) / walk.width)], undefined);
        return build.emit(
          'offset',
          [bases.get(from)!, build.emit('shl', [index, build.value(trailingZeros(walk.width))], undefined)],
          undefined,
        );
      });
    }
  }

  /** One pointer walks; offsets beyond its reach get a second address from it in each turn. */
  private planPointers(walk: Walk): void {
    const offsets = offsetsOf(walk);
    const pointer = this.addCounter(this.startAddress(walk, offsets[0]), walk.stride, 'offset');
    for (const { node, offset } of walk.accesses)
      this.addresses.set(node, (build) => build.offset(pointer, offset - offsets[0]));
  }

  private rewrite(ending: Phi | undefined): void {
    const { header, latch, blocks, preheader } = this.shape;
    const build = new Builder(this.unit.fn, latch);
    for (const block of blocks) {
      for (const node of build.refill(block)) {
        build.span = node.span;
        const address = this.addresses.get(node)?.(build);
        if (address) {
          node.args[0] = address;
          this.unit.facts.ranges.delete(node);
        }
        build.append(node);
      }
    }
    build.block = latch;
    build.span = latch.terminator.span;
    for (const [phi, step, op] of this.newCounters) {
      const next = build.emit(op, [phi, build.value(step)], undefined);
      phi.args = header.predecessors.map((from) => (from === preheader ? phi.args[0] : next));
      header.phis.push(phi);
      if (phi !== ending) continue;
      if (latch.successors[0] !== header) latch.successors.reverse();
      terminate(this.unit.fn, latch, 'branch', [next], undefined, build.span);
    }
  }
}

export function reduceLoops(unit: Unit): boolean {
  const shapes = shapeLoops(unit).filter((shape) => sizeOf(shape.blocks) <= largestLoop);
  if (!shapes.length) return false;
  const outsideUsers = findOutsideUsers(unit.fn, shapes[0].loops);
  return shapes.filter((shape) => new Reducer(unit, shape, outsideUsers).run()).length > 0;
}
