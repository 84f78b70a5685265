// The instructions that touch only a thread's own registers and memory, and so may run ahead of time. `r` holds the
// registers, and `a`, `b` and `c` are the operands in written order. `translate/templates.ts` has the same as source.

import { CP, DP, LR, R11, SP } from '../isa/registers';
import type { Opcode } from '../isa/table';
import { Trap } from '../machine/trap';
import { bitReverse, byteReverse, crc, highWord } from './arithmetic';
import type { Core } from './core';
import type { Execute, Operation } from './operation';

const shiftLeft = (x: number, y: number): number => (y >>> 0 < 32 ? x << y : 0);
const shiftRight = (x: number, y: number): number => (y >>> 0 < 32 ? x >>> y : 0);
const shiftSigned = (x: number, y: number): number => x >> Math.min(y >>> 0, 31);
const mask = (bits: number): number => ~shiftLeft(-1, bits);
const signExtend = (x: number, bits: number): number => (bits > 0 && bits < 32 ? (x << -bits) >> -bits : x);
const zeroExtend = (x: number, bits: number): number => (bits === 0 ? x : x & mask(bits));
const indexed = (base: number, index: number, scale: number): number => (base + (index << scale)) | 0;

const loadFrom =
  (base: number): Execute =>
  (r, { a, b }, { memory }) =>
    (r[a] = memory.loadWord(indexed(r[base], b, 2)));
const storeTo =
  (base: number): Execute =>
  (r, { a, b }, { memory }) =>
    memory.storeWord(indexed(r[base], b, 2), r[a]);

type SavedRegister = 'spc' | 'ssr' | 'sed' | 'et';
const loadSaved =
  (register: SavedRegister, offset: number): Execute =>
  (r, _, core) =>
    (core[register] = core.memory.loadWord(indexed(r[SP], offset, 2)));
const storeSaved =
  (register: SavedRegister, offset: number): Execute =>
  (r, _, core) =>
    core.memory.storeWord(indexed(r[SP], offset, 2), core[register]);

function call(core: Core, operation: Operation, target: number): void {
  core.jump(operation, target);
  core.registers[LR] = operation.next;
}

function failedCheck(): never {
  throw new Trap('ECALL', 0, 'a run-time check failed');
}

const branchIfTrue: Execute = (r, op, core) => r[op.a] !== 0 && core.jump(op, op.target);
const branchIfFalse: Execute = (r, op, core) => r[op.a] === 0 && core.jump(op, op.target);
const branch: Execute = (_, op, core) => core.jump(op, op.target);
const branchAndLink: Execute = (_, op, core) => call(core, op, op.target);
const loadProgramAddress: Execute = (r, { target }) => (r[R11] = target);

export const privateInstructions: Partial<Record<Opcode, Execute>> = {
  ADD: (r, { a, b, c }) => (r[a] = r[b] + r[c]),
  ADDI: (r, { a, b, c }) => (r[a] = r[b] + c),
  SUB: (r, { a, b, c }) => (r[a] = r[b] - r[c]),
  SUBI: (r, { a, b, c }) => (r[a] = r[b] - c),
  NEG: (r, { a, b }) => (r[a] = 0 - r[b]),
  MUL: (r, { a, b, c }) => (r[a] = Math.imul(r[b], r[c])),
  EQ: (r, { a, b, c }) => (r[a] = +(r[b] === r[c])),
  EQI: (r, { a, b, c }) => (r[a] = +(r[b] === c)),
  LSS: (r, { a, b, c }) => (r[a] = +(r[b] < r[c])),
  LSU: (r, { a, b, c }) => (r[a] = +(r[b] >>> 0 < r[c] >>> 0)),
  AND: (r, { a, b, c }) => (r[a] = r[b] & r[c]),
  OR: (r, { a, b, c }) => (r[a] = r[b] | r[c]),
  XOR: (r, { a, b, c }) => (r[a] = r[b] ^ r[c]),
  NOT: (r, { a, b }) => (r[a] = ~r[b]),
  ANDNOT: (r, { a, b }) => (r[a] &= ~r[b]),
  SHL: (r, { a, b, c }) => (r[a] = shiftLeft(r[b], r[c])),
  SHLI: (r, { a, b, c }) => (r[a] = shiftLeft(r[b], c)),
  SHR: (r, { a, b, c }) => (r[a] = shiftRight(r[b], r[c])),
  SHRI: (r, { a, b, c }) => (r[a] = shiftRight(r[b], c)),
  ASHR: (r, { a, b, c }) => (r[a] = shiftSigned(r[b], r[c])),
  ASHRI: (r, { a, b, c }) => (r[a] = shiftSigned(r[b], c)),
  MKMSK: (r, { a, b }) => (r[a] = mask(r[b])),
  MKMSKI: (r, { a, b }) => (r[a] = mask(b)),
  SEXT: (r, { a, b }) => (r[a] = signExtend(r[a], r[b])),
  SEXTI: (r, { a, b }) => (r[a] = signExtend(r[a], b)),
  ZEXT: (r, { a, b }) => (r[a] = zeroExtend(r[a], r[b])),
  ZEXTI: (r, { a, b }) => (r[a] = zeroExtend(r[a], b)),
  BITREV: (r, { a, b }) => (r[a] = bitReverse(r[b])),
  BYTEREV: (r, { a, b }) => (r[a] = byteReverse(r[b])),
  CLZ: (r, { a, b }) => (r[a] = Math.clz32(r[b])),
  LDC: (r, { a, b }) => (r[a] = b),

  LADD(r, { operands: [carry, sum, x, y, v] }) {
    const total = (r[x] >>> 0) + (r[y] >>> 0) + (r[v] & 1);
    r[sum] = total;
    r[carry] = +(total > 0xffffffff);
  },
  LSUB(r, { operands: [borrow, difference, x, y, v] }) {
    const total = (r[x] >>> 0) - (r[y] >>> 0) - (r[v] & 1);
    r[difference] = total;
    r[borrow] = +(total < 0);
  },
  LMUL(r, { operands: [high, low, x, y, v, w] }) {
    const bottom = (Math.imul(r[x], r[y]) + r[v] + r[w]) | 0;
    r[high] = highWord((r[x] >>> 0) * (r[y] >>> 0) + (r[v] >>> 0) + (r[w] >>> 0), bottom);
    r[low] = bottom;
  },
  MACCU(r, { operands: [high, low, x, y] }) {
    const bottom = (Math.imul(r[x], r[y]) + r[low]) | 0;
    r[high] += highWord((r[x] >>> 0) * (r[y] >>> 0) + (r[low] >>> 0), bottom);
    r[low] = bottom;
  },
  MACCS(r, { operands: [high, low, x, y] }) {
    const bottom = (Math.imul(r[x], r[y]) + r[low]) | 0;
    r[high] += highWord(r[x] * r[y] + (r[low] >>> 0), bottom);
    r[low] = bottom;
  },
  CRC: (r, { a, b, c }) => (r[a] = crc(r[a], r[b], r[c], 32)),
  CRC8(r, { operands: [checksum, rest, x, polynomial] }) {
    const shifted = r[x] >>> 8;
    r[checksum] = crc(r[checksum], r[x], r[polynomial], 8);
    r[rest] = shifted;
  },

  LDW: (r, { a, b, c }, { memory }) => (r[a] = memory.loadWord(indexed(r[b], r[c], 2))),
  LDWI: (r, { a, b, c }, { memory }) => (r[a] = memory.loadWord(indexed(r[b], c, 2))),
  LD16S: (r, { a, b, c }, { memory }) => (r[a] = memory.loadHalfword(indexed(r[b], r[c], 1))),
  LD8U: (r, { a, b, c }, { memory }) => (r[a] = memory.loadByte(indexed(r[b], r[c], 0))),
  STW: (r, { a, b, c }, { memory }) => memory.storeWord(indexed(r[b], r[c], 2), r[a]),
  STWI: (r, { a, b, c }, { memory }) => memory.storeWord(indexed(r[b], c, 2), r[a]),
  ST16: (r, { a, b, c }, { memory }) => memory.storeHalfword(indexed(r[b], r[c], 1), r[a]),
  ST8: (r, { a, b, c }, { memory }) => memory.storeByte(indexed(r[b], r[c], 0), r[a]),
  LDWDP: loadFrom(DP),
  LDWSP: loadFrom(SP),
  LDWCP: loadFrom(CP),
  LDWCPL: (r, { a }, { memory }) => (r[R11] = memory.loadWord(indexed(r[CP], a, 2))),
  STWDP: storeTo(DP),
  STWSP: storeTo(SP),

  LDAWF: (r, { a, b, c }) => (r[a] = r[b] + (r[c] << 2)),
  LDAWB: (r, { a, b, c }) => (r[a] = r[b] - (r[c] << 2)),
  LDAWFI: (r, { a, b, c }) => (r[a] = r[b] + 4 * c),
  LDAWBI: (r, { a, b, c }) => (r[a] = r[b] - 4 * c),
  LDA16F: (r, { a, b, c }) => (r[a] = r[b] + (r[c] << 1)),
  LDA16B: (r, { a, b, c }) => (r[a] = r[b] - (r[c] << 1)),
  LDAWDP: (r, { a, b }) => (r[a] = r[DP] + 4 * b),
  LDAWSP: (r, { a, b }) => (r[a] = r[SP] + 4 * b),
  LDAWCP: (r, { a }) => (r[R11] = r[CP] + 4 * a),
  LDAPF: loadProgramAddress,
  LDAPB: loadProgramAddress,
  SETSP: (r, { a }) => (r[SP] = r[a]),
  SETDP: (r, { a }) => (r[DP] = r[a]),
  SETCP: (r, { a }) => (r[CP] = r[a]),
  EXTSP: (r, { a }) => (r[SP] -= 4 * a),
  EXTDP: (r, { a }) => (r[DP] -= 4 * a),

  BRFT: branchIfTrue,
  BRBT: branchIfTrue,
  BRFF: branchIfFalse,
  BRBF: branchIfFalse,
  BRFU: branch,
  BRBU: branch,
  BLRF: branchAndLink,
  BLRB: branchAndLink,
  BRU: (r, op, core) => core.jump(op, indexed(op.next, r[op.a], 1)),
  BAU: (r, op, core) => core.jump(op, r[op.a]),
  BLA: (r, op, core) => call(core, op, r[op.a]),
  BLACP: (r, op, core) => call(core, op, core.memory.loadWord(indexed(r[CP], op.a, 2))),
  BLAT: (r, op, core) => call(core, op, core.memory.loadWord(indexed(r[R11], op.a, 2))),
  ENTSP(r, { a }, { memory }) {
    if (a !== 0) memory.storeWord(r[SP], r[LR]);
    r[SP] -= 4 * a;
  },
  RETSP(r, op, core) {
    const sp = indexed(r[SP], op.a, 2);
    const lr = op.a === 0 ? r[LR] : core.memory.loadWord(sp);
    core.jump(op, lr);
    r[SP] = sp;
    r[LR] = lr;
  },

  ECALLT: (r, { a }) => r[a] !== 0 && failedCheck(),
  ECALLF: (r, { a }) => r[a] === 0 && failedCheck(),
  GETID: (r, _, core) => (r[R11] = core.thread.number),
  GETED: (r, _, core) => (r[R11] = core.ed),
  GETET: (r, _, core) => (r[R11] = core.et),
  GETKEP: (r, _, core) => (r[R11] = core.kep),
  GETKSP: (r, _, core) => (r[R11] = core.ksp),
  SETKEP: (r, _, core) => (core.kep = r[R11] & ~0x7f),
  KENTSP(r, { a }, { memory, ksp }) {
    memory.storeWord(ksp, r[SP]);
    r[SP] = ksp - 4 * a;
  },
  KRESTSP(r, { a }, core) {
    const ksp = indexed(r[SP], a, 2);
    r[SP] = core.memory.loadWord(ksp);
    core.ksp = ksp;
  },
  LDSPC: loadSaved('spc', 1),
  LDSSR: loadSaved('ssr', 2),
  LDSED: loadSaved('sed', 3),
  LDET: loadSaved('et', 4),
  STSPC: storeSaved('spc', 1),
  STSSR: storeSaved('ssr', 2),
  STSED: storeSaved('sed', 3),
  STET: storeSaved('et', 4),
};
