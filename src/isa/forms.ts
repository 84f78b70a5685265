// The instruction table, expanded into one record for each encoding, with what each operand may hold.

import { LR, R11 } from './registers';
import { type Format, type Opcode, type Row, table } from './table';

export interface Form {
  readonly name: Opcode;
  readonly format: Format;
  readonly opcode: readonly number[];
  /** In bytes. */
  readonly size: 2 | 4;
  /** As in the table: each capital letter is an operand. */
  readonly syntax: string;
  /** For each encoded field, the index of the written operand that it holds. */
  readonly fields: readonly number[];
  /** Whether the last written operand is an immediate. All other operands are registers. */
  readonly hasImmediate: boolean;
  /** Whether the immediate is one of `bitPositions`. Otherwise it lies in 0..`maxImmediate`. */
  readonly bitp: boolean;
  readonly maxImmediate: number;
  readonly maxRegister: number;
  /** 1 or -1 if the immediate counts halfwords forward or back from the next instruction, otherwise 0. */
  readonly direction: 1 | -1 | 0;
  /** The same instruction with a prefix. */
  readonly long: Form | undefined;
}

/** An instruction with its operands in written order: register numbers, then any immediate's unsigned value. */
export interface Instruction {
  readonly form: Form;
  readonly operands: readonly number[];
}

/** The values of a `bitp` immediate, by encoding. */
export const bitPositions: readonly number[] = [32, 1, 2, 3, 4, 5, 6, 7, 8, 16, 24, 32];

const longFormats: Partial<Record<Format, Format>> = { ru6: 'lru6', u6: 'lu6', u10: 'lu10' };
const maxima: Partial<Record<Format, number>> = { ru6: 63, u6: 63, u10: 1023, lru6: 65535, lu6: 65535, lu10: 1048575 };
const takesBitp = new Set<Opcode>(['SHLI', 'SHRI', 'ASHRI', 'MKMSKI', 'SEXTI', 'ZEXTI', 'INPW', 'OUTPW']);
const takesAnyRegister = new Set<Opcode>(['LDC', 'STWDP', 'STWSP', 'LDWDP', 'LDWSP', 'LDAWDP', 'LDAWSP', 'LDWCP']);

/** Each pc-relative instruction that looks forward, and its twin that looks back. */
export const backwardTwins: Partial<Record<Opcode, Opcode>> = {
  BRFU: 'BRBU',
  BRFT: 'BRBT',
  BRFF: 'BRBF',
  BLRF: 'BLRB',
  LDAPF: 'LDAPB',
};
const backward = new Set(Object.values(backwardTwins));

function expand(name: Opcode, row: Row, format: Format): Form {
  const [, opcode, syntax, encoded] = row;
  const written: string[] = syntax.match(/[A-Z]/g) ?? [];
  const longFormat = longFormats[format];
  return {
    name,
    format,
    opcode,
    size: format[0] === 'l' ? 4 : 2,
    syntax,
    fields: written.map((_, index) => (encoded ? written.indexOf(encoded[index]) : index)),
    hasImmediate: written.includes('U'),
    bitp: takesBitp.has(name),
    maxImmediate: maxima[format] ?? 11,
    maxRegister: takesAnyRegister.has(name) ? LR : R11,
    direction: name in backwardTwins ? 1 : backward.has(name) ? -1 : 0,
    long: longFormat && expand(name, row, longFormat),
  };
}

/** The shortest form of each instruction. */
export const forms = Object.fromEntries(
  Object.entries(table).map(([name, row]) => [name, expand(name as Opcode, row, row[0])]),
) as Readonly<Record<Opcode, Form>>;

export function immediateFits(form: Form, value: number): boolean {
  return form.bitp ? bitPositions.includes(value) : value >= 0 && value <= form.maxImmediate;
}

/** The shortest form of an instruction that holds this immediate, if any does. */
export function formFor(name: Opcode, immediate: number): Form | undefined {
  const form = forms[name];
  if (immediateFits(form, immediate)) return form;
  return form.long && immediateFits(form.long, immediate) ? form.long : undefined;
}

/** The address that a pc-relative instruction at `address` refers to; undefined for other instructions. */
export function relativeTarget({ form, operands }: Instruction, address: number): number | undefined {
  if (!form.direction) return undefined;
  return address + form.size + 2 * form.direction * operands[operands.length - 1];
}
