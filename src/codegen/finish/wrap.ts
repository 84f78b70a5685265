// Decides where the frame is made. A path that needs none, such as an early return, goes without ("shrink-wrapping"),
// and a call that ends such a path becomes a branch.

import { type Code, type CodeBlock, createBlock, createStep, endOf, relink, type Step } from '../code';
import { ARGUMENT_REGISTERS, CALLEE_SAVED, setOf } from '../registers';
import { writtenBy } from '../steps';
import { appendCopy, canCopy } from './duplicate';
import type { Frame } from './frame';

/** The most copies of the prologue, and the most steps in a returning block that is copied for frameless paths. */
const PROLOGUES = 2;
const SHORT_RETURN = 4;

const stackOperations = new Set<Step['op']>(['LDWSP', 'STWSP', 'LDAWSP', 'call', 'parCall', 'asm']);

const needsFrame = (step: Step): boolean =>
  stackOperations.has(step.op) || ((writtenBy(step) | setOf(step.uses)) & CALLEE_SAVED) !== 0;

/** Says whether a function may be left by a branch to another. */
type MayBranchTo = (callee: string) => boolean;

function tailCallOf(block: CodeBlock, mayBranchTo: MayBranchTo): Step | undefined {
  const [next] = block.successors;
  const exit = endOf(block).op === 'jump' ? next.steps[0] : endOf(block);
  const step = block.steps.at(-2);
  if (exit.op !== 'return' || step?.op !== 'call' || step.node?.op !== 'call') return undefined;
  const { args, data } = step.node;
  const isPlain =
    Math.max(args.length, data.results) <= ARGUMENT_REGISTERS.length && !data.label && !data.reaches?.length;
  return isPlain && mayBranchTo(data.callee) ? step : undefined;
}

/** The blocks that need the frame, and all that can follow them. */
function framedBlocks({ blocks }: Code, mayBranchTo: MayBranchTo): Set<CodeBlock> {
  const framed = new Set<CodeBlock>();
  for (const block of blocks) {
    const tailCall = tailCallOf(block, mayBranchTo);
    if (block.steps.some((step) => step !== tailCall && needsFrame(step))) framed.add(block);
  }
  for (const block of framed) for (const successor of block.successors) framed.add(successor);
  return framed;
}

const isShortReturn = (block: CodeBlock): boolean =>
  endOf(block).op === 'return' && block.steps.length <= SHORT_RETURN && canCopy(block) && !block.steps.some(needsFrame);

/** Gives the blocks that run without a frame, which are all that do if they include every block. */
export function findFramelessPaths(code: Code, mayBranchTo: MayBranchTo): Set<CodeBlock> {
  const framed = framedBlocks(code, mayBranchTo);
  if (code.fn.variadic || framed.has(code.blocks[0])) return new Set();
  const frameless = new Set(code.blocks.filter((block) => !framed.has(block)));
  const entered = new Set([...frameless].flatMap(({ successors }) => successors).filter((block) => framed.has(block)));
  const [exits, starts] = [[...entered].filter(isShortReturn), [...entered].filter((block) => !isShortReturn(block))];
  const gains = exits.length > 0 || [...frameless].some((block) => endOf(block).op === 'return');
  const costs =
    starts.length > (code.goal === 'size' ? 0 : PROLOGUES) || starts.some((block) => endOf(block).op === 'dispatch');
  if (!gains || costs) return new Set();

  for (const exit of exits) {
    const copy = divert(exit, frameless);
    appendCopy(copy, exit);
    frameless.add(copy);
  }
  for (const block of frameless) {
    const call = tailCallOf(block, mayBranchTo);
    if (!call) continue;
    block.steps.splice(-2, 2, { ...call, op: 'tailCall' });
    block.successors = [];
    block.odds = [];
  }
  relink(code);
  if (!framed.size) code.outgoingWords = 0;
  return frameless;
}

/** A new block that the frameless predecessors of `target` go through. */
function divert(target: CodeBlock, frameless: ReadonlySet<CodeBlock>): CodeBlock {
  const sources = target.predecessors.filter((block) => frameless.has(block));
  const last = sources.reduce((latest, block) => (block.index > latest.index ? block : latest));
  const block = createBlock(last.index, Math.min(last.frequency, target.frequency), last.loop);
  block.steps = [createStep('jump', [], [])];
  block.successors = [target];
  block.odds = [1];
  for (const source of sources) source.successors = source.successors.map((next) => (next === target ? block : next));
  return block;
}

export function insertFrame(code: Code, frame: Frame, frameless: ReadonlySet<CodeBlock>): void {
  for (const block of code.blocks) {
    const exit = endOf(block);
    if (exit.op === 'return' && frameless.has(block)) exit.immediate = 0;
    else if (exit.op === 'return') block.steps.splice(-1, 1, ...frame.epilogue(exit));
    if (frameless.has(block)) continue;
    if (block.index === 0) block.steps = [...frame.prologue(), ...block.steps];
    else if (block.predecessors.some((from) => frameless.has(from)))
      divert(block, frameless).steps.unshift(...frame.prologue());
  }
  if (frameless.size) relink(code);
}
