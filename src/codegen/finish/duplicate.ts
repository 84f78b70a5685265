// Replaces a jump to a short block by a copy of that block. In particular each case of a select in a loop ends with its
// own `waiteu`.

import { type Code, type CodeBlock, endOf, relink } from '../code';

/** The most steps that are copied in a loop, and for the dispatch of an interpreter, whose every turn it shortens. */
const IN_LOOP = 8;
const DISPATCH = 12;
/** The least share of a loop's turns that a jump must have to be worth a copy. */
const RARE = 1 / 24;

/** The most steps, with the ending, that are worth copying to the end of `block`. */
function limitFor({ goal, blocks }: Code, block: CodeBlock, target: CodeBlock): number {
  const { op } = endOf(target);
  if (goal !== 'speed') return +(op === 'wait' || op === 'return' || op === 'stop');
  if (op === 'wait') return IN_LOOP;
  if (op === 'return' || op === 'stop') return 3;
  if (!block.loop || block.loop !== target.loop || block.frequency < target.frequency * RARE) return 0;
  if (op === 'jump') return target.successors[0] === blocks[target.index + 1] || target.isHeader ? 0 : IN_LOOP;
  if (op !== 'branch') return 0;
  // The copy saves a cycle only when its branch is taken.
  const likelier = target.odds[0] > target.odds[1] ? 0 : 1;
  if (target.odds[likelier] < 0.75) return 0;
  // Other loops keep their one header, which the timing analyser counts turns at.
  return !target.isHeader ? IN_LOOP : endOf(target.successors[likelier]).op === 'table' ? DISPATCH : 0;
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
    if (target.index === block.index + 1 || target.steps.length > limitFor(code, block, target) || !canCopy(target))
      continue;
    appendCopy(block, target);
    changed = true;
  }
  if (changed) relink(code);
}
