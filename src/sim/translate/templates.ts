// The private instructions and the divisions as JavaScript source. Registers are the variables r0 to r15, and always
// hold signed 32-bit integers; `t` and `u` are scratch. A template never traps: where the instruction would, or would
// write to code, it runs `bail` before changing anything, and the stepper does the instruction instead.

import { flowOf } from '../../isa/flow';
import type { Instruction } from '../../isa/forms';
import { isImmediate } from '../../isa/print';
import { CP, DP, LR, R11, SP } from '../../isa/registers';
import type { Opcode } from '../../isa/table';
import { divides } from '../../isa/timing';
import { ramBase, ramSize } from '../../platform/resources';
import { isCodeAddress } from '../code';
import type { Operation } from '../operation';

interface Site {
  readonly operation: Operation;
  readonly bail: string;
  /** Waits for the divider, or bails if it is not this thread's turn. It comes after the other reasons to bail. */
  readonly divide: string;
}

/** The operands are in written order: a variable for each register, and a literal for the immediate. */
type Template = (operands: readonly string[], site: Site) => string;

const [cp, dp, sp, lr, r11] = [CP, DP, SP, LR, R11].map((number) => `r${number}`);
const views = { 1: 'bytes', 2: 'halfwords', 4: 'words' } as const;
type Width = keyof typeof views;

/** A test for an address that is outside memory, or not a multiple of `width`. */
const invalid = (address: string, width: Width): string => `(${address} & ${-ramSize | (width - 1)}) !== ${ramBase}`;
const element = (width: Width): string => `(t & ${ramSize - 1}) >> ${width >> 1}`;
const scaled = (base: string, index: string, width: Width): string => `(${base} + (${index} << ${width >> 1})) | 0`;

const load = (to: string, base: string, index: string, width: Width, { bail }: Site): string =>
  `t = ${scaled(base, index, width)}; if (${invalid('t', width)}) ${bail} ${to} = ${views[width]}[${element(width)}];`;

const store = (from: string, base: string, index: string, width: Width, { bail }: Site): string =>
  `t = ${scaled(base, index, width)}; if (${invalid('t', width)} || guards[${element(4)}] !== 0) ${bail} ` +
  `${views[width]}[${element(width)}] = ${from};`;

/** An indirect branch leaves its checked target in `target`. */
const aim = (address: string, { bail }: Site): string => `target = ${address}; if (${invalid('target', 2)}) ${bail}`;
const link = ({ operation }: Site): string => `${lr} = ${operation.next};`;

const below32 = (amount: string, value: string, otherwise: string): string =>
  `(${amount} & -32) === 0 ? ${value} : ${otherwise}`;
const signedDivision = (x: string, y: string, site: Site): string =>
  `if (${y} === 0 || (${y} === -1 && ${x} === -2147483648)) ${site.bail} ${site.divide}`;

const add: Template = ([d, x, y]) => `${d} = (${x} + ${y}) | 0;`;
const subtract: Template = ([d, x, y]) => `${d} = (${x} - ${y}) | 0;`;
const equal: Template = ([d, x, y]) => `${d} = (${x} === ${y}) | 0;`;
const shiftLeft: Template = ([d, x, y]) => `${d} = ${below32(y, `${x} << ${y}`, '0')};`;
const shiftRight: Template = ([d, x, y]) => `${d} = ${below32(y, `(${x} >>> ${y}) | 0`, '0')};`;
const shiftSigned: Template = ([d, x, y]) => `${d} = ${x} >> (${below32(y, y, '31')});`;
const makeMask: Template = ([d, s]) => `${d} = ${below32(s, `~(-1 << ${s})`, '-1')};`;
const signExtend: Template = ([d, s]) => `if ((${s} & -32) === 0) ${d} = (${d} << (32 - ${s})) >> (32 - ${s});`;
const zeroExtend: Template = ([d, s]) => `if ((${s} & -32) === 0) ${d} &= -1 >>> (32 - ${s});`;
const loadWord: Template = ([d, base, index], site) => load(d, base, index, 4, site);
const storeWord: Template = ([s, base, index], site) => store(s, base, index, 4, site);
const wordForward: Template = ([d, base, index]) => `${d} = ${scaled(base, index, 4)};`;
const wordBackward: Template = ([d, base, index]) => `${d} = (${base} - (${index} << 2)) | 0;`;
const programAddress: Template = (_, { operation }) => `${r11} = ${operation.target};`;
const nothing: Template = () => '';
const accumulate =
  (unsigned: string): Template =>
  ([d, e, x, y]) =>
    `t = (Math.imul(${x}, ${y}) + ${e}) | 0; ` +
    `${d} = (${d} + highWord((${x}${unsigned}) * (${y}${unsigned}) + (${e} >>> 0), t)) | 0; ${e} = t;`;

const templates: Partial<Record<Opcode, Template>> = {
  ADD: add,
  ADDI: add,
  SUB: subtract,
  SUBI: subtract,
  NEG: ([d, s]) => `${d} = (0 - ${s}) | 0;`,
  MUL: ([d, x, y]) => `${d} = Math.imul(${x}, ${y});`,
  EQ: equal,
  EQI: equal,
  LSS: ([d, x, y]) => `${d} = (${x} < ${y}) | 0;`,
  LSU: ([d, x, y]) => `${d} = (${x} >>> 0 < ${y} >>> 0) | 0;`,
  AND: ([d, x, y]) => `${d} = ${x} & ${y};`,
  OR: ([d, x, y]) => `${d} = ${x} | ${y};`,
  XOR: ([d, x, y]) => `${d} = ${x} ^ ${y};`,
  NOT: ([d, s]) => `${d} = ~${s};`,
  ANDNOT: ([d, s]) => `${d} &= ~${s};`,
  SHL: shiftLeft,
  SHLI: shiftLeft,
  SHR: shiftRight,
  SHRI: shiftRight,
  ASHR: shiftSigned,
  ASHRI: shiftSigned,
  MKMSK: makeMask,
  MKMSKI: makeMask,
  SEXT: signExtend,
  SEXTI: signExtend,
  ZEXT: zeroExtend,
  ZEXTI: zeroExtend,
  BITREV: ([d, s]) => `${d} = bitReverse(${s});`,
  BYTEREV: ([d, s]) => `${d} = byteReverse(${s});`,
  CLZ: ([d, s]) => `${d} = Math.clz32(${s});`,
  LDC: ([d, u]) => `${d} = ${u};`,

  LADD: ([e, d, x, y, v]) =>
    `t = (${x} + ${y} + (${v} & 1)) | 0; u = ((${x} & ${y}) | ((${x} | ${y}) & ~t)) >>> 31; ${d} = t; ${e} = u;`,
  LSUB: ([e, d, x, y, v]) =>
    `t = (${x} - ${y} - (${v} & 1)) | 0; u = ((~${x} & ${y}) | ((~${x} | ${y}) & t)) >>> 31; ${d} = t; ${e} = u;`,
  LMUL: ([d, e, x, y, v, w]) =>
    `t = (Math.imul(${x}, ${y}) + ${v} + ${w}) | 0; ` +
    `${d} = highWord((${x} >>> 0) * (${y} >>> 0) + (${v} >>> 0) + (${w} >>> 0), t); ${e} = t;`,
  MACCU: accumulate(' >>> 0'),
  MACCS: accumulate(''),
  CRC: ([d, x, p]) => `${d} = crc(${d}, ${x}, ${p}, 32);`,
  CRC8: ([d, e, x, p]) => `t = ${x} >>> 8; ${d} = crc(${d}, ${x}, ${p}, 8); ${e} = t;`,

  DIVS: ([d, x, y], site) => `${signedDivision(x, y, site)} ${d} = (${x} / ${y}) | 0;`,
  REMS: ([d, x, y], site) => `${signedDivision(x, y, site)} ${d} = (${x} % ${y}) | 0;`,
  DIVU: ([d, x, y], { bail, divide }) => `if (${y} === 0) ${bail} ${divide} ${d} = ((${x} >>> 0) / (${y} >>> 0)) | 0;`,
  REMU: ([d, x, y], { bail, divide }) => `if (${y} === 0) ${bail} ${divide} ${d} = ((${x} >>> 0) % (${y} >>> 0)) | 0;`,
  LDIVU: ([d, e, v, x, y], { bail, divide }) =>
    `if (${v} >>> 0 >= ${y} >>> 0) ${bail} ${divide} ` +
    `t = longQuotient(${v}, ${x}, ${y}); u = (${x} - Math.imul(t, ${y})) | 0; ${d} = t; ${e} = u;`,

  LDW: loadWord,
  LDWI: loadWord,
  LD16S: ([d, base, index], site) => load(d, base, index, 2, site),
  LD8U: ([d, base, index], site) => load(d, base, index, 1, site),
  STW: storeWord,
  STWI: storeWord,
  ST16: ([s, base, index], site) => store(s, base, index, 2, site),
  ST8: ([s, base, index], site) => store(s, base, index, 1, site),
  LDWDP: ([d, u], site) => load(d, dp, u, 4, site),
  LDWSP: ([d, u], site) => load(d, sp, u, 4, site),
  LDWCP: ([d, u], site) => load(d, cp, u, 4, site),
  LDWCPL: ([u], site) => load(r11, cp, u, 4, site),
  STWDP: ([s, u], site) => store(s, dp, u, 4, site),
  STWSP: ([s, u], site) => store(s, sp, u, 4, site),

  LDAWF: wordForward,
  LDAWFI: wordForward,
  LDAWB: wordBackward,
  LDAWBI: wordBackward,
  LDA16F: ([d, base, index]) => `${d} = ${scaled(base, index, 2)};`,
  LDA16B: ([d, base, index]) => `${d} = (${base} - (${index} << 1)) | 0;`,
  LDAWDP: ([d, u], site) => wordForward([d, dp, u], site),
  LDAWSP: ([d, u], site) => wordForward([d, sp, u], site),
  LDAWCP: ([u], site) => wordForward([r11, cp, u], site),
  LDAPF: programAddress,
  LDAPB: programAddress,
  SETSP: ([s]) => `${sp} = ${s};`,
  SETDP: ([s]) => `${dp} = ${s};`,
  SETCP: ([s]) => `${cp} = ${s};`,
  EXTSP: ([u], site) => wordBackward([sp, sp, u], site),
  EXTDP: ([u], site) => wordBackward([dp, dp, u], site),

  BRFT: nothing,
  BRBT: nothing,
  BRFF: nothing,
  BRBF: nothing,
  BRFU: nothing,
  BRBU: nothing,
  BLRF: (_, site) => link(site),
  BLRB: (_, site) => link(site),
  BRU: ([s], site) => aim(scaled(`${site.operation.next}`, s, 2), site),
  BAU: ([s], site) => aim(s, site),
  BLA: ([s], site) => `${aim(s, site)} ${link(site)}`,
  BLACP: ([u], site) => `${load('u', cp, u, 4, site)} ${aim('u', site)} ${link(site)}`,
  BLAT: ([u], site) => `${load('u', r11, u, 4, site)} ${aim('u', site)} ${link(site)}`,
  ENTSP: ([u], site) => (u === '0' ? '' : `${store(lr, sp, '0', 4, site)} ${wordBackward([sp, sp, u], site)}`),
  RETSP: ([u], site) =>
    u === '0' ? aim(lr, site) : `${load('u', sp, u, 4, site)} ${aim('u', site)} ${sp} = t; ${lr} = u;`,

  ECALLT: ([c], { bail }) => `if (${c} !== 0) ${bail}`,
  ECALLF: ([c], { bail }) => `if (${c} === 0) ${bail}`,
  GETID: () => `${r11} = core.thread.number;`,
  GETED: () => `${r11} = core.ed;`,
};

export function translatable({ instruction, target, ordered }: Operation): boolean {
  if (!instruction || !(instruction.form.name in templates)) return false;
  if (ordered && !divides(instruction.form.name)) return false;
  return instruction.form.direction === 0 || flowOf(instruction.form.name) === 'next' || isCodeAddress(target);
}

/** The source of a translatable instruction, apart from its branching. */
export function effectOf(operation: Operation, bail: string, divide: string): string {
  const { form, operands } = operation.instruction as Instruction;
  const texts = operands.map((value, index) => (isImmediate(form, index) ? `${value}` : `r${value}`));
  return (templates[form.name] as Template)(texts, { operation, bail, divide });
}

export function branchTest({ instruction, a }: Operation): string {
  return `r${a} ${instruction?.form.name.endsWith('T') ? '!==' : '==='} 0`;
}
