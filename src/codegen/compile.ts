// The code generator's passes over one function, in order.

import type { Expression } from '../asm/statement';
import type { IrFunction } from '../ir/ir';
import { allocateRegisters } from './allocate/allocate';
import type { Code } from './code';
import { duplicateTails } from './finish/duplicate';
import { insertFrame, layOutFrame, writtenBy } from './finish/frame';
import { simplifyJumps } from './finish/jumps';
import { layOutBlocks } from './finish/layout';
import { type CodeOptions, goalOf } from './options';
import { CALLER_SAVED, type RegisterSet } from './registers';
import { selectInstructions } from './select/select';
import type { Surroundings } from './select/selector';
import { expandSwitches } from './switches';

export interface Compiled {
  readonly code: Code;
  readonly frameWords: Expression;
  /** The caller-saved registers that a call of it may change. */
  readonly clobbers: RegisterSet;
}

export function compileFunction(fn: IrFunction, options: CodeOptions, surroundings: Surroundings): Compiled {
  const code = selectInstructions(fn, goalOf(options), surroundings);
  allocateRegisters(code);
  code.blocks[0].steps = code.blocks[0].steps.filter(({ op }) => op !== 'entry');
  expandSwitches(code);
  simplifyJumps(code);
  const frame = layOutFrame(code);
  insertFrame(code, frame);
  layOutBlocks(code);
  duplicateTails(code);
  return { code, frameWords: frame.words, clobbers: clobbersOf(code) };
}

/** `asm` may change more than it admits, and a select function may go to the runtime. */
function clobbersOf({ blocks, fn }: Code): RegisterSet {
  let clobbers = fn.selectDescriptor ? CALLER_SAVED : 0;
  for (const { steps } of blocks)
    for (const step of steps) clobbers |= step.op === 'asm' ? CALLER_SAVED : writtenBy(step);
  return clobbers & CALLER_SAVED;
}
