// The instructions that other threads can observe, which execute in the order of simulated time. Most belong to the
// machine, and need only their operands fetched; divisions are here because a tile has one divider.

import { CP, DP, LR, R11, SP } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { EMPTY_BUFFER } from '../isa/timing';
import { otherThread, ownSynchroniser, type Perform, resourceInstructions as perform } from '../machine/instructions';
import type { Thread } from '../machine/thread';
import { divisionTrap, Trap } from '../machine/trap';
import { longQuotient } from './arithmetic';
import type { Core } from './core';
import type { Execute, Operation } from './operation';

function effect(core: Core, operation: Operation, result: number | undefined): void {
  if (result === undefined) core.retry(operation);
}

function assign(core: Core, operation: Operation, register: number, result: number | undefined): void {
  if (result === undefined) core.retry(operation);
  else core.registers[register] = result;
}

/** `name res[a]` or `name res[a], b`. */
const command =
  (instruction: Perform): Execute =>
  (r, op, core) =>
    effect(core, op, instruction(core.thread, r[op.a], r[op.b], op.c));

/** `name a, res[b]`. */
const query =
  (instruction: Perform): Execute =>
  (r, op, core) =>
    assign(core, op, op.a, instruction(core.thread, r[op.b], r[op.a], 0));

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

// The busiest instructions are written out rather than made by `command` and `query`, so that each call site has one
// callee and the host can inline it.
export const orderedInstructions: Partial<Record<Opcode, Execute>> = {
  IN: (r, op, core) => assign(core, op, op.a, perform.in(core.thread, r[op.b])),
  OUT: (r, op, core) => effect(core, op, perform.out(core.thread, r[op.a], r[op.b])),
  OUTCTI: (r, op, core) => effect(core, op, perform.outct(core.thread, r[op.a], op.b)),
  CHKCTI: (r, op, core) => effect(core, op, perform.chkct(core.thread, r[op.a], op.b)),
  SETCI: (r, op, core) => effect(core, op, perform.setc(core.thread, r[op.a], op.b)),

  GETR: (r, { a, b }, { thread }) => (r[a] = perform.getr(thread, b)),
  FREER: command(perform.freer),
  SETC: command(perform.setc),
  SETD: command(perform.setd),
  GETD: query(perform.getd),
  INT: query(perform.int),
  OUTT: command(perform.outt),
  INCT: query(perform.inct),
  OUTCT: command(perform.outct),
  CHKCT: command(perform.chkct),
  TESTCT: query(perform.testct),
  TESTWCT: query(perform.testwct),
  TESTLCL: query(perform.testlcl),
  SETN: command(perform.setn),
  GETN: query(perform.getn),

  INSHR: query(perform.inshr),
  OUTSHR: (r, op, core) => assign(core, op, op.b, perform.outshr(core.thread, r[op.a], r[op.b])),
  INPW: (r, op, core) => assign(core, op, op.a, perform.inpw(core.thread, r[op.b], op.c)),
  OUTPW: command(perform.outpw),
  SETPSC: command(perform.setpsc),
  ENDIN: query(perform.endin),
  PEEK: query(perform.peek),
  SETPT: command(perform.setpt),
  CLRPT: command(perform.clrpt),
  GETTS: query(perform.getts),
  SYNCR: command(perform.syncr),
  SETCLK: command(perform.setclk),
  SETRDY: command(perform.setrdy),
  SETTW: command(perform.settw),

  SETV: (r, { a }, { thread }) => perform.setv(thread, r[a], r[R11]),
  SETEV: (r, { a }, { thread }) => perform.setev(thread, r[a], r[R11]),
  EEU: command(perform.eeu),
  EDU: command(perform.edu),
  EET: (r, { a, b }, { thread }) => perform.eet(thread, r[b], r[a]),
  EEF: (r, { a, b }, { thread }) => perform.eef(thread, r[b], r[a]),
  CLRE: command(perform.clre),
  WAITEU: command(perform.waiteu),
  WAITET: command(perform.waitet),
  WAITEF: command(perform.waitef),
  SETSR: (_, { a }, { thread }) => perform.setsr(thread, a),
  CLRSR: (_, { a }, { thread }) => perform.clrsr(thread, a),
  GETSR: (r, { a }, { thread }) => (r[R11] = perform.getsr(thread, a)),
  GETPS: query(perform.getps),
  SETPS: command(perform.setps),

  GETST: query(perform.getst),
  MSYNC: command(perform.msync),
  MJOIN: command(perform.mjoin),
  SSYNC: command(perform.ssync),
  TSTART: command(perform.start),
  FREET: command(perform.freet),
  TINITPC(r, { a, b }, core) {
    const other = parkedCore(core, r[a]);
    other.pc = r[b];
    other.fetchState = EMPTY_BUFFER;
  },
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
