// Turns a function into linked steps over an array of values. A value's index is its id; the results of an
// instruction that has several, and the temporaries of phis, come after those.

import type { Block, Instruction, Leaf, Terminator, Value } from '../ir/ir';
import { resultCount } from '../ir/nodes';
import { Trap } from '../machine/trap';
import { pollForEvent, takeVector, waitForEvent } from './events';
import { type Action, type Body, type Routine, Step } from './frame';
import type { TileImage } from './image';
import { actionOf, costOf, isOrdered } from './instructions';

const passOn: Action = (_, step) => step.next;

class BodyBuilder {
  private valueCount: number;
  private readonly firstResults = new Map<Value, number>();
  private readonly leaves = new Set<Leaf>();
  /** Each block's place in the function, and its first step once that is made. */
  private readonly positions: ReadonlyMap<Block, number>;
  private readonly starts = new Map<Block, Step>();
  private readonly edges: (readonly [Step, Block])[] = [];

  constructor(
    private readonly routine: Routine,
    private readonly image: TileImage,
  ) {
    this.valueCount = routine.fn.valueCount;
    this.positions = new Map(routine.fn.blocks.map((block, position) => [block, position]));
  }

  build(): Body {
    const { fn } = this.routine;
    for (const block of fn.blocks) {
      const effective = block.instructions.filter(({ op }) => op !== 'mark' && op !== 'result');
      const steps = [...effective.map((node) => this.instruction(node)), this.terminator(block, block.terminator)];
      steps.reduce((previous, step) => (previous.next = step));
      this.starts.set(block, steps[0]);
    }
    for (const [step, block] of this.edges) step.next = this.starts.get(block) as Step;
    return { entry: this.starts.get(fn.blocks[0]) as Step, ...this.layOutLeaves() };
  }

  private layOutLeaves(): Omit<Body, 'entry'> {
    const { fn, module } = this.routine;
    const { linkValues } = this.image;
    const template = Array.from({ length: this.valueCount }, () => 0);
    const parameters = fn.parameters.map(() => -1);
    const slots: [number, number][] = [];
    let stackBytes = 0;
    for (const leaf of this.leaves) {
      if (leaf.op === 'constant') template[leaf.id] = leaf.data;
      else if (leaf.op === 'symbol') template[leaf.id] = this.image.address(leaf.data, module, undefined);
      else if (leaf.op === 'linkValue') template[leaf.id] = linkValues.evaluate(leaf.data, module);
      else if (leaf.op === 'parameter') parameters[leaf.data] = leaf.id;
      else if (leaf.op === 'slot') {
        slots.push([leaf.id, stackBytes]);
        stackBytes += 4 * (Math.ceil(leaf.data.size / 4) + linkValues.evaluate(leaf.data.linkWords ?? 0, module));
      }
    }
    for (const leaf of this.leaves) if (leaf.op === 'variadics') slots.push([leaf.id, stackBytes]);
    return { template, parameters, slots, stackBytes };
  }

  private indexOf(value: Value): number {
    if (value.op === 'result') return this.firstResult(value.args[0]) + value.data;
    if (!value.block) this.leaves.add(value as Leaf);
    return value.id;
  }

  private firstResult(node: Value): number {
    const count = resultCount(node);
    if (count <= 1) return node.id;
    if (!this.firstResults.has(node)) this.firstResults.set(node, (this.valueCount += count) - count);
    return this.firstResults.get(node) as number;
  }

  private instruction(node: Instruction): Step {
    const operands = node.args.map((value) => this.indexOf(value));
    const result = this.firstResult(node);
    const action = actionOf(node, operands, result, (name) => this.image.callable(name, this.routine.module));
    return new Step(action, costOf(node), isOrdered(node), node.span, result, resultCount(node));
  }

  /** Gives the phis their values. Only a jump backward costs time, which is enough for every loop to cost some. */
  private edge(from: Block, to: Block): Step {
    const position = to.predecessors.indexOf(from);
    const pairs = to.phis.map((phi) => [phi.id, this.indexOf(phi.args[position])]);
    const overlaps = to.phis.some((phi) => phi.args[position].op === 'phi' && phi.args[position].block === to);
    const spare = overlaps ? (this.valueCount += pairs.length) - pairs.length : 0;
    const moves = overlaps
      ? [
          ...pairs.map(([, source], n) => [spare + n, source]),
          ...pairs.map(([target], n) => [target, spare + n]),
        ].flat()
      : pairs.flat();
    const move: Action = (values, step) => {
      for (let n = 0; n < moves.length; n += 2) values[moves[n]] = values[moves[n + 1]];
      return step.next;
    };
    const backward = (this.positions.get(to) as number) <= (this.positions.get(from) as number);
    const step = new Step(moves.length ? move : passOn, +backward, false, from.terminator.span, 0, 0);
    this.edges.push([step, to]);
    return step;
  }

  private terminator(block: Block, node: Terminator): Step {
    const operands = node.args.map((value) => this.indexOf(value));
    const [operand] = operands;
    const ways = block.successors.map((successor) => this.edge(block, successor));
    const step = (action: Action, ordered = false): Step => new Step(action, 1, ordered, node.span, 0, 0);
    switch (node.op) {
      case 'jump':
        return ways[0];
      case 'branch':
        return step((values) => ways[values[operand] === 0 ? 1 : 0]);
      case 'switch': {
        const cases = new Map(node.data.values.map((value, n) => [value | 0, ways[node.data.targets[n]]]));
        return step((values) => cases.get(values[operand]) ?? ways[0]);
      }
      case 'return':
        return step((values, _, task) => void task.leave(operands.map((index) => values[index])));
      case 'unreachable':
        return step(() => {
          throw new Trap(
            'ILLEGAL_INSTRUCTION',
            0,
            'control has reached a point that the compiler took to be unreachable',
          );
        });
      case 'wait':
        return step((_values, _step, { thread }) => {
          if (ways.length === 0) thread.clearEvents();
          return waitForEvent(thread) ? ways[0] : undefined;
        }, true);
      case 'poll':
        return step((_values, _step, { thread }) => ways[pollForEvent(thread) ? 0 : 1], true);
      case 'dispatch':
        return step((_values, _step, task) => {
          const vector = takeVector(task);
          if (vector >>> 0 >= ways.length)
            throw new Trap('ILLEGAL_PC', vector, 'an event that is no case of this select');
          return ways[vector];
        });
    }
  }
}

export function prepare(routine: Routine, image: TileImage): Body {
  return new BodyBuilder(routine, image).build();
}
