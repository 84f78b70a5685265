// The instructions that other threads can observe, which execute in the order of simulated time, apart from those in
// `resource-calls.ts`. Divisions are among them because a tile has one divider.

import { CP, DP, LR, SP } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { otherThread, ownSynchroniser } from '../machine/instructions';
import type { Thread } from '../machine/thread';
import { divisionTrap, Trap } from '../machine/trap';
import { longQuotient } from './arithmetic';
import type { Core } from './core';
import type { Execute } from './operation';

const coreOf = (thread: Thread): Core => thread.runner as Core;

function parkedCore(core: Core, id: number): Core {
  const thread = otherThread(core.thread, id);
  if (!thread.parked) throw thread.illegal('can be set up only while it is new or paused in ssync');
  return coreOf(thread);
}

const initialise =
  (register: number): Execute =>
  (r, { a, b }, core) =>
    (parkedCore(core, r[a]).registers[register] = r[b]);

function useDivider({ thread }: Core): void {
  thread.slot = thread.tile.divide(thread.slot - 1);
}

const division =
  (signed: boolean, compute: (x: number, y: number) => number): Execute =>
  (r, { a, b, c }, core) => {
    if (r[c] === 0 || (signed && r[c] === -1 && r[b] === -0x80000000)) throw divisionTrap(r[c]);
    r[a] = compute(r[b], r[c]);
    useDivider(core);
  };

function kernelCall(value: number): never {
  throw new Trap('KCALL', value, `kernel call ${value}, which nothing handles`);
}

const debugInstruction: Execute = () => {
  throw new Trap('ILLEGAL_INSTRUCTION', 0, 'a debug instruction, which is not simulated');
};

export const orderedInstructions: Partial<Record<Opcode, Execute>> = {
  TINITPC: (r, { a, b }, core) => parkedCore(core, r[a]).startAt(r[b]),
  TINITSP(r, { a, b }, core) {
    const other = parkedCore(core, r[a]);
    other.registers[SP] = other.stackTop = r[b];
  },
  TINITDP: initialise(DP),
  TINITCP: initialise(CP),
  TINITLR: initialise(LR),
  TSETR: (r, { a, b, c }, { thread }) => (coreOf(otherThread(thread, r[a])).registers[b] = r[c]),
  TSETMR: (r, { a, b }, { thread }) => (coreOf(ownSynchroniser(thread).owner as Thread).registers[a] = r[b]),

  DIVS: division(true, (x, y) => (x / y) | 0),
  DIVU: division(false, (x, y) => ((x >>> 0) / (y >>> 0)) | 0),
  REMS: division(true, (x, y) => (x % y) | 0),
  REMU: division(false, (x, y) => ((x >>> 0) % (y >>> 0)) | 0),
  LDIVU(r, { operands: [quotient, remainder, high, low, divisor] }, core) {
    if (r[high] >>> 0 >= r[divisor] >>> 0) throw divisionTrap(r[divisor]);
    const whole = longQuotient(r[high], r[low], r[divisor]);
    const rest = r[low] - Math.imul(whole, r[divisor]);
    r[quotient] = whole;
    r[remainder] = rest;
    useDivider(core);
  },

  KCALL: (r, { a }) => kernelCall(r[a]),
  KCALLI: (_, { a }) => kernelCall(a),
  KRET: (_, op, core) => core.returnFromKernel(op),
  DCALL: debugInstruction,
  DRET: debugInstruction,
  DENTSP: debugInstruction,
  DRESTSP: debugInstruction,
  DGETREG: debugInstruction,
};
