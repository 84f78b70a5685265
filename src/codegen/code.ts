// A function as XS1 instructions in basic blocks: the form that every part of the code generator works on.
//
// Selection leaves it in SSA form over virtual registers, numbered from 0. Allocation rewrites the same operands to
// real registers and removes the phis. Places in the frame stay symbolic until the frame is laid out.

import type { Expression } from '../asm/statement';
import type { AnyNode, IrFunction, Select } from '../ir/ir';
import type { Opcode } from '../isa/table';
import type { Span } from '../source/span';
import type { Goal } from './options';
import type { RegisterSet } from './registers';

/**
 * `entry` defines the parameters. `parCall` calls the last branch of a `par`, below the stacks of the others.
 * The rest stand for the IR instruction of the same name.
 */
type Pseudo = 'entry' | 'call' | 'parCall' | 'asm' | 'mark';

/**
 * As in the IR, and: `table` goes to the successor that its operand numbers, `tailCall` leaves for another function,
 * `stop` is never reached, and the conditional waits go on to successor 1 if they do not wait.
 */
type Ending =
  | 'jump'
  | 'branch'
  | 'switch'
  | 'table'
  | 'return'
  | 'tailCall'
  | 'stop'
  | 'wait'
  | 'waitIf'
  | 'waitUnless'
  | 'poll'
  | 'dispatch';

export type Operation = Opcode | Pseudo | Ending;

/** Words of the frame. Areas of one kind whose lifetimes do not overlap may share memory. */
export interface Area {
  readonly kind: 'slot' | 'spill' | 'incoming';
  readonly words: number;
  /** Further words, whose number the linker supplies. */
  readonly linkWords?: Expression | undefined;
  lifetime: { readonly from: number; readonly to: number } | undefined;
}

export type Immediate =
  | Expression
  /** A word of an area, relative to `sp`. */
  | { readonly kind: 'frame'; readonly area: Area; readonly word: number }
  /** The word of the constant pool that holds this value. */
  | { readonly kind: 'pool'; readonly value: Expression }
  /** The code that a case of a select starts at. */
  | { readonly kind: 'vector'; readonly select: Select; readonly index: number };

/** What an instruction asks of the allocator beyond a register for each operand. The lists go by operand. */
export interface Constraints {
  /** Overwritten while the operands are in use. This includes every fixed register. */
  readonly clobbers: RegisterSet;
  readonly fixedUses: readonly number[];
  readonly fixedDefs: readonly number[];
  /** For each result, the use whose register it overwrites, or -1. */
  readonly ties: readonly number[];
  /** Bit i: result i is written before all the uses have been read. */
  readonly early: number;
}

export interface Step {
  op: Operation;
  /** In written order. A register that is both read and written comes first in each list. No step shares them. */
  defs: number[];
  uses: number[];
  immediate: Immediate | undefined;
  span: Span | undefined;
  /** Set on the one step that carries out a check, call, `asm`, mark, switch, volatile access or machine operation. */
  node: AnyNode | undefined;
  constraints: Constraints | undefined;
  /** From liveness. Bit i: this is the last use of `uses[i]`. Bit 16 + i: nothing uses `defs[i]`. */
  dying: number;
}

/** One instruction that makes a value from nothing, wherever it is needed. Such a value is never spilled. */
export interface Recipe {
  readonly op: Opcode;
  readonly immediate: Immediate;
}

interface CodePhi {
  readonly def: number;
  /** By predecessor; `UNDEFINED` where any value will do. */
  readonly args: number[];
}

export const UNDEFINED = -1;

/** The blocks of a loop are consecutive until layout: these are the indices of the first, its header, and the last. */
export interface CodeLoop {
  readonly first: number;
  last: number;
  readonly parent: CodeLoop | undefined;
}

export interface CodeBlock {
  /** Its place in `blocks`, whenever a pass begins. */
  index: number;
  phis: CodePhi[];
  /** The last is an `Ending`, and no other is. */
  steps: Step[];
  successors: CodeBlock[];
  /** The likelihood of each successor. */
  odds: number[];
  predecessors: CodeBlock[];
  /** Estimated runs for each call of the function. */
  frequency: number;
  /** The innermost. */
  loop: CodeLoop | undefined;
  isHeader: boolean;
  /** Whether it starts at a word boundary. */
  aligned: boolean;
}

/** Where a thread of a `par` begins. */
interface ThreadStart {
  readonly label: string;
  readonly callee: string;
  /** From the parent's `sp` down to its own. */
  readonly skippedWords: Expression;
  readonly span: Span | undefined;
}

export interface Code {
  readonly fn: IrFunction;
  readonly goal: Goal;
  blocks: CodeBlock[];
  /** By virtual register, so that its length is their number. */
  readonly recipes: (Recipe | undefined)[];
  /** For a value with a recipe, the block from which it is worth keeping in a register. */
  readonly anchors: (CodeBlock | undefined)[];
  /** The caller's words: word 0 is the first argument on the stack. */
  readonly incoming: Area;
  /** The words that calls need at the bottom of the frame, the callee's link included; 0 if there are no calls. */
  outgoingWords: number;
  /** Library functions that the code calls although the IR does not name them. */
  readonly helpers: Set<string>;
  /** The linker's sets that the sizes of its variables depend on. */
  readonly linkSets: Set<string>;
  readonly threadStarts: ThreadStart[];
}

export function createStep(op: Operation, defs: number[], uses: number[], immediate?: Immediate, span?: Span): Step {
  return { op, defs, uses, immediate, span, node: undefined, constraints: undefined, dying: 0 };
}

export const moveStep = (to: number, from: number): Step => createStep('ADDI', [to], [from], 0);

export const inFrame = (area: Area, word = 0): Immediate => ({ kind: 'frame', area, word });

export function constrain(constraints: Partial<Constraints>): Constraints {
  const { clobbers = 0, fixedUses = [], fixedDefs = [], ties = [], early = 0 } = constraints;
  return { clobbers, fixedUses, fixedDefs, ties, early };
}

export function createBlock(index: number, frequency: number, loop: CodeLoop | undefined): CodeBlock {
  return {
    index,
    phis: [],
    steps: [],
    successors: [],
    odds: [],
    predecessors: [],
    frequency,
    loop,
    isHeader: false,
    aligned: false,
  };
}

export const endOf = ({ steps }: CodeBlock): Step => steps[steps.length - 1];

/** What one instruction in a block costs. When size is the goal, being in a loop only breaks ties. */
export function costIn({ goal }: Code, block: CodeBlock): number {
  return goal === 'size' ? (block.loop ? 1.125 : 1) : block.frequency;
}

/** Puts a new block on the edge to successor `index`. It has yet to be linked in. */
export function insertOnEdge(from: CodeBlock, index: number, steps: Step[]): CodeBlock {
  const to = from.successors[index];
  const isForward = to.index > from.index;
  const loop = isForward && to.isHeader ? to.loop!.parent : to.loop;
  const block = createBlock(isForward ? to.index - 1 : from.index, from.frequency * from.odds[index], loop);
  block.steps = [...steps, createStep('jump', [], [])];
  block.successors = [to];
  block.odds = [1];
  from.successors[index] = block;
  return block;
}

/** Drops the unreachable blocks, puts new ones after the block whose index they bear, and recomputes the links. */
export function relink(code: Code): void {
  const { blocks } = code;
  const reached = [blocks[0]];
  for (let index = 0; index < blocks.length; index++) blocks[index].predecessors = [];
  let added: CodeBlock[] | undefined;
  for (let next = 0; next < reached.length; next++) {
    const { successors } = reached[next];
    for (let index = 0; index < successors.length; index++) {
      const successor = successors[index];
      if (successor.predecessors.push(reached[next]) > 1) continue;
      reached.push(successor);
      if (blocks[successor.index] !== successor) (added ??= []).push(successor);
    }
  }
  code.blocks = blocks.filter(({ predecessors }, index) => index === 0 || predecessors.length > 0);
  if (added) code.blocks = code.blocks.concat(added).sort((a, b) => a.index - b.index);
  code.blocks.forEach((block, index) => (block.index = index));
}
