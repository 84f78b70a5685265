import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decode, decodeAt } from '../../src/isa/decode';
import { encode } from '../../src/isa/encode';
import { forms } from '../../src/isa/forms';
import { printInstruction } from '../../src/isa/print';
import { bufferedAfter, bufferedAfterBranch, fetchNoOps } from '../../src/isa/timing';
import { describeWith } from '../support/judges';

const rows = readFileSync(new URL('instructions.tsv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split('\t'));
const bytesOf = (word, size) => [0, 8, 16, 24].slice(0, size).map((shift) => (word >>> shift) & 255);

test('every form decodes, prints and encodes as its test vector says', () => {
  expect(rows.length).toBe(209);
  for (const [name, format, , , , , , example, hex] of rows) {
    const bytes = hex.split(' ').map((byte) => parseInt(byte, 16));
    const instruction = decodeAt(Uint8Array.from(bytes), 0);
    expect([instruction.form.name, instruction.form.format]).toEqual([name, format]);
    expect(printInstruction(instruction)).toBe(example);
    expect(bytesOf(encode(instruction.form, instruction.operands), bytes.length)).toEqual(bytes);
  }
});

test('59,247 halfwords are short instructions', () => {
  let count = 0;
  for (let halfword = 0; halfword < 0xf000; halfword++) if (decode(halfword, 0)) count++;
  expect(count).toBe(59247);
});

describeWith('llvm-mc-19', 'against LLVM', () => {
  test('varied operands of every form disassemble alike', () => {
    let seed = 1;
    const below = (limit) => (seed = (seed * 48271) % 0x7fffffff) % limit;
    const all = Object.values(forms).flatMap((form) => (form.long ? [form, form.long] : [form]));
    const samples = all.flatMap((form) =>
      Array.from({ length: 40 }, () => {
        const operands = form.fields.map(() => below(form.maxRegister + 1));
        // LLVM misreads the token of CHKCTI as a bit position, and drops the sign of a backward zero.
        const immediate = form.bitp
          ? [1, 5, 8, 16, 24, 32][below(6)]
          : 1 + below(form.name === 'CHKCTI' ? 8 : form.maxImmediate);
        if (form.hasImmediate) operands[operands.length - 1] = immediate;
        return { form, operands };
      }),
    );
    const words = samples.map(({ form, operands }) => encode(form, operands));
    const input = samples.map(({ form }, index) => bytesOf(words[index], form.size).join(' ')).join('\n');
    const output = execFileSync('llvm-mc-19', ['--disassemble', '-triple=xcore'], { input, encoding: 'utf8' });
    const lines = output
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.trim().replace(/\s+/g, ' '));
    expect(lines).toEqual(samples.map(printInstruction));
    expect(words.map((word) => printInstruction(decode(word & 0xffff, word >>> 16)))).toEqual(lines);
  });
});

test('a run of loads empties the buffer, and a long instruction in mid-word stalls after a branch', () => {
  const load = { form: forms.LDWSP, operands: [0, 1] };
  expect(bufferedAfter(4, 0, load)).toBe(3);
  expect(bufferedAfter(1, 2, load)).toBe(0);
  expect(fetchNoOps(0, 4, 2)).toBe(1);
  const jump = { form: forms.BRFU, operands: [1] };
  expect(fetchNoOps(bufferedAfterBranch(jump, 6), 6, 4)).toBe(1);
  expect(fetchNoOps(bufferedAfterBranch(jump, 8), 8, 4)).toBe(0);
  expect(fetchNoOps(bufferedAfterBranch({ form: forms.RETSP, operands: [1] }, 8), 8, 2)).toBe(1);
});
