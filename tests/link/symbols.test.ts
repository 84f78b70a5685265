import { expect, test } from 'vitest';
import { printMap } from '../../src/link/map';
import { writeArchive } from '../../src/object/archive';
import { readXe } from '../../src/object/xe';
import { buildAssembly, linkAssembly, objectBytes } from '../support/assembly';
import { block, datum, func, imagesOf, linked, refusal } from './support';

const archive = (...texts) =>
  writeArchive(texts.map((text, index) => ({ name: `member${index}.o`, bytes: objectBytes(text) })));
const results = (...values) => func('main', 'ldaw r0, dp[results]') + datum('.dp.data', 'results', `.word ${values}`);

test('keeps the blocks that are reached or whose predicate is, and what lies outside blocks', () => {
  const { address } = linked(
    `${func('main', 'bl used')}${func('used')}${func('unused', 'bl nowhere')}loose: bl fromLoose\n${func('fromLoose')}
    .cc_top a, used\nwithUsed: nop\n.cc_bottom a\n.cc_top b, unused\nwithUnused: nop\n.cc_bottom b`,
  );
  expect(['used', 'unused', 'loose', 'fromLoose', 'withUsed', 'withUnused'].filter(address)).toEqual([
    'used',
    'loose',
    'fromLoose',
    'withUsed',
  ]);
});

test('names an undefined symbol, with its line and a suggestion', () => {
  expect(refusal([func('main', 'nop\nbl helpre'), func('helper')])).toBe(
    "1.s:7: undefined reference to 'helpre'\ndid you mean 'helper'?",
  );
  expect(refusal([func('main', 'bl hidden'), 'hidden: nop'])).toMatch(/2.s:1: this 'hidden' is private to its file/);
  expect(refusal(func('other'))).toMatch(/no function 'main'/);
  expect(refusal([func('main'), func('main')])).toMatch(
    /2.s:6: multiple definitions of 'main'\n1.s:6: first defined here/,
  );
});

test('a strong definition beats a weak one, the largest common wins, and an absent weak symbol is null', () => {
  const { words, image, code, address } = linked([
    `${results('f', 'shared', 'absent')}.weak f, absent\n${func('f', 'ldc r0, 1')}.comm shared, 4\n.text\nnull: ldaw r3, dp[absent]\n.size null, 2`,
    `${func('f', 'ldc r0, 2')}.comm shared, 40`,
  ]);
  expect(words('results', 3)).toEqual([address('f'), address('shared'), 0]);
  expect(code('f')[0].operands).toEqual([0, 2]);
  expect(image.symbol('shared').size).toBe(40);
  expect(code('null')[0]).toMatchObject({ name: 'LDC', operands: [3, 0] });
});

test('takes from archives only what live code needs, and lets the program define what they do', () => {
  const library = archive(
    func('a', 'bl b\nbl own') + func('own', 'ldc r0, 1'),
    func('b'),
    'loose: bl nowhere\n.globl loose',
  );
  const { address, code } = linked([
    library,
    func('main', 'bl a') + func('own', 'ldc r0, 2') + func('dead', 'bl loose'),
  ]);
  expect(['a', 'b', 'loose'].filter(address)).toEqual(['a', 'b']);
  expect(code('own')[0].operands).toEqual([0, 2]);
});

test('evaluates expressions, sets and assertions across files', () => {
  const first = `${results('sum', 'most', 'twice', '$D two', '$D none', 'two ? 5 $: 6', 'array.globound')}.linkset twice, 2 * two $M 3
    .sum_reduce sum, set, 100\n.max_reduce most, set, 0\n.add_to_set set, 7\n.text\nsmall: add r0, r0, two\n.size small, 2`;
  const second = `.globl two\n.set two, 2\n.add_to_set set, two + 8\n.add_to_set set, 50, dead\n${func('dead')}${datum('.dp.data', 'array')}`;
  const { words, code } = linked([first, second]);
  expect(words('results', 7)).toEqual([117, 10, 4, 1, 0, 5, 0xffff]);
  expect(code('small')[0].operands).toEqual([0, 0, 2]);
  expect(refusal([`${func('main')}.assert 1, two, "two is set"`, second])).toMatch(/two is set/);
  expect(linkAssembly([`${func('main')}.assert 0, two, "careful"`, second])).toMatchObject({
    xe: expect.anything(),
    diagnostics: [{ severity: 'warning' }],
  });
  expect(refusal([`${results('a')}.globl a\n.linkset a, b + 1`, '.globl b\n.linkset b, a'])).toMatch(
    /in terms of itself/,
  );
  expect(refusal(func('main', 'ldc r0, main'))).toMatch(/the value of 'main' does not fit/);
});

test('stores equal mergeable constants once, and drops unused ones', () => {
  const user = (name) =>
    `${func(name, `ldw r0, cp[.Lk]\nldaw r11, cp[.Ls]\nbl g`)}.section .cp.const4\n.Lunused: .word 9\n.Lk: .word 0x12345678\n.section .cp.string\n.Lx: .asciiz "x"\n.Ls: .asciiz "text"`;
  const { code, image } = linked([user('main'), user('g')]);
  expect(
    code('main')
      .slice(0, 2)
      .map(({ operands }) => operands),
  ).toEqual(
    code('g')
      .slice(0, 2)
      .map(({ operands }) => operands),
  );
  expect(image.elf.sections.find(({ name }) => name === '.cp.rodata').size).toBe(4 + 8 + 4);
});

test('gives short offsets to small, often-used data, and lets either pointer reach any data', () => {
  const { code, address } = linked(
    func('main', 'ldaw r0, dp[big]\nldw r0, dp[hot]\nstw r0, dp[hot]\nldw r0, dp[constant + 4]\nldw r0, cp[hot]') +
      datum('.dp.data', 'big', '.space 1000') +
      datum('.dp.bss', 'hot') +
      datum('.cp.rodata', 'constant', '.word 1, 2'),
  );
  const [big, hot, , constant, byPool] = code('main');
  expect([big.size, hot.size, constant.size]).toEqual([2, 2, 2]);
  expect(address('_dp') + 4 * constant.operands[1]).toBe(address('constant') + 4);
  expect(address('_cp') + 4 * byPool.operands[1]).toBe(address('hot'));
  expect(refusal(func('main', 'ldw r0, dp[x + 1]') + datum('.dp.data', 'x'))).toMatch(/multiple of 4/);
});

test('refuses the address of something that is not loaded', () => {
  expect(refusal(func('main', 'bl f') + '.section mine\nf: retsp 0')).toMatch(
    /'f' is in section mine, which is not loaded/,
  );
});

test('links each tile with what it reaches, and with its own constructors', () => {
  const constructor = (section, name, predicate) =>
    `${func(name)}.section ${section}\n.cc_top ${name}.entry, ${predicate}\n.word ${name}\n.cc_bottom ${name}.entry\n`;
  const sources = [
    func('main.tile.0', 'ldw r0, dp[p]\nldw r0, dp[q]') +
      func('main.tile.2', 'bl plain\nldw r0, dp[q]\nldaw r11, cp[tile]') +
      datum('.dp.data', 'p') +
      datum('.dp.data', 'q') +
      constructor('.ctors', 'setP', 'p') +
      constructor('.ctors.tile.2', 'setQ', 'q'),
    '.globl plain\nplain: retsp 0',
  ];
  const images = imagesOf(sources, { target: 'XC-1A' });
  expect(images.map(({ address }) => ['plain', 'setP', 'setQ'].filter(address))).toEqual([['setP'], ['plain', 'setQ']]);
  expect(images[1].words('tile', 4)).toEqual([0, 1, 2, 3]);
  expect(
    readXe(buildAssembly(sources, { target: 'XC-1A' }), '')
      .filter(({ kind }) => kind === 'goto')
      .map(({ tile }) => tile),
  ).toEqual([0, 2]);
  expect(refusal(sources)).toMatch(/tile 2, which the target XK-1 does not have/);
});

test('gives each tile the names of its own ports', () => {
  const ports =
    '.globalresource 0x10200, "bus.ss"\n.globalresource 0x10200, led, tile[1]\n.globalresource 0x10000, "unused"';
  const source =
    func('main.tile.0', 'ldw r0, dp[bus]') +
    func('main.tile.1') +
    datum('.dp.data', 'bus') +
    datum('.dp.data', 'unused') +
    ports;
  expect(imagesOf(source, { target: 'XC-1A' }).map(({ image }) => [...image.resourceNames()])).toEqual([
    [[0x10200, 'bus.ss']],
    [[0x10200, 'led']],
  ]);
});

test('sets up the switches of a board with two nodes before it loads the program', () => {
  const kinds = readXe(buildAssembly(func('main'), { target: 'SLICEKIT-L2' }), '').map(({ kind }) => kind);
  expect(kinds.join(' ')).toBe('node node elf elf call call elf elf call call elf goto sysconfig xn');
});

test('stripping leaves what a simulator needs, and the map shows where things are', () => {
  const source = func('main', 'bl f') + block('f', 'retsp 0');
  expect(
    linked(source, { strip: true })
      .image.symbols.map(({ name }) => name)
      .sort(),
  ).toEqual(['_DoException', '_DoSyscall', '_start']);
  expect(printMap(linkAssembly(source).tiles)).toMatch(
    new RegExp(`0x000${linked(source).address('f').toString(16)} +2 +f +1.o`),
  );
});

test('a constant that is used before its definition has the value that the definition gives it', () => {
  const source = `.set a, 1\n${func('main', 'ldc r0, b\nldc r1, a')}.set a, 2\n.set b, a + 10\n.set a, 3`;
  expect(
    linked(source)
      .code('main')
      .map(({ operands }) => operands[1]),
  ).toEqual([12, 1]);
});

test('a definition in a header that two files include names the files', () => {
  const header = `.file 1 "f.h"\n.loc 1 4\n${func('f')}`;
  expect(refusal([func('main'), header, header])).toMatch(/^f.h:4: multiple .*\n.*both '2.o' and '3.o' hold this/);
});
