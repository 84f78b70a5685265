import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { assemble, assembleText } from '../../src/asm/assemble';
import { printStatements } from '../../src/asm/print';
import { binary, comment, directive, instruction, label, quoted } from '../../src/asm/statement';
import { readObject } from '../../src/object/read-object';
import { writeObject } from '../../src/object/write-object';
import { locate } from '../../src/source/lines';
import { sourceFile } from '../../src/source/span';
import { objectBytes } from '../support/assembly';

const hex = (bytes) => [...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
const object = (text) => readObject(objectBytes(text), 'test.o');
const bytesOf = (text, name = '.text') => hex(object(text).sections.find((section) => section.name === name).bytes);
const valueOf = (expression) => object(`.set x, ${expression}`).symbols[0].value;

function errorsOf(text) {
  const errors = [];
  expect(assembleText(sourceFile('t.s', text), (each) => errors.push(each))).toBeUndefined();
  return errors.map(({ at, message }) => `${locate(at).path}:${locate(at).line}: ${message}`);
}

const rows = readFileSync(new URL('../isa/instructions.tsv', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .slice(1)
  .map((line) => line.split('\t'));

test('every form assembles to its test vector, in the usual syntax and by its name', () => {
  const expected = rows.map((row) => row[8]).join(' ');
  expect(bytesOf(rows.map((row) => row[7]).join('\n'))).toBe(expected);
  expect(bytesOf(rows.map((row) => row[7].toUpperCase()).join(';'))).toBe(expected);
  expect(bytesOf(rows.map((row) => row[7].replace(/^\w+/, `${row[0]}_${row[1]}`)).join('\n'))).toBe(expected);
});

test.each([
  ['mov r1, r6; nop', 'd8 90 00 90'],
  ['ENTSP_lu6 0', '00 f0 40 77'],
  ['LDWDP_lru6 r1, 9', '00 f0 49 58'],
  ['ADD_2rus r1, r6, 9', '59 95'],
  ['.syntax architectural\nLDWSP r1, 9', '49 5c'],
  ['ldc r1, LATER\n.set LATER, 10 * BASE\n.set BASE, 100', '0f f0 68 68'],
  ['.set back, -9\nldaw r1, r6[back]; bu back', '59 fd ec a7 09 77'],
  ['bu -3 + 12', '09 73'],
  ['again: bu again; bt r1, on; nop; on:', '01 77 41 70 00 90'],
  ["ldc r1, '\\t' # a comment\n/* two\nlines */ // more", '49 68'],
  ['.byte 1, -1; .short 0x1234; .word 1 << 31; .int 010, 0b11', '01 ff 34 12 00 00 00 80 08 00 00 00 03 00 00 00'],
  ['.ascii "a#", "\\101\\x42"; .asciiz"//"', '61 23 41 42 2f 2f 00'],
  ['.ascii ":"; .ascii "="; .ascii ",", "-"', '3a 3d 2c 2d'],
  ['.cc_top caf\xc3\xa9.data\n"caf\xc3\xa9": .byte . - caf\xc3\xa9 + 1\n.cc_bottom caf\xc3\xa9.data', '01'],
  ['.uleb128 624485; .sleb128 -123456', 'e5 8e 26 c0 bb 78'],
  ['.byte 1; .space 2, 7; .skip 1; .align 8', '01 07 07 00 00 90 00 90'],
  ['a: .word b - a; .byte . - a; b:', '05 00 00 00 04'],
  ['.set i, 1; .byte i; .set i, i + 1; .byte i', '01 02'],
  ['.pushsection .dp.data; .word 1; .popsection; .byte 2', '02'],
])('%j', (text, expected) => expect(bytesOf(text)).toBe(expected));

test.each([
  ['1 + 2 * 3', 7],
  ['10 - 3 - 2', 5],
  ['1 << 2 + 1', 8],
  ['3 $M 1 + 4', 5],
  ['2 * 5 $A 4', 16],
  ['-7 / 2', -3],
  ['~0 & 0xff', 255],
  ['0 || 2 < 3', 1],
  ['0 ? 1 $: 2', 2],
  ['0xffffffff < 0', 1],
  ['0x10u | 1', 17],
])('%s is %i', (expression, expected) => expect(valueOf(expression)).toBe(expected));

test.each([
  ['nop\nadd r0, r0, 12', /t.s:2: 12 is out of range for 'add', which takes 0 to 11/],
  ['shl r0, r0, 9', /1 to 8, 16, 24 or 32/],
  ['ldc r0, 65536', /0 to 65535/],
  ['ldc r0, r1', /wrong operands for 'ldc'/],
  ['add sp, r0, r0', /wrong operands/],
  ['ldap r0, x', /wrong operands/],
  ['BRFU_u6 64', /0 to 63/],
  ['lwd r0, sp[0]', /'lwd' is not an XS1 instruction/],
  ['ldd r0, r1, sp[0]', /xCORE-200/],
  ['{ nop; nop }', /xCORE-200/],
  ['.issue_mode dual', /xCORE-200/],
  ['.overlay_root f', /overlays are not supported/],
  ['.word $overlay_index(f)', /overlays/],
  ['.macro m', /not supported/],
  ['a:\na:', /:2: 'a' is already defined/],
  ['nop\nbu .Lnowhere', /:2: the local label '.Lnowhere' is not defined/],
  ['.set a, a + 1', /in terms of itself/],
  ['.set a, b\n.set b, a + 1', /in terms of itself/],
  ['.byte 256', /does not fit in 8 bits/],
  ['.word 0x100000000', /does not fit in 32 bits/],
  ['.word 1 / 0', /divides by zero/],
  ['.word 1 2', /expected ','/],
  ['.word "text"', /wrong operands for '.word'/],
  ['.align 3', /power of two/],
  ['.space x', /needs a constant/],
  ['.space 4000000000', /larger than the limit/],
  ['.section .dp.bss\n.word 1', /only zeros/],
  ['.section s, "a"\n.section s, "aw"', /first declared/],
  ['.byte 1\nnop', /odd address/],
  ['.cc_top a\n.cc_top b', /still open/],
  ['nop\n.cc_top a', /:2: .*no '.cc_bottom'/],
  ['.loc 1 2', /declared file 1/],
  ['.ascii "open', /no end/],
  ['ldc r0, 1\xc2\xa0', /no-break space/],
  [`.word ${'('.repeat(100000)}`, /nested more than/],
  ['# 40 "lib.S"\nnop\nbad', /lib.S:41:/],
])('refuses faulty input %#', (text, pattern) => expect(errorsOf(text)[0]).toMatch(pattern));

test('reports each faulty statement once', () => expect(errorsOf('bad\nnop\nldc r0,\nnop ?')).toHaveLength(3));

test('takes a sum of 20,000 terms', () => {
  expect(valueOf(Array(20000).fill(1).join(' + '))).toBe(20000);
  expect(object(`.word ${Array(20000).fill('x').join(' + ')}`).symbols.length).toBe(20000);
});

test('statements give the same bytes as their printed text', () => {
  const statements = [
    directive('.file', quoted('a.xc')),
    directive('.file', 1, quoted('a.xc')),
    comment('ends in a backslash \\'),
    directive('.globl', 'f', quoted('f{0}(0)')),
    label('f'),
    directive('.loc', 1, 2, 3, 'prologue_end'),
    { ...instruction('LDWCP', 11, 'r0'), comment: 'a global named like a register' },
    instruction('LDAWDP', 1, binary('+', 'x', 8)),
    instruction('ADDI', 1, 2, 0),
    instruction('LDAWBI', 1, 2, 3),
    { ...instruction('BRBU', 3), format: 'lu6' },
    instruction('EXTSP', binary('*', binary('$M', 'g.nstackwords', 2), binary('-', 'h', binary('-', 'i', -1)))),
    { kind: 'raw', text: '# comment\n.Lin: bt r0, .Lin; nop' },
    directive('.ascii', quoted('"\\\n\xff??/')),
    directive('.word', -1, 0x80000000),
  ];
  const text = printStatements(statements);
  expect(text).not.toMatch(/^\s*#|\\$|\?\?/m);
  expect(hex(objectBytes(text))).toBe(hex(writeObject(assemble(statements, 'test.s', expect.unreachable))));
});

test('a file with too many instructions gets one error', () => {
  expect(errorsOf('nop\n'.repeat(140_000))).toEqual(['t.s:131073: a file can have at most 131072 instructions']);
});

test('an error marks the whole of a stray character', () => {
  const errors = [];
  assembleText(sourceFile('t.s', 'ldc\xc2\xa0r0, 1'), (each) => errors.push(each));
  expect(errors).toMatchObject([{ at: { start: 3, end: 5 }, message: expect.stringContaining('no-break space') }]);
});

test('an alignment takes no fill but zero', () => {
  expect(errorsOf('.data\n.p2align 2, 0\n.align 4, 0xff')).toEqual([expect.stringMatching(/^t.s:3: .*fill value/)]);
});
