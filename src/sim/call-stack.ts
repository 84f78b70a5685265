// Recovers a thread's call stack from its code alone, so that C and assembly need no frame tables. Following a
// function from its entry to the thread's place in it shows how far it has moved sp and where it has put lr.

import { decodeAt } from '../isa/decode';
import { flowOf } from '../isa/flow';
import { type Instruction, relativeTarget } from '../isa/forms';
import { LR, SP } from '../isa/registers';
import type { Memory } from '../machine/memory';
import type { Frame } from '../machine/thread';
import { hex } from '../machine/trap';
import { ramBase } from '../platform/resources';
import type { Core } from './core';

export interface StackState {
  readonly pc: number;
  readonly sp: number;
  readonly lr: number;
}

interface Shape {
  /** The words by which sp lies below its value on entry. */
  readonly depth: number;
  /** How many words below that value lr has been saved. */
  readonly savedLink: number | undefined;
}

const isMain = (name: string): boolean => /^main(\.tile\.\d+)?$/.test(name);

/** The shape after an instruction, or undefined if it loses track of sp. */
function shapeAfter(shape: Shape, { form, operands: [a, b] }: Instruction): Shape | undefined {
  const { depth, savedLink } = shape;
  if (form.name === 'ENTSP' && a > 0) return { depth: depth + a, savedLink: savedLink ?? depth };
  if (form.name === 'EXTSP') return { depth: depth + a, savedLink };
  if (form.name === 'LDAWSP' && a === SP) return { depth: depth - b, savedLink };
  if (form.name === 'STWSP' && a === LR) return { depth, savedLink: savedLink ?? depth - b };
  return form.name === 'SETSP' || form.name === 'KENTSP' ? undefined : shape;
}

/** Event vectors are found from the `ldap` that names them, and the arms of a `bru` from the jumps after it. */
function successors(memory: Memory, instruction: Instruction, address: number): number[] {
  const next = address + instruction.form.size;
  const target = relativeTarget(instruction, address) ?? next;
  switch (flowOf(instruction.form.name)) {
    case 'jump':
      return [target];
    case 'call':
      return [next];
    case 'table': {
      const arms = [next];
      for (let arm = decodeAt(memory.bytes, next - ramBase); arm && flowOf(arm.form.name) === 'jump';) {
        arms.push(arms[arms.length - 1] + arm.form.size);
        arm = decodeAt(memory.bytes, arms[arms.length - 1] - ramBase);
      }
      return arms.length > 1 ? arms.slice(0, -1) : arms;
    }
    case 'return':
    case 'indirect-jump':
    case 'wait':
    case 'stop':
      return [];
    default:
      return [next, target];
  }
}

function shapeAt(memory: Memory, entry: number, isInside: (address: number) => boolean, pc: number): Shape | undefined {
  const shapes = new Map<number, Shape>([[entry, { depth: 0, savedLink: undefined }]]);
  for (const [address, shape] of shapes) {
    if (address === pc) return shape;
    const instruction = decodeAt(memory.bytes, address - ramBase);
    const after = instruction && shapeAfter(shape, instruction);
    if (!after) continue;
    for (const next of successors(memory, instruction, address)) {
      if (!shapes.has(next) && isInside(next)) shapes.set(next, after);
    }
  }
  return undefined;
}

/** The address of the call that returns to `address`, if there is one. A long call ends in a short one's halfword. */
function callBefore(memory: Memory, address: number): number | undefined {
  return [address - 4, address - 2].find((start) => {
    const form = decodeAt(memory.bytes, start - ramBase)?.form;
    return form && start + form.size === address && flowOf(form.name).endsWith('call');
  });
}

export function walkStack({ code: { image }, memory, stackTop }: Core, start: StackState): Frame[] {
  const frames: Frame[] = [];
  const shapes = new Map<number, Shape | undefined>();
  let { pc, sp } = start;
  for (let lr: number | undefined = start.lr; ; lr = undefined) {
    const symbol = image?.functionAt(pc);
    frames.push({ functionName: symbol?.name ?? hex(pc), place: image?.placeAt(pc) });
    if (!symbol || isMain(symbol.name)) return frames;
    if (!shapes.has(pc))
      shapes.set(
        pc,
        shapeAt(memory, symbol.value, (at) => image?.functionAt(at) === symbol, pc),
      );
    const shape = shapes.get(pc);
    if (!shape || (lr === undefined && shape.depth <= 0)) return frames;
    sp += 4 * shape.depth;
    const saved = shape.savedLink === undefined ? undefined : sp - 4 * shape.savedLink;
    const link = saved !== undefined && saved % 4 === 0 && memory.holds(saved, 4) ? memory.loadWord(saved) : lr;
    const call = link === undefined || sp >= stackTop ? undefined : callBefore(memory, link);
    if (call === undefined) return frames;
    pc = call;
  }
}
