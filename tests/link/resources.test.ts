import { expect, test } from 'vitest';
import { printReport } from '../../src/link/report';
import { linkAssembly } from '../support/assembly';
import { datum, func, linked, refusal } from './support';

const stackOf = (...sources) =>
  linked([func('main', 'ldc r0, f.nstackwords\nbl f'), ...sources]).code('main')[0].operands[1];
const leaf = func('leaf', 'extsp 3\nldaw sp, sp[3]\nretsp 0');

test.each([
  ['a frame and a call', 'entsp 4\nbl leaf\nretsp 4', 7],
  ['outgoing arguments', 'entsp 4\nextsp 2\nbl leaf\nldaw sp, sp[2]\nextsp 1\nbl leaf\nldaw sp, sp[1]\nretsp 4', 9],
  ['a tail call', 'extsp 2\nldaw sp, sp[2]\nbu leaf', 3],
  ['a frame pointer', 'entsp 2\nldaw r10, sp[0]\nextsp 4\nset sp, r10\nbl leaf\nretsp 2', 6],
  ['a jump table', 'entsp 1\nbru r0\n.jmptable .La, .Lb\n.La: retsp 1\n.Lb: bl leaf\nretsp 1', 4],
  ['an event vector', 'entsp 2\nldap r11, .Lcase\nsetv res[r0], r11\nwaiteu\n.Lcase: bl leaf\nretsp 2', 5],
  [
    'a jump by a table of addresses',
    'entsp 1\nldw r0, cp[.Lt]\nbau r0\n.La: bl leaf\nretsp 1\n.pushsection .cp.rodata\n.Lt: .word .La\n.popsection',
    4,
  ],
  ['a call through a known address', 'entsp 1\nldap r11, leaf\nbla r11\nretsp 1', 4],
])('derives the stack of %s', (_, body, words) => expect(stackOf(func('f', body), leaf)).toBe(words));

test('believes a stated need, global or not, unless it belongs to a weak definition that lost', () => {
  expect(stackOf(`${func('f', 'bl f')}.linkset f.nstackwords, 20 + leaf.nstackwords`, leaf)).toBe(23);
  expect(stackOf(func('f', 'bla r0'), '.globl f.nstackwords\n.set f.nstackwords, 30')).toBe(30);
  expect(
    stackOf(`.weak f\n${func('f')}.globl f.nstackwords\n.set f.nstackwords, 0`, func('f', 'entsp 5\nretsp 5')),
  ).toBe(5);
});

test('follows a chain of 5,000 calls', () => {
  const chain = Array.from(
    { length: 5000 },
    (_, n) => `f${n}: bl f${n + 1}\n.linkset f${n}.nstackwords, 1 + f${n + 1}.nstackwords\n`,
  );
  expect(stackOf(`${func('f', 'bl f0')}${chain.join('')}f5000: retsp 0`)).toBe(5000);
});

const par = (name, branches) =>
  func(
    name,
    `extsp ${branches
      .slice(0, -1)
      .map((each) => `${each}.nstackwords`)
      .join(' + ')}\n${branches.map((each) => `bl ${each}\n`).join('')}`,
  ) +
  ['maxthreads', 'maxtimers']
    .map((need) => `.linkset ${name}.${need}, ${branches.map((each) => `${each}.${need}`).join(' + ')}\n`)
    .join('') +
  branches
    .map((each) => `.parbranch ${name}, ${each}, "${name}.xc:10:3", "${name}.xc:${11 + branches.indexOf(each)}:5"\n`)
    .join('');
const recursive = func('a', 'entsp 1\nbl b') + func('b', 'entsp 2\nbl a') + func('worker', 'entsp 1\nbl a');

test('lets the last stack recurse, and explains why no other may', () => {
  const { tiles } = linkAssembly([par('main', ['leaf', 'worker']), recursive, leaf]);
  expect(printReport(tiles)).toMatch(/unbounded through main -> worker -> a -> b -> a, which is recursive/);
  const lines = refusal([par('main', ['worker', 'leaf']), recursive, leaf]).split('\n');
  expect(lines.slice(0, 4)).toEqual([
    'main.xc:11: the stack of this thread cannot be sized, because of the recursion a -> b -> a',
    "2.s:25: 'worker' calls 'a' here",
    "2.s:7: 'a' calls 'b' here",
    "2.s:16: 'b' calls 'a' here",
  ]);
  expect(lines[4]).toMatch(/#pragma stackfunction/);
  expect(refusal([par('main', ['f', 'leaf']), func('f', 'nop\nbla r0'), leaf])).toMatch(
    /'f' makes an indirect call\n2.s:7: the call through a pointer/,
  );
  expect(refusal([par('main', ['f', 'leaf']), func('f', 'bau r0'), leaf])).toMatch(/'f' makes an indirect call/);
  expect(refusal([par('main', ['f', 'leaf']), func('f', 'set sp, r0'), leaf])).toMatch(/frame of variable size/);
});

test('takes stated needs that refer to themselves as recursion', () => {
  const needs =
    '.linkset f.nstackwords, 2 + f.nstackwords\n.linkset f.maxthreads, f.maxthreads\n.linkset f.maxtimers, 3 $M f.maxtimers';
  const report = printReport(linkAssembly(`${func('main', 'bl f')}${func('f')}${needs}`).tiles);
  expect(report).toMatch(/used: +1 [^]*used: +3 [^]*f, which is recursive/);
});

test('points at the par that takes too many threads, and says what each branch takes', () => {
  const sources = [
    func('main', 'bl outer\nretsp 0'),
    par('outer', ['inner', 'leaf', 'leaf', 'leaf', 'leaf']),
    par('inner', Array(5).fill('leaf')),
    leaf,
  ];
  expect(refusal(sources).split('\n').slice(0, 4)).toEqual([
    'outer.xc:10: the program needs 9 threads on tile[0], which has 8',
    "outer.xc:11: 'inner' takes 5 threads",
    "outer.xc:12: 4 copies of 'leaf' take 4 threads",
    "1.s:6: 'main' calls 'outer' here",
  ]);
});

test("counts constructors' timers, and refuses too many chanends or too much memory", () => {
  const timers = `${func('main')}.set main.maxtimers, 10\n${func('setUp')}.set setUp.maxtimers, 1\n.section .ctors\n.word setUp`;
  expect(refusal(timers)).toMatch(/needs 11 timers[^]*'main' itself holds 10 timers[^]*global variables hold 1 timer/);
  expect(refusal(`${func('main')}.set main.maxchanends, 33`)).toMatch(/needs 33 chanends on tile\[0\], which has 32/);
  expect(refusal(func('main', 'ldaw r0, dp[huge]') + datum('.dp.bss', 'huge', '.space 70000'))).toMatch(
    /bytes of memory[^]*'huge' takes 70000 bytes/,
  );
  expect(refusal(func('main', 'entsp 16384'))).toMatch(/stack 65544/);
});

test('reports the use of each tile and each task', () => {
  const report = printReport(
    linkAssembly([
      par('main', ['leaf', 'leaf', 'f']),
      `${func('f', 'entsp 2\nbl leaf\nretsp 2')}.set f.maxtimers, 2`,
      leaf,
    ]).tiles,
  );
  expect(report).toMatch(/Threads available: +8, +used: +3 \. +OKAY\n +Timers available: +10, +used: +2 /);
  expect(report).toContain('leaf x 2 (main.xc:11): 2 threads, 0 timers, 0 chanends, 24 bytes of stack');
  expect(report).toMatch(/f \(main.xc:13\): 1 thread, 2 timers, 0 chanends, 20 bytes of stack\n +stack: f -> leaf/);
});
