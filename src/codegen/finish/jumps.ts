// Tidies the control-flow graph after allocation: passes over empty blocks, and joins blocks that always run together.

import { type Code, type CodeBlock, createStep, endOf, relink } from '../code';

const isEmpty = ({ steps }: CodeBlock): boolean => steps.length === 1 && steps[0].op === 'jump';

export function simplifyJumps(code: Code): void {
  if (code.blocks.length === 1) return;
  const destinations = new Map<CodeBlock, CodeBlock>();
  const destination = (start: CodeBlock): CodeBlock => {
    if (!isEmpty(start)) return start;
    // An endless empty loop ends the search when it meets itself.
    const passed = new Set<CodeBlock>();
    let block = start;
    for (; isEmpty(block) && !passed.has(block) && !destinations.has(block); block = block.successors[0])
      passed.add(block);
    block = destinations.get(block) ?? block;
    for (const empty of passed) {
      destinations.set(empty, block);
      block.isHeader ||= empty.isHeader;
    }
    return block;
  };
  for (const block of code.blocks) {
    const { successors } = block;
    for (let index = 0; index < successors.length; index++) successors[index] = destination(successors[index]);
    if (endOf(block).op !== 'branch' || successors[0] !== successors[1]) continue;
    block.steps[block.steps.length - 1] = createStep('jump', [], []);
    block.successors = [successors[0]];
    block.odds = [1];
  }
  relink(code);

  const absorbed = new Set<CodeBlock>();
  for (const block of code.blocks) {
    while (!absorbed.has(block) && endOf(block).op === 'jump') {
      const [next] = block.successors;
      if (next.predecessors.length > 1 || next === block) break;
      block.steps.pop();
      next.steps.forEach((step) => block.steps.push(step));
      block.successors = next.successors;
      block.odds = next.odds;
      absorbed.add(next);
    }
  }
  if (absorbed.size) relink(code);
}
