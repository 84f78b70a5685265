// Copies a function's control-flow graph for the code generator, with the blocks of each loop together, and guesses
// how often each block runs.

import { Dominators } from '../../ir/dominators';
import type { Block, IrFunction, Value } from '../../ir/ir';
import { type Loop, Loops } from '../../ir/loops';
import { type CodeBlock, type CodeLoop, createBlock } from '../code';
import type { Goal } from '../options';

const TURNS = 8;
const UNLIKELY = 0.6;
/** Deep nests are not taken to be hotter than this, so that frequencies stay finite. */
const HOTTEST = 1e12;
/** A constant is kept in a register only through loops up to this many blocks, which keeps liveness linear. */
const HOLDING_LOOP_BLOCKS = 160;
/** Outside loops, it is shared down a path without joins for this many blocks. */
const SHARING_BLOCKS = 8;

/** Blocks that share their constants, which are worth keeping from `anchor` on. */
export interface Scope {
  readonly anchor: CodeBlock;
  registers: Map<number, number> | undefined;
}

export interface Graph {
  /** In reverse postorder, as are `sources` and `scopes`. */
  readonly blocks: CodeBlock[];
  readonly sources: Block[];
  readonly scopes: Scope[];
  /** By the id of an IR block. */
  readonly copies: CodeBlock[];
}

export function copyGraph(fn: IrFunction, goal: Goal): Graph {
  const dominators = new Dominators(fn);
  const loops = new Loops(fn, dominators);
  const graph: Graph = { blocks: [], sources: [], scopes: [], copies: new Array<CodeBlock>(fn.blockCount) };
  const { blocks, sources, copies } = graph;

  const place = (members: readonly Block[], loop: Loop | undefined, range: CodeLoop | undefined): void => {
    for (const source of members) {
      const inner = loops.of(source);
      if (inner === loop) {
        blocks.push((copies[source.id] = createBlock(blocks.length, 0, range)));
        sources.push(source);
      } else if (inner?.header === source && inner.parent === loop) {
        const innerRange = { first: blocks.length, last: 0, parent: range };
        place(inner.blocks, inner, innerRange);
        innerRange.last = blocks.length - 1;
      }
    }
  };
  place(dominators.order, undefined, undefined);

  const copyOf = (source: Block): CodeBlock => copies[source.id];
  for (const block of blocks) {
    block.isHeader = block.loop?.first === block.index;
    block.successors = sources[block.index].successors.map(copyOf);
    block.predecessors = sources[block.index].predecessors.map(copyOf);
  }
  estimateFrequencies(graph);
  findScopes(graph, dominators, goal);
  return graph;
}

const contains = (loop: CodeLoop, { index }: CodeBlock): boolean => index >= loop.first && index <= loop.last;

/** Equality and negative numbers are the exceptions, after Ball and Larus. */
function conditionOdds({ op, args: [x, y] }: Value): number {
  if (op === 'eq' || op === 'ne') return op === 'eq' ? UNLIKELY : 1 / UNLIKELY;
  if (op === 'lts' && y.op === 'constant' && y.data <= 1 && y.data >= 0) return UNLIKELY;
  return op === 'lts' && x.op === 'constant' && x.data <= 0 && x.data >= -1 ? 1 / UNLIKELY : 1;
}

/** Relative to that of the other successors. */
function likelihood(from: CodeBlock, to: CodeBlock, sources: readonly Block[]): number {
  const { terminator } = sources[from.index];
  if (sources[to.index].terminator.op === 'unreachable') return 1 / 1024;
  if (from.loop && !contains(from.loop, to)) return 1 / (TURNS - 1);
  const isLoopTest = !!from.loop && from.successors.some((other) => !contains(from.loop!, other));
  return terminator.op === 'branch' && to === from.successors[0] && !isLoopTest ? conditionOdds(terminator.args[0]) : 1;
}

function estimateFrequencies({ blocks, sources }: Graph): void {
  blocks[0].frequency = 1;
  for (const block of blocks) {
    const { loop, successors } = block;
    // A loop with several exits would otherwise be left more often than it is entered.
    if (block.isHeader) block.frequency = Math.min(block.frequency * TURNS, HOTTEST);
    else block.frequency = Math.min(block.frequency, loop ? blocks[loop.first].frequency : 1);
    let total = 0;
    for (const successor of successors) total += likelihood(block, successor, sources);
    for (const successor of successors) {
      const odds = likelihood(block, successor, sources) / total;
      block.odds.push(odds);
      if (successor.index > block.index) successor.frequency += block.frequency * odds;
    }
    block.frequency = Math.max(block.frequency, 1 / HOTTEST);
  }
}

function findScopes({ blocks, sources, scopes, copies }: Graph, dominators: Dominators, goal: Goal): void {
  const isSmall = (loop: CodeLoop | undefined): boolean => !!loop && loop.last - loop.first < HOLDING_LOOP_BLOCKS;
  const scopeAt = (anchor: CodeBlock): Scope => ({ anchor, registers: undefined });
  const inherited = (block: CodeBlock, from: CodeBlock): Scope | undefined => {
    const scope = scopes[from.index];
    return scope.anchor.loop === from.loop && block.index - scope.anchor.index <= SHARING_BLOCKS ? scope : undefined;
  };
  for (const block of blocks) {
    const { loop, predecessors } = block;
    if (!loop || !isSmall(loop)) {
      const follows = predecessors.length === 1 && predecessors[0].loop === loop;
      scopes.push((follows && inherited(block, predecessors[0])) || scopeAt(block));
    } else if (!block.isHeader) scopes.push(scopes[loop.first]);
    else if (isSmall(loop.parent)) scopes.push(scopes[loop.parent!.first]);
    else {
      // For speed a loop has its own, so that a path that avoids the loop saves no registers for them.
      const before = copies[dominators.parent(sources[block.index])!.id];
      scopes.push((goal === 'size' && inherited(block, before)) || scopeAt(before));
    }
  }
}
