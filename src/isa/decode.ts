// Machine code to instructions. The shape of a halfword tells its format; the opcode bits then pick the form.

import { bitPositions, type Form, forms, type Instruction } from './forms';
import type { Format } from './table';

/** Formats that differ only in whether the last field is a register or an immediate share their opcode space. */
const sameLayout: Partial<Record<Format, Format>> = { '2rus': '3r', rus: '2r', l2rus: 'l3r' };

const keyOf = (major: number, minor = 0, extra = 0): number => major | (minor << 5) | (extra << 10);

function indexForms(): Map<Format, Map<number, Form>> {
  const layouts = new Map<Format, Map<number, Form>>();
  for (const form of Object.values(forms)) {
    const layout = sameLayout[form.format] ?? form.format;
    const byOpcode = layouts.get(layout) ?? new Map<number, Form>();
    layouts.set(layout, byOpcode.set(keyOf(form.opcode[0], form.opcode[1], form.opcode[2]), form));
  }
  return layouts;
}

const formsByLayout = indexForms();

const find = (layout: Format, major: number, minor?: number, extra?: number): Form | undefined =>
  formsByLayout.get(layout)?.get(keyOf(major, minor, extra));

const holdsThree = (halfword: number): boolean => ((halfword >> 6) & 31) < 27;
const holdsTwo = (halfword: number): boolean => !holdsThree(halfword) && (halfword & 0x7e0) !== 0x7e0;

function three(halfword: number): number[] {
  const upper = (halfword >> 6) & 31;
  return [
    ((upper % 3) << 2) | ((halfword >> 4) & 3),
    ((Math.floor(upper / 3) % 3) << 2) | ((halfword >> 2) & 3),
    (Math.floor(upper / 9) << 2) | (halfword & 3),
  ];
}

function two(halfword: number): number[] {
  const upper = ((halfword >> 6) & 31) - (halfword & 0x20 ? 22 : 27);
  return [((upper % 3) << 2) | ((halfword >> 2) & 3), (Math.floor(upper / 3) << 2) | (halfword & 3)];
}

function withFields(form: Form | undefined, fields: number[]): Instruction | undefined {
  if (!form) return undefined;
  const operands = fields.slice();
  form.fields.forEach((operand, field) => (operands[operand] = fields[field]));
  if (form.bitp) operands[operands.length - 1] = bitPositions[operands[operands.length - 1]];
  return { form, operands };
}

/** The ru6, u6 and u10 families; `upper` is the immediate held by a prefix, if there is one. */
function decodeImmediate(halfword: number, upper?: number): Instruction | undefined {
  const [major, minor, register] = [halfword >> 11, (halfword >> 10) & 1, (halfword >> 6) & 15];
  const sized = (form: Form): Form | undefined => (upper === undefined ? form : form.long);
  const wide = find('u10', major, minor);
  if (wide) return withFields(sized(wide), [((upper ?? 0) << 10) | (halfword & 1023)]);
  const immediate = ((upper ?? 0) << 6) | (halfword & 63);
  const bare = find('u6', major, (halfword >> 6) & 31);
  if (bare) return withFields(sized(bare), [immediate]);
  const form = find('ru6', major, minor);
  return form && register <= form.maxRegister ? withFields(sized(form), [register, immediate]) : undefined;
}

function decodeShort(halfword: number): Instruction | undefined {
  const [major, minor] = [halfword >> 11, (halfword >> 4) & 1];
  if ((major >= 0b01010 && major <= 0b01111) || major >= 0b11010) return decodeImmediate(halfword);
  if (holdsThree(halfword)) return withFields(find('3r', major), three(halfword));
  if (holdsTwo(halfword)) return withFields(find('2r', major, minor), two(halfword));
  if ((halfword & 15) < 12) return withFields(find('1r', major, minor), [halfword & 15]);
  return withFields(find('0r', major, halfword & 31), []);
}

function decodeLong(first: number, second: number): Instruction | undefined {
  const [major, minor, low] = [second >> 11, (second >> 4) & 1, second & 15];
  const noOperands = (second & 0x7f0) === 0x7e0 && low >= 12;
  if (holdsTwo(first))
    return noOperands ? withFields(find('l2r', major, (first >> 4) & 1, low), two(first)) : undefined;
  if (!holdsThree(first)) return undefined;
  if (noOperands) return withFields(find('l3r', major, low), three(first));
  if (holdsThree(second)) return withFields(find('l6r', major), [...three(first), ...three(second)]);
  if (holdsTwo(second)) return withFields(find('l5r', major, minor), [...three(first), ...two(second)]);
  return low < 12 ? withFields(find('l4r', major, minor), [...three(first), low]) : undefined;
}

/** Decodes the instruction that starts with halfword `first`; `second` is the halfword after it. */
export function decode(first: number, second: number): Instruction | undefined {
  if (first < 0xf000) return decodeShort(first);
  if (first < 0xf400) return decodeImmediate(second, first & 1023);
  return first < 0xf800 ? undefined : decodeLong(first, second);
}

/** Decodes the instruction at an offset; undefined if it is illegal or runs past the end. */
export function decodeAt(bytes: Uint8Array, offset: number): Instruction | undefined {
  const instruction = decode(bytes[offset] | (bytes[offset + 1] << 8), bytes[offset + 2] | (bytes[offset + 3] << 8));
  return instruction && offset >= 0 && offset + instruction.form.size <= bytes.length ? instruction : undefined;
}
