// Expands a switch into jump tables and a binary search. This happens after allocation, in scratch registers that
// selection reserved, so that until then the control-flow graph is the IR's.

import type { NodeOf } from '../ir/ir';
import { type Code, type CodeBlock, createBlock, createStep, endOf, type Immediate, type Operation } from './code';
import type { Goal } from './options';
import { exponentOf, immediateAddition, SMALL } from './select/arithmetic';
import { isBitPosition, numberRecipe } from './select/recipes';

/** A longer table has entries of two halfwords. */
export const SHORT_TABLE = 32;
const FEWEST_IN_TABLE = 4;
/** A table may have this many entries for each case in it, and `SLACK` more. */
const SPARSENESS = 3;
const SLACK = 4;
/** This many clusters are tried one by one. */
const LINEAR = 3;

/** The values from `low` to `high`. `targets` holds the index of one successor for all, or else of one for each. */
interface Cluster {
  readonly low: number;
  readonly high: number;
  readonly targets: readonly number[];
}

/** Runs of consecutive values with one target, in order. */
function rangesOf({ values, targets }: NodeOf<'switch'>['data']): Cluster[] {
  const ranges: Cluster[] = [];
  for (const index of values.map((_, index) => index).sort((a, b) => values[a] - values[b])) {
    const [value, target, last] = [values[index], targets[index], ranges.at(-1)];
    if (target === 0) continue;
    if (last?.high === value - 1 && last.targets[0] === target) ranges[ranges.length - 1] = { ...last, high: value };
    else ranges.push({ low: value, high: value, targets: [target] });
  }
  return ranges;
}

/** A whole switch's table is padded where that saves a subtraction, or the constant in its range check. */
function tableOf(ranges: Cluster[], isWhole: boolean, goal: Goal): Cluster {
  const least = ranges[0].low;
  const low = isWhole && least > 0 && least <= (goal === 'speed' ? 4 : 1) ? 0 : least;
  const needed = ranges[ranges.length - 1].high - low + 1;
  const rounded = 2 ** Math.ceil(Math.log2(needed));
  const size = isWhole && goal === 'speed' && rounded <= SHORT_TABLE ? rounded : needed;
  const targets = new Array<number>(size).fill(0);
  for (const range of ranges) targets.fill(range.targets[0], range.low - low, range.high - low + 1);
  return { low, high: low + size - 1, targets };
}

function clustersOf(node: NodeOf<'switch'>, goal: Goal): Cluster[] {
  const ranges = rangesOf(node.data);
  const clusters: Cluster[] = [];
  for (let first = 0, end = 1; first < ranges.length; first = end++) {
    while (end < ranges.length && ranges[end].high - ranges[first].low < SPARSENESS * (end - first + 1) + SLACK) end++;
    if (end - first < FEWEST_IN_TABLE) end = first + 1;
    clusters.push(
      end - first > 1 ? tableOf(ranges.slice(first, end), end - first === ranges.length, goal) : ranges[first],
    );
  }
  return clusters;
}

/** One for each test's result, and one more if a value has to be rebased and kept. */
export function scratchRegistersFor(node: NodeOf<'switch'>, goal: Goal): number {
  return clustersOf(node, goal).some(({ low, high }) => low !== 0 && low !== high) ? 2 : 1;
}

function expand(start: CodeBlock, node: NodeOf<'switch'>, goal: Goal): void {
  const { defs, uses, span } = start.steps.pop()!;
  const [[flag, rebased], [value], { successors }] = [defs, uses, start];
  const [otherwise] = successors;
  const isExhaustive = otherwise.steps.length === 1 && endOf(otherwise).op === 'stop';

  const emit = (block: CodeBlock, op: Operation, defs: number[], uses: number[], immediate?: Immediate): void =>
    void block.steps.push(createStep(op, defs, uses, immediate, span));
  const withNumber = (block: CodeBlock, op: Operation, result: number, x: number, number: number): void => {
    const recipe = numberRecipe(number);
    emit(block, recipe.op, [result], [], recipe.immediate);
    emit(block, op, [result], [x, result]);
  };
  const finish = (block: CodeBlock, op: Operation, uses: number[], targets: CodeBlock[]): void => {
    emit(block, op, [], uses);
    const total = targets.reduce((sum, { frequency }) => sum + frequency, 0);
    block.successors = targets;
    block.odds = targets.map(({ frequency }) => frequency / total);
  };
  const fresh = (frequency: number): CodeBlock => createBlock(start.index, frequency, start.loop);

  const enter = (block: CodeBlock, index: number, { targets }: Cluster): void => {
    const isLong = targets.length > SHORT_TABLE;
    if (isLong) emit(block, 'SHLI', [flag], [index], 1);
    const entries = targets.map((target) => successors[target]);
    finish(block, 'table', [isLong ? flag : index], entries);
  };

  /** Without `miss`, the value is known to be in the cluster. */
  const test = (block: CodeBlock, cluster: Cluster, miss: CodeBlock | undefined): void => {
    const { low, high, targets } = cluster;
    const target = successors[targets[0]];
    if (!miss && targets.length === 1) return finish(block, 'jump', [], [target]);
    if (miss && low === high) {
      if (low === 0) return finish(block, 'branch', [value], [miss, target]);
      if (low >>> 0 <= SMALL) emit(block, 'EQI', [flag], [value], low);
      else withNumber(block, 'EQ', flag, value, low);
      return finish(block, 'branch', [flag], [target, miss]);
    }
    const index = low ? rebased : value;
    const addition = immediateAddition(-low);
    if (low && addition) emit(block, addition[0], [index], [value], addition[1]);
    else if (low) withNumber(block, low < 0 ? 'ADD' : 'SUB', index, value, Math.abs(low) | 0);
    if (!miss) return enter(block, index, cluster);

    const hit = targets.length === 1 ? target : fresh(block.frequency);
    const size = high - low + 1;
    const shifts = isBitPosition(exponentOf(size));
    if (shifts) emit(block, 'SHRI', [flag], [index], exponentOf(size));
    else withNumber(block, 'LSU', flag, index, size);
    finish(block, 'branch', [flag], shifts ? [miss, hit] : [hit, miss]);
    if (hit !== target) enter(hit, index, cluster);
  };

  const search = (block: CodeBlock, clusters: Cluster[]): void => {
    if (!clusters.length) return finish(block, 'jump', [], [otherwise]);
    if (clusters.length === 1) return test(block, clusters[0], isExhaustive ? undefined : otherwise);
    const upper = fresh(block.frequency / 2);
    if (clusters.length <= (goal === 'size' ? 2 * LINEAR : LINEAR)) {
      test(block, clusters[0], upper);
      return search(upper, clusters.slice(1));
    }
    const [lower, middle] = [fresh(upper.frequency), clusters.length >> 1];
    withNumber(block, 'LSS', flag, value, clusters[middle].low);
    finish(block, 'branch', [flag], [lower, upper]);
    search(lower, clusters.slice(0, middle));
    search(upper, clusters.slice(middle));
  };
  search(start, clustersOf(node, goal));
}

/** The new blocks have yet to be linked in. */
export function expandSwitches({ blocks, goal }: Code): void {
  for (const block of blocks) {
    const { node } = endOf(block);
    if (node?.op === 'switch') expand(block, node, goal);
  }
}
