// Copies a function's control-flow graph for the code generator, with the blocks of each loop together, and guesses
// how often each block runs.

import { Dominators } from '../../ir/dominators';
import type { Block, IrFunction } from '../../ir/ir';
import { type Loop, Loops } from '../../ir/loops';
import { type CodeBlock, type CodeLoop, createBlock } from '../code';

const TURNS = 8;
/** Deep nests are not taken to be hotter than this, so that frequencies stay finite. */
const HOTTEST = 1e12;
/** A constant is kept in a register only through loops up to this many blocks, which keeps liveness linear. */
const HOLDING_LOOP_BLOCKS = 160;
/** Outside loops, it is shared down a path without joins for this many blocks. */
const SHARING_BLOCKS = 8;

export interface Graph {
  /** In reverse postorder, as are `sources` and `anchors`. */
  readonly blocks: CodeBlock[];
  readonly sources: Block[];
  /** The block from which the constants that each block uses are worth keeping. */
  readonly anchors: CodeBlock[];
  /** By the id of an IR block. */
  readonly copies: CodeBlock[];
}

export function copyGraph(fn: IrFunction): Graph {
  const dominators = new Dominators(fn);
  const loops = new Loops(fn, dominators);
  const graph: Graph = { blocks: [], sources: [], anchors: [], copies: new Array<CodeBlock>(fn.blockCount) };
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
    block.successors = sources[block.index].successors.map(copyOf);
    block.predecessors = sources[block.index].predecessors.map(copyOf);
  }
  estimateFrequencies(graph);
  findAnchors(graph, dominators);
  return graph;
}

const contains = (loop: CodeLoop, { index }: CodeBlock): boolean => index >= loop.first && index <= loop.last;

function likelihood(from: CodeBlock, to: CodeBlock, target: Block): number {
  if (target.terminator.op === 'unreachable') return 1 / 1024;
  return from.loop && !contains(from.loop, to) ? 1 / (TURNS - 1) : 1;
}

function estimateFrequencies({ blocks, sources }: Graph): void {
  blocks[0].frequency = 1;
  for (const block of blocks) {
    const { loop, successors } = block;
    // A loop with several exits would otherwise be left more often than it is entered.
    if (loop?.first === block.index) block.frequency = Math.min(block.frequency * TURNS, HOTTEST);
    else block.frequency = Math.min(block.frequency, loop ? blocks[loop.first].frequency : 1);
    let total = 0;
    for (const successor of successors) total += likelihood(block, successor, sources[successor.index]);
    for (const successor of successors) {
      const odds = likelihood(block, successor, sources[successor.index]) / total;
      block.odds.push(odds);
      if (successor.index > block.index) successor.frequency += block.frequency * odds;
    }
    block.frequency = Math.max(block.frequency, 1 / HOTTEST);
  }
}

function findAnchors({ blocks, sources, anchors, copies }: Graph, dominators: Dominators): void {
  const isSmall = (loop: CodeLoop | undefined): boolean => !!loop && loop.last - loop.first < HOLDING_LOOP_BLOCKS;
  const inherit = (block: CodeBlock, from: CodeBlock): CodeBlock => {
    const anchor = anchors[from.index];
    return anchor.loop === from.loop && block.index - anchor.index <= SHARING_BLOCKS ? anchor : from;
  };
  for (const block of blocks) {
    const { loop, predecessors } = block;
    if (!loop || !isSmall(loop)) {
      const follows = predecessors.length === 1 && predecessors[0].loop === loop;
      anchors.push(follows ? inherit(block, predecessors[0]) : block);
    } else if (loop.first !== block.index) anchors.push(anchors[loop.first]);
    else if (isSmall(loop.parent)) anchors.push(anchors[loop.parent!.first]);
    else anchors.push(inherit(block, copies[dominators.parent(sources[block.index])!.id]));
  }
}
