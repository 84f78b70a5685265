// The code generator's passes over one function, in order.

import type { Expression } from '../asm/statement';
import type { IrFunction } from '../ir/ir';
import { allocateRegisters } from './allocate/allocate';
import { type Code, type CodeBlock, relink } from './code';
import { duplicateTails, foldWaits } from './finish/duplicate';
import { layOutFrame } from './finish/frame';
import { simplifyJumps } from './finish/jumps';
import { layOutBlocks } from './finish/layout';
import { mergeReturns, mergeTails } from './finish/merge';
import { improveLocally } from './finish/peephole';
import { schedule } from './finish/schedule';
import { findFramelessPaths, insertFrame } from './finish/wrap';
import { type CodeOptions, goalOf } from './options';
import { CALLER_SAVED, type RegisterSet } from './registers';
import { delayIncrements } from './select/increments';
import { selectInstructions } from './select/select';
import type { Surroundings } from './select/selector';
import { writtenBy } from './steps';
import { expandSwitches } from './switches';

export interface Compiled {
  readonly code: Code;
  readonly frameWords: Expression;
  /** The caller-saved registers that a call of it may change. */
  readonly clobbers: RegisterSet;
}

export function compileFunction(fn: IrFunction, options: CodeOptions, surroundings: Surroundings): Compiled {
  const code = selectInstructions(fn, goalOf(options), surroundings);
  const optimises = code.goal !== 'quick';
  if (optimises) delayIncrements(code);

  allocateRegisters(code);
  code.blocks[0].steps = code.blocks[0].steps.filter(({ op }) => op !== 'entry');
  expandSwitches(code);
  relink(code);
  if (optimises) improveLocally(code);
  if (code.goal !== 'speed') mergeReturns(code);
  simplifyJumps(code);
  if (code.goal === 'size') {
    mergeTails(code);
    simplifyJumps(code);
  }

  // A branch to another function takes this one out of the call stack that a trap shows.
  const mayBranchTo = (callee: string): boolean => !options.debug && surroundings.clobbers.has(callee);
  const frameless = optimises ? findFramelessPaths(code, mayBranchTo) : new Set<CodeBlock>();
  const frame = layOutFrame(code);
  insertFrame(code, frame, frameless);
  if (frameless.size) simplifyJumps(code);

  if (optimises) foldWaits(code);
  layOutBlocks(code);
  duplicateTails(code);
  if (code.goal === 'speed') schedule(code);
  return { code, frameWords: frame.words, clobbers: clobbersOf(code) };
}

/** `asm` may change more than it admits, and a select function may go to the runtime. */
function clobbersOf({ blocks, fn }: Code): RegisterSet {
  let clobbers = fn.selectDescriptor ? CALLER_SAVED : 0;
  for (const { steps } of blocks)
    for (const step of steps) clobbers |= step.op === 'asm' ? CALLER_SAVED : writtenBy(step);
  return clobbers & CALLER_SAVED;
}
