// Instructions to machine code. A result holds the first halfword in its low 16 bits and any second one above.
//
// Small operands (0..11) are packed in base 3: the upper parts of two or three of them share bits 10..6.

import { bitPositions, type Form } from './forms';

const IMMEDIATE_PREFIX = 0xf000;
const OPERAND_PREFIX = 0xf800;

function three(a: number, b: number, c: number): number {
  return (((a >> 2) + 3 * (b >> 2) + 9 * (c >> 2)) << 6) | ((a & 3) << 4) | ((b & 3) << 2) | (c & 3);
}

function two(a: number, b: number): number {
  const upper = (a >> 2) + 3 * (b >> 2);
  return (upper <= 4 ? (27 + upper) << 6 : ((22 + upper) << 6) | 0x20) | ((a & 3) << 2) | (b & 3);
}

const pair = (first: number, second: number): number => (first | (second << 16)) >>> 0;

/** The operands, in written order, must be in range for the form. */
export function encode(form: Form, operands: readonly number[]): number {
  const { fields, opcode } = form;
  const last = fields.length - 1;
  const field = (index: number): number =>
    form.bitp && index === last ? bitPositions.indexOf(operands[last]) : operands[fields[index]];
  const major = opcode[0] << 11;
  const minor = opcode[1];
  switch (form.format) {
    case '3r':
    case '2rus':
      return major | three(field(0), field(1), field(2));
    case '2r':
    case 'rus':
      return major | (minor << 4) | two(field(0), field(1));
    case '1r':
      return major | 0x7e0 | (minor << 4) | field(0);
    case '0r':
      return major | 0x7e0 | minor;
    case 'ru6':
      return major | (minor << 10) | (field(0) << 6) | field(1);
    case 'u6':
      return major | (minor << 6) | field(0);
    case 'u10':
      return major | (minor << 10) | field(0);
    case 'lru6':
      return pair(IMMEDIATE_PREFIX | (field(1) >> 6), major | (minor << 10) | (field(0) << 6) | (field(1) & 63));
    case 'lu6':
      return pair(IMMEDIATE_PREFIX | (field(0) >> 6), major | (minor << 6) | (field(0) & 63));
    case 'lu10':
      return pair(IMMEDIATE_PREFIX | (field(0) >> 10), major | (minor << 10) | (field(0) & 1023));
    case 'l2r':
      return pair(OPERAND_PREFIX | (minor << 4) | two(field(0), field(1)), major | 0x7e0 | opcode[2]);
  }
  const prefix = OPERAND_PREFIX | three(field(0), field(1), field(2));
  switch (form.format) {
    case 'l3r':
    case 'l2rus':
      return pair(prefix, major | 0x7e0 | minor);
    case 'l4r':
      return pair(prefix, major | 0x7e0 | (minor << 4) | field(3));
    case 'l5r':
      return pair(prefix, major | (minor << 4) | two(field(3), field(4)));
    case 'l6r':
      return pair(prefix, major | three(field(3), field(4), field(5)));
  }
}

/** `add r0, r0, 0`: XS1 has no true no-op. */
export const NOP = 0x9000;
