// Saves space by making blocks that end with the same instructions share them.

import { type Code, type CodeBlock, createBlock, createStep, endOf, relink, type Step } from '../code';
import { effectOf, sameImmediate } from '../steps';

/** This many different endings are tried for each join. */
const MOST_GROUPS = 16;

function jumpTo(block: CodeBlock, target: CodeBlock): void {
  block.steps[block.steps.length - 1] = createStep('jump', [], []);
  block.successors = [target];
  block.odds = [1];
}

/** A new block for the common ending of `blocks`. They come to jump to it. */
function share(blocks: CodeBlock[], ending: Step, successors: CodeBlock[]): CodeBlock {
  const last = blocks.reduce((latest, block) => (block.index > latest.index ? block : latest));
  const shared = createBlock(
    last.index,
    blocks.reduce((total, { frequency }) => total + frequency, 0),
    last.loop,
  );
  shared.steps = [ending];
  shared.successors = successors;
  shared.odds = successors.map(() => 1);
  for (const block of blocks) jumpTo(block, shared);
  return shared;
}

/** Leaves one `return`, and so one epilogue. */
export function mergeReturns(code: Code): void {
  const returning = code.blocks.filter((block) => endOf(block).op === 'return');
  if (returning.length < 2) return;
  share(returning, endOf(returning[returning.length - 1]), []);
  relink(code);
}

const sameList = (a: readonly number[], b: readonly number[]): boolean =>
  a.length === b.length && a.every((register, index) => register === b[index]);

/** What can trap, wait or call has to keep its own line, and so is shared only with a copy of itself. */
const isSame = (a: Step, b: Step): boolean =>
  a.op === b.op &&
  sameList(a.defs, b.defs) &&
  sameList(a.uses, b.uses) &&
  sameImmediate(a, b) &&
  a.node === b.node &&
  (a.span === b.span || (effectOf(a) !== 'trap' && effectOf(a) !== 'barrier'));

export function mergeTails(code: Code): void {
  const joins = code.blocks.map((join) => ({ join, sources: join.predecessors }));
  const lastOf = ({ steps }: CodeBlock): Step => steps[steps.length - 2];
  for (const { join, sources } of joins) {
    const groups: CodeBlock[][] = [];
    for (const block of sources) {
      if (endOf(block).op !== 'jump' || block.steps.length < 2 || block.successors[0] !== join) continue;
      const group = groups.find(([first]) => isSame(lastOf(first), lastOf(block)));
      if (group) group.push(block);
      else if (groups.length < MOST_GROUPS) groups.push([block]);
    }
    for (const group of groups) {
      if (group.length < 2) continue;
      const shared = share(group, createStep('jump', [], []), [join]);
      shared.steps.unshift(lastOf(group[0]));
      for (const { steps } of group) steps.splice(-2, 1);
      joins.push({ join: shared, sources: group });
    }
  }
  relink(code);
}
