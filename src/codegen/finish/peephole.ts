// Small savings that only show once registers are known: values that are loaded although a register already holds them,
// results that nothing reads, and moves that the step before could have made.

import { numberTable, table } from '../../ir/tables';
import { type Code, type CodeBlock, createStep, endOf, moveStep, type Step } from '../code';
import { CALLER_SAVED, has, lowest, NO_REGISTER, REGISTER_COUNT, type RegisterSet, setOf } from '../registers';
import { effectOf, isMove, isRemovable, sameImmediate, writtenBy } from '../steps';

/** By register: a step without register operands that would give it the value it has. */
type Contents = (Step | undefined)[];

const isSpill = ({ immediate }: Step): boolean =>
  typeof immediate === 'object' && immediate.kind === 'frame' && immediate.area.kind === 'spill';

/** Whether the step gives the same value each time, at least until a spill is stored. */
function isRepeatable(step: Step): boolean {
  if (step.uses.length || step.node) return false;
  const { op } = step;
  return op === 'LDWSP' ? isSpill(step) : op !== 'LDWDP' && isRemovable(step);
}

function reuseInBlock(block: CodeBlock, contents: Contents): void {
  const steps: Step[] = [];
  for (let step of block.steps) {
    let value = isMove(step) ? contents[step.uses[0]] : undefined;
    if (isRepeatable(step)) {
      const wanted = (value = step);
      const holds = (held: Step | undefined): boolean => held?.op === wanted.op && sameImmediate(held, wanted);
      if (holds(contents[step.defs[0]])) continue;
      const isShort = step.op === 'MKMSKI' || (step.op === 'LDC' && (step.immediate as number) < 64);
      const holder = isShort ? -1 : contents.findIndex(holds);
      if (holder >= 0) step = { ...moveStep(step.defs[0], holder), span: step.span };
    }
    steps.push(step);
    const written = step.op === 'asm' ? -1 : writtenBy(step);
    const spills = step.op === 'STWSP' && isSpill(step);
    // Spill slots share memory, so a store to one may change any other.
    if (written || spills)
      for (let register = 0; register < REGISTER_COUNT; register++)
        if (has(written, register) || (spills && contents[register]?.op === 'LDWSP')) contents[register] = undefined;
    if (value) contents[step.defs[0]] = value;
    if (spills) contents[step.uses[0]] = { ...step, op: 'LDWSP' };
  }
  block.steps = steps;
}

const ZERO = createStep('LDC', [], [], 0);

function reuseContents({ blocks }: Code): void {
  const exits: Contents[] = [];
  for (const block of blocks) {
    const [first, ...others] = block.predecessors.map((from): Contents | undefined => {
      const { op, uses } = endOf(from);
      const isZero = op === 'branch' && from.successors[0] !== block;
      return isZero ? exits[from.index]?.with(uses[0], ZERO) : exits[from.index];
    });
    const contents = first?.slice() ?? table<undefined>(REGISTER_COUNT, undefined);
    for (const other of others)
      contents.forEach((held, register) => {
        const theirs = other?.[register];
        if (held && !(theirs?.op === held.op && sameImmediate(theirs, held))) contents[register] = undefined;
      });
    reuseInBlock(block, contents);
    exits.push(contents);
  }
}

const liveBefore = (step: Step, live: RegisterSet): RegisterSet => (live & ~setOf(step.defs)) | setOf(step.uses);

function liveOut({ successors }: CodeBlock, liveIn: number[]): RegisterSet {
  let live = 0;
  for (const { index } of successors) live |= liveIn[index];
  return live;
}

/** The registers that are live at the start of each block. */
function findLiveRegisters({ blocks }: Code): number[] {
  const [liveIn, kept] = [numberTable(blocks.length), numberTable(blocks.length, -1)];
  for (const { index, steps } of blocks)
    for (let at = steps.length - 1; at >= 0; at--) {
      liveIn[index] = liveBefore(steps[at], liveIn[index]);
      kept[index] &= ~setOf(steps[at].defs);
    }
  for (let changed = true; changed;) {
    changed = false;
    for (let index = blocks.length - 1; index >= 0; index--) {
      const added = liveOut(blocks[index], liveIn) & kept[index] & ~liveIn[index];
      liveIn[index] |= added;
      changed ||= added !== 0;
    }
  }
  return liveIn;
}

/** How far back a move looks for the step that computed its operand. */
const REACH = 8;

/** Makes the value that is in `from` before step `index`, and is last used there, be computed in `to` if it can. */
function retarget(steps: Step[], index: number, from: number, to: number): boolean {
  for (let at = index - 1; at >= Math.max(index - REACH, 0); at--) {
    const step = steps[at];
    if (step.constraints) return false;
    if (step.defs.includes(from)) {
      if (step.defs.includes(to) || step.op === 'LDAWCP' || step.op === 'LDAPF') return false;
      const rename = (register: number): number => (register === from ? to : register);
      step.defs = step.defs.map(rename);
      for (let between = at + 1; between < index; between++) steps[between].uses = steps[between].uses.map(rename);
      return true;
    }
    if (step.defs.includes(to) || step.uses.includes(to)) return false;
  }
  return false;
}

function removeUnused(block: CodeBlock, liveAtEnd: RegisterSet): void {
  const { steps } = block;
  const kept: Step[] = [];
  let live = liveAtEnd;
  for (let index = steps.length - 1; index >= 0; index--) {
    const step = steps[index];
    if (!(setOf(step.defs) & live) && isRemovable(step)) continue;
    if (
      isMove(step) &&
      (step.defs[0] === step.uses[0] ||
        (!has(live, step.uses[0]) && retarget(steps, index, step.uses[0], step.defs[0])))
    )
      continue;
    live = liveBefore(step, live);
    kept.push(step);
  }
  block.steps = kept.reverse();
}

/** The most steps that an arm can have and be hoisted. */
const HOISTED = 4;

/**
 * Moves a short arm of a branch above it, if the other arm does not mind. That saves the arm's jump: on a loop's back
 * edge it is run on every turn, and in a choice between two values it costs as much as the step that is wasted.
 */
function hoistArm(code: Code, block: CodeBlock, index: number, liveIn: number[], usable: RegisterSet): boolean {
  const [arm, other, odds] = [block.successors[index], block.successors[1 - index], block.odds[index]];
  if (arm.predecessors.length > 1 || endOf(arm).op !== 'jump' || arm.steps.length === 1) return false;
  const moves = arm.steps.slice(0, -1);
  const isChoice = moves.length === 1 && odds >= 0.5 && other.successors[0] === arm.successors[0];
  if (odds < (code.goal === 'size' ? 0.3 : 0.75) && !isChoice) return false;
  const canHoist = (step: Step): boolean =>
    (effectOf(step) === 'none' || (!step.uses.length && isRemovable(step))) && !(writtenBy(step) & liveIn[other.index]);
  if (moves.length > HOISTED || !moves.every(canHoist)) return false;
  const branch = endOf(block);
  const written = moves.reduce((set, step) => set | writtenBy(step), 0);
  if (has(written, branch.uses[0])) {
    // The condition has to be computed in some other register.
    const spare = lowest(usable & ~(written | liveIn[other.index] | liveIn[arm.index]));
    if (spare === NO_REGISTER || has(liveIn[arm.index], branch.uses[0])) return false;
    if (!retarget(block.steps, block.steps.length - 1, branch.uses[0], spare)) return false;
    branch.uses = [spare];
  }
  block.steps.splice(-1, 0, ...moves);
  arm.steps = [endOf(arm)];
  return true;
}

export function improveLocally(code: Code): void {
  reuseContents(code);
  const liveIn = findLiveRegisters(code);
  for (const block of code.blocks) removeUnused(block, liveOut(block, liveIn));
  const usable = liveIn.reduce((set, live) => set | live, CALLER_SAVED);
  for (const block of code.blocks)
    if (endOf(block).op === 'branch' && !hoistArm(code, block, 1, liveIn, usable))
      hoistArm(code, block, 0, liveIn, usable);
}
