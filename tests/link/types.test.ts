import { expect, test } from 'vitest';
import { runExecutable } from '../../src/driver/simulation/run';
import { MemoryHost } from '../../src/machine/memory-host';
import { buildAssembly, linkAssembly } from '../support/assembly';
import { func, refusal } from './support';

const pair = (declared, defined, caller = 'a.xc') => [
  `.file "${caller}"\n.extern f, "${declared}"\n${func('main', 'bl f')}`,
  `.file "b.xc"\n.typestring f, "${defined}"\n${func('f')}`,
];

test.each([
  ['f{si}(sl)', 'f{si}(si)'],
  ['a(*:si)', 'a(4:si)'],
  ['f{0}(&(a(4:si)))', 'f{0}(&(a(:si)))'],
  ['f{0}(&(a(:c:uc)),va)', 'f{0}(p(c:uc),va)'],
  ['f{0}(&(s(t){}))', 'f{0}(&(s(t){m(a){si}}))'],
  ['f{0}(ui,ui,ui)', 'f{0}(chd,bi:p:32,t)', 'a.c'],
  ['f{0}(p(si),p(si),p(si))', 'f{0}(&(si),n:&(si),&(a(:si)))', 'a.c'],
  ['f{si}()', 'f{0}(si)', 'a.c'],
  ['f{0}(p(0),p(f{si}(p(c:0))))', 'f{0}(p(uc),p(c:0))', 'a.c'],
  ['f{0}(m:chd,&(a(:ui)))', 'f{0}(s:chd,a(:ui))', 'a.S'],
])('%s may be declared for %s', (declared, defined, caller) =>
  expect(linkAssembly(pair(declared, defined, caller)).diagnostics).toEqual([]),
);

test.each([
  ['si', 'ui', 'int f', 'unsigned f'],
  ['a(3:si)', 'a(4:si)', 'int f[3]', 'int f[4]'],
  ['p(si)', 'a(4:si)', 'int *f', 'int f[4]'],
  ['f{si}(si)', 'f{si,si}(si,ss)', 'int f(int)', '{int, int} f(int, short)'],
  ['f{0}(chd)', 'f{0}(s:chd)', 'void f(chanend)', 'void f(streaming chanend)'],
  ['f{0}(i:p)', 'f{0}(bi:p:8)', 'void f(in port)', 'void f(buffered in port:8)'],
  ['f{0}(&(c:si))', 'f{0}(&(si))', 'void f(const int &)', 'void f(int &)'],
  ['f{0}(chd)', 'ft{0}(chd)', 'void f(chanend)', 'transaction f(chanend)'],
  ['s(t){m(a){si}}', 's(t){m(a){uc}}', 'struct t { int a } f', 'struct t { char a } f'],
])('%s may not be declared for %s', (declared, defined, here, there) => {
  expect(refusal(pair(declared, defined)).split('\n').slice(0, 2)).toEqual([
    `1.s:8: 'f' is declared in this file as '${here}', but is defined with another type`,
    `2.s:8: defined here as '${there}'`,
  ]);
});

test('points at the declaration, the definition and the use', () => {
  const [caller, callee] = pair('si', 'ui');
  expect(refusal([`${caller}.declared f, "a.h:3:12"`, `${callee}.declared f, "b.xc:5:10"`])).toMatch(
    /^a.h:3: .*\nb.xc:5: defined here.*\n1.s:8: first used here/,
  );
});

test('a disagreement with C is a warning', () => {
  expect(linkAssembly(pair('f{si}(sll)', 'f{si}(si)', 'a.c'))).toMatchObject({
    xe: expect.anything(),
    diagnostics: [{ severity: 'warning' }],
  });
});

// The caller passes the words 1 to 7. The callee prints the first eight words that it receives.
async function received(declaration, defined) {
  const arguments_ = [1, 2, 3, 4, 5, 6, 7]
    .reverse()
    .map((n) => (n > 4 ? `ldc r0, ${n}\nstw r0, sp[${n - 4}]` : `ldc r${n - 1}, ${n}`));
  const caller = `${declaration}\n${func('main', `entsp 8\n${arguments_.join('\n')}\nbl f\nldc r0, 0\nretsp 8`)}`;
  const copies = [0, 1, 2, 3].map((n) => `stw r${n}, sp[${n + 1}]\nldw r11, sp[${n + 10}]\nstw r11, sp[${n + 5}]`);
  const callee = `.file "b.xc"\n.typestring f, "${defined}"\n${func('f', `entsp 9\n${copies.join('\n')}\nldc r0, 6\nldc r1, 1\nldaw r2, sp[1]\nldc r3, 32\nbl _DoSyscall\nretsp 9`)}`;
  let output;
  const host = Object.assign(new MemoryHost(), { writeOutput: (_, bytes) => (output = Uint8Array.from(bytes)) });
  expect(await runExecutable(buildAssembly([caller, callee]), 'a.xe', [], host)).toBe(0);
  return [...new Int32Array(output.buffer)];
}

test.each([
  ['.file "a.c"', 'f{0}(&(a(:si)),si)', [1, 2, -1]],
  ['.file "a.c"', 'f{s(t){}}(sll,a(:si),a(:si))', [1, 2, 3, 4, 5, -1, -1]],
  ['.file "a.c"', 'f{0}(qr(si),a(:si))', [1, 2, 0x10000, 0x10000, -1]],
  ['.extern f, "f{0}(a(9:si),a(:si))"', 'f{0}(a(:si),a(:si))', [1, 2, 9, 3]],
  ['.extern f, "f{0}(a(:si),a(:si))"', 'f{0}(a(9:si),a(:si))', [1, 2, 4]],
  ['.extern f, "f{0}(a(9:si),a(:si),si,si)"', 'f{0}(a(:si),a(:si),si,si)', [1, 2, 3, 4, 9, 5]],
  ['', 'f{0}(a(:si))', [1, 2]],
])('a call under %j to %s gets its hidden words', async (declaration, defined, words) => {
  expect((await received(declaration, defined)).slice(0, words.length)).toEqual(words);
});
