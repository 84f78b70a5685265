// Orders the blocks so that few unconditional branches are run.
//
// A conditional branch costs a cycle whether or not it is taken, so all that matters is that one of its successors
// follows it. Blocks are chained along the edges that save most, after Pettis and Hansen; ties keep the source's order.

import { numberTable, table } from '../../ir/tables';
import { type Code, type CodeBlock, costIn, endOf } from '../code';

interface Link {
  readonly from: CodeBlock;
  readonly to: CodeBlock;
  readonly saving: number;
  readonly rank: number;
}

function linksFrom(code: Code, from: CodeBlock, links: Link[]): void {
  const { op } = endOf(from);
  const { successors, odds } = from;
  const add = (index: number, share: number): void => {
    const to = successors[index];
    // Rounding lets estimates that differ only by error tie.
    const saving = code.goal === 'size' ? 1 : Math.round(8 * Math.log2(costIn(code, from) * share));
    links.push({ from, to, saving, rank: to.index === from.index + 1 ? 0 : to.index > from.index ? 1 : 2 });
  };
  if (op === 'jump') add(0, 1);
  else if (op === 'poll' || op === 'waitIf' || op === 'waitUnless') add(1, odds[1]);
  else if (op === 'branch') for (const index of [0, 1]) add(index, Math.min(odds[0], odds[1]));
}

export function layOutBlocks(code: Code): void {
  const { blocks } = code;
  if (blocks.length < 3) return;
  const links: Link[] = [];
  for (const block of blocks) linksFrom(code, block, links);
  links.sort((a, b) => b.saving - a.saving || a.rank - b.rank);

  const next = table<CodeBlock | undefined>(blocks.length, undefined);
  const isFollower = numberTable(blocks.length);
  // For the first and last block of each chain, the block at its other end.
  const otherEnd = blocks.slice();
  for (const { from, to } of links) {
    if (next[from.index] || isFollower[to.index] || otherEnd[from.index] === to) continue;
    next[from.index] = to;
    isFollower[to.index] = 1;
    const [first, last] = [otherEnd[from.index], otherEnd[to.index]];
    otherEnd[first.index] = last;
    otherEnd[last.index] = first;
  }
  code.blocks = [];
  for (const head of blocks)
    if (!isFollower[head.index])
      for (let block: CodeBlock | undefined = head; block; block = next[block.index]) code.blocks.push(block);
  code.blocks.forEach((block, index) => (block.index = index));
}
