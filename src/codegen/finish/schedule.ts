// Orders instructions and aligns branch targets so that the thread seldom stalls to fetch code (see `isa/timing.ts`).
//
// A short instruction that leaves memory alone fetches more than it uses; a load or store fetches nothing. So the policy
// is to fill the buffer, and to spend it on a memory access whenever a further fetch would be wasted.

import { formFor, forms, type Instruction } from '../../isa/forms';
import type { Opcode } from '../../isa/table';
import { accessesMemory, bufferedAfter, fetchNoOps } from '../../isa/timing';
import { type Code, type CodeBlock, endOf, type Step } from '../code';
import { setOf } from '../registers';
import { type Effect, effectOf, sameImmediate, writtenBy } from '../steps';

/** How many steps ahead one may be taken from. */
const WINDOW = 10;
/** The halfwords at hand after a branch to a word boundary, and to the middle of a word. */
const ALIGNED = 2;
const UNALIGNED = 1;
const FULL = 4;

interface Item {
  readonly step: Step;
  readonly instruction: Instruction | undefined;
  readonly effect: Effect;
  readonly reads: number;
  readonly writes: number;
  readonly usesMemory: boolean;
}

/** What the linker will probably make of a step. It puts single words where short offsets reach them. */
function instructionFor({ op, immediate }: Step): Instruction | undefined {
  if (op === 'mark' || op === 'stop' || op === 'dispatch') return undefined;
  const name = op === 'return' ? 'RETSP' : op in forms ? (op as Opcode) : 'BRFU';
  const isFar = name === 'LDAWDP' || (typeof immediate === 'object' && immediate.kind === 'binary');
  const form = typeof immediate === 'number' ? formFor(name, immediate) : isFar ? forms[name].long : undefined;
  return { form: form ?? forms[name], operands: [typeof immediate === 'number' ? immediate : 1] };
}

function itemOf(step: Step): Item {
  const instruction = instructionFor(step);
  const usesMemory = !!instruction && accessesMemory(instruction);
  return { step, instruction, effect: effectOf(step), reads: setOf(step.uses), writes: writtenBy(step), usesMemory };
}

const pointerOf = ({ op }: Step): string | undefined =>
  op === 'LDWSP' || op === 'STWSP' ? 'sp' : op === 'LDWDP' || op === 'STWDP' ? 'dp' : op === 'LDWCP' ? 'cp' : undefined;

function mayAlias(a: Step, b: Step): boolean {
  const [first, second] = [pointerOf(a), pointerOf(b)];
  if (first && second) return first === second && (sameImmediate(a, b) || typeof a.immediate !== typeof b.immediate);
  return first !== 'cp' && second !== 'cp';
}

function mustPrecede(a: Item, b: Item): boolean {
  if (a.writes & (b.reads | b.writes) || a.reads & b.writes || a.effect === 'barrier' || b.effect === 'barrier')
    return true;
  if (a.effect === 'none' || b.effect === 'none' || (a.effect === 'load' && b.effect === 'load')) return false;
  return a.effect === 'trap' || b.effect === 'trap' || mayAlias(a.step, b.step);
}

/** The buffer always ends at a word boundary, so the number of halfwords in it also tells the alignment. */
const addressOf = (buffered: number): number => 2 * (buffered & 1);

function after({ step, instruction }: Item, buffered: number): number {
  if (step.op === 'call' || step.op === 'parCall') return ((buffered & 1) ^ 1) + ALIGNED * (buffered & 1);
  return instruction ? bufferedAfter(buffered, addressOf(buffered), instruction) : buffered;
}

interface Plan {
  readonly items: Item[];
  readonly stalls: number;
  readonly left: number;
}

function planOf(items: Item[], start: number): Plan {
  let [stalls, left] = [0, start];
  for (const item of items) {
    if (item.instruction) stalls += fetchNoOps(left, addressOf(left), item.instruction.form.size);
    left = after(item, left);
  }
  return { items, stalls, left };
}

/** Lower is better. */
function rank({ instruction, usesMemory }: Item, buffered: number): number {
  const isLong = instruction?.form.size === 4;
  if (buffered === FULL) return usesMemory ? +!isLong : 3 - +isLong;
  return 2 * +usesMemory + +isLong;
}

function reorder(items: Item[], start: number): Item[] {
  const order: Item[] = [];
  const window: Item[] = [];
  for (let next = 0, buffered = start; order.length < items.length;) {
    while (window.length < WINDOW && next < items.length) window.push(items[next++]);
    let best = 0;
    for (let index = 1; index < window.length && window[index - 1].effect !== 'barrier'; index++) {
      if (rank(window[index], buffered) >= rank(window[best], buffered)) continue;
      let blocker = 0;
      while (blocker < index && !mustPrecede(window[blocker], window[index])) blocker++;
      if (blocker === index) best = index;
    }
    buffered = after(window[best], buffered);
    order.push(window.splice(best, 1)[0]);
  }
  return order;
}

/** The source's order stands unless another is faster. */
function bestPlan(items: Item[], start: number): Plan {
  const plain = planOf(items, start);
  if (!plain.stalls && plain.left >= ALIGNED) return plain;
  const other = planOf(reorder(items, start), start);
  return cost(other) < cost(plain) ? other : plain;
}

/** Halfwords left over may save the next block a stall. */
const cost = ({ stalls, left }: Plan): number => stalls - Math.min(left, 3) / 8;

/** How often `block` is reached from the block before it without a branch. */
function fallsInto(previous: CodeBlock | undefined, block: CodeBlock): number {
  if (!previous || endOf(previous).op === 'table' || endOf(previous).op === 'dispatch') return 0;
  const index = previous.successors.indexOf(block);
  return index < 0 ? 0 : previous.frequency * previous.odds[index];
}

export function schedule({ blocks }: Code): void {
  let buffered = ALIGNED;
  let previous: CodeBlock | undefined;
  for (const block of blocks) {
    if (endOf(block).op === 'dispatch') continue;
    const falls = fallsInto(previous, block);
    const fallsOut = endOf(block).op === 'jump' && block.successors[0].index === block.index + 1;
    const items = (fallsOut ? block.steps.slice(0, -1) : block.steps).map(itemOf);
    const isBranchedTo = block.frequency > 2.5 * falls && block.index > 0;
    let plan = bestPlan(
      items,
      isBranchedTo ? ALIGNED : block.predecessors.length > 1 ? Math.min(buffered, ALIGNED - (buffered & 1)) : buffered,
    );
    if (isBranchedTo) {
      // Padding that is fallen through costs a cycle, so then it has to save one.
      const unaligned = bestPlan(items, UNALIGNED);
      block.aligned = !!block.loop && (!falls || cost(unaligned) > cost(plan));
      if (!block.aligned) plan = buffered & 1 || cost(unaligned) <= cost(plan) ? unaligned : plan;
    }
    plan.items.forEach(({ step }, index) => (block.steps[index] = step));
    [previous, buffered] = [block, plan.left];
  }
}
