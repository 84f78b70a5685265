// Replaces a jump to a short block by a copy of that block. In particular each case of a select in a loop ends with its
// own `waiteu`.

import { type Code, type CodeBlock, endOf, relink } from '../code';

/** The most steps, with the ending, that are worth copying. */
function limitFor({ goal }: Code, target: CodeBlock): number {
  switch (endOf(target).op) {
    case 'wait':
      return goal === 'speed' ? 6 : 1;
    case 'return':
      return goal === 'speed' ? 3 : 1;
    case 'stop':
      return 1;
    default:
      return 0;
  }
}

/** The timing analyser's marks name one place, and `asm` may hold labels. */
export const canCopy = ({ steps }: CodeBlock): boolean => steps.every(({ op }) => op !== 'mark' && op !== 'asm');

export function appendCopy(block: CodeBlock, target: CodeBlock): void {
  block.steps = [...block.steps.slice(0, -1), ...target.steps.map((step) => ({ ...step }))];
  block.successors = target.successors.slice();
  block.odds = target.odds;
}

/** A branch to a bare `waiteu` becomes a conditional wait. */
export function foldWaits(code: Code): void {
  const isBareWait = ({ steps, successors }: CodeBlock): boolean => steps[0].op === 'wait' && successors.length > 0;
  let changed = false;
  for (const block of code.blocks) {
    const { steps, successors, odds } = block;
    const index = endOf(block).op === 'branch' ? successors.findIndex(isBareWait) : -1;
    if (index < 0) continue;
    const [wait] = successors[index].steps;
    steps[steps.length - 1] = { ...wait, op: index ? 'waitUnless' : 'waitIf', uses: endOf(block).uses };
    block.successors = [successors[index].successors[0], successors[1 - index]];
    block.odds = [odds[index], odds[1 - index]];
    changed = true;
  }
  if (changed) relink(code);
}

/** Runs after layout, since a jump to the next block costs nothing. */
export function duplicateTails(code: Code): void {
  let changed = false;
  for (const block of code.blocks) {
    if (endOf(block).op !== 'jump') continue;
    const [target] = block.successors;
    if (target.index === block.index + 1 || target.steps.length > limitFor(code, target) || !canCopy(target)) continue;
    appendCopy(block, target);
    changed = true;
  }
  if (changed) relink(code);
}
