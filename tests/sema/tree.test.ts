// What the typed tree holds, where the manuals or `docs/language.md` say so and C cannot judge.

import { expect, test } from 'vitest';
import { describeType } from '../../src/sema/describe-type';
import { typeString } from '../../src/sema/type-string';
import { analysed } from './support';

function unitOf(text) {
  const { unit, errors } = analysed(text);
  expect(errors.map(({ message }) => message)).toEqual([]);
  return unit;
}

const bodyOf = (text) => unitOf(text).functions.at(-1).definition.body.body;

test.each([
  ['void f(chanend c, timer t, const clock k)', 'f{0}(chd,t,ck)'],
  ['transaction f(chanend c)', 'ft{0}(chd)'],
  ['select f(void)', 'fs{0}(0)'],
  ['{int, char} f()', 'f{si,uc}(0)'],
  ['void f(in buffered port:8 p, out port ?q, void port r)', 'f{0}(bi:p:8,no:p,w:p)'],
  ['void f(const int a[], int b[2][3], int &?c)', 'f{0}(&(a(:c:si)),&(a(2:a(3:si))),n:&(si))'],
  ['void f(int a[n], static const int n, streaming chanend c)', 'f{0}(&(a(#1:si)),k:si,s:chd)'],
  ['void f(int *a, int * alias b, int * movable c, int * unsafe d)', 'f{0}(qr(si),qa(si),qm(si),p(si))'],
  ['interface i { int g(char c); }; void f(client interface i a)', 'f{0}(ic(i){m(g){f{si}(uc)}})'],
])('%s has the type string %s', (text, string) =>
  expect(typeString(unitOf(`${text};`).functions.at(-1).type)).toBe(string),
);

test('a type string stays small when types double', () => {
  const levels = Array.from({ length: 40 }, (_, n) => `struct s${n + 1} { struct s${n} * unsafe a, * unsafe b; };`);
  const { type } = unitOf(`struct s0 { int a; }; ${levels.join('')} struct s40 x;`).variables.at(-1);
  expect(typeString(type).length).toBeLessThan(1e6);
});

test('types are described as they are written', () => {
  const written = [
    'const char[]',
    'int[2][3]',
    'unsigned &?',
    'in buffered port:8',
    'streaming chanend ?',
    'struct s * unsafe',
    'int (&?)[4]',
  ];
  const text =
    'struct s; void f(const char a[], int b[2][3], unsigned &?c, in buffered port:8 d, streaming chanend ?e, struct s * unsafe g, int (&?h)[4]);';
  expect(unitOf(text).functions.at(-1).type.parameters.map(describeType)).toEqual(written);
});

test.each([
  ['sizeof(4000000000)', 4n],
  ['4000000000 > 0', 1n],
  ['-2147483648', -2147483648n],
  ['-3000000000', -3000000000n],
  ['1 << 32', 0n],
  ['-8 >> 40', -1n],
  ['1 << 1000000000', 0n],
  ['n * 2', 6n],
])('%s is %i', (text, value) =>
  expect(unitOf(`const int n = 3; long long x = ${text};`).variables.at(-1).initializer[0].value.value).toBe(value),
);

test('an initialiser without inner braces fills parts in order', () => {
  const { type, initializer } = unitOf(
    'struct { char a; short b[2]; char t[3]; } x[] = { 1, 2, 3, "ab", { 4, { 5 } }, 6 };',
  ).variables.at(-1);
  expect(type.length).toBe(3);
  expect(initializer.map(({ offset, value }) => `${offset}:${value.bytes ?? value.value}`).join(' ')).toBe(
    '0:1 2:2 4:3 6:ab 10:4 12:5 20:6',
  );
});

test('nested and replicated pars become one list of placed threads', () => {
  const [{ threads }] = bodyOf(`[[combinable]] void g(int); int main(void) { par {
    par (int i = 3; i > 0; i -= 2) on tile[i / 2].core[0]: g(i);
    on tile[1]: [[combine]] par { g(7); g(8); }
    par (int i = 0; i < 2; i++) if (i) on tile[0].core[0]: g(9); } }`);
  const summary = threads.map(({ body, tile, group }) => [
    Number(body.expression.args[0].value),
    tile,
    threads.filter((other) => group !== undefined && other.group === group).length,
  ]);
  expect(summary).toEqual([
    [3, 1, 0],
    [1, 0, 2],
    [7, 1, 2],
    [8, 1, 2],
    [9, 0, 2],
  ]);
});

test('the copies of a thread share static locals and nothing else', () => {
  const text = 'void f(void) { par (int i = 0; i < 2; i++) {{ static int s; int a = s; }} }';
  const [first, second] = bodyOf(text)[0].threads.map(({ body }) => body.body[0]);
  expect(first.variable).not.toBe(second.variable);
  expect(first.initializer[0].value.variable).toBe(second.initializer[0].value.variable);
});

test('pragmas govern the next construct and no more', () => {
  const [first, second, call, after] = bodyOf(`void g(void); void f(int a[]) {
    #pragma unsafe arrays
    #pragma loop unroll(4)
    while (a[0]) {}
    while (a[0]) {}
    #pragma stackcalls 9
    g(); g(); }`);
  expect([first.condition.checked, first.unroll, second.condition.checked, second.unroll]).toEqual([
    false,
    4,
    true,
    undefined,
  ]);
  expect([call.expression.stackWords, after.expression.stackWords]).toEqual([9, undefined]);
});

test('linkage follows all the declarations', () => {
  const { functions } = unitOf(
    'inline void a(void) {} inline void b(void) {} void b(void); static inline void c(void) {} extern inline void d(void) {}',
  );
  expect(functions.slice(-4).map(({ linkage }) => linkage)).toEqual(['inline', 'external', 'internal', 'external']);
});

test('a program may take a name from a header that it did not ask for', () => {
  const errorsWith = (header, first, second) =>
    analysed(`#include <${header}>\nstatic int ${first}(timer t) { return 0; } int ${second};`, {}, true).errors;
  expect(errorsWith('xs1.h', 'delay_ticks', 'delay_seconds')).toHaveLength(0);
  expect(errorsWith('stdio.h', 'puts', 'putchar')).toHaveLength(2);
});

test("a system header's inline functions are analysed only if called", () => {
  const { unit } = analysed('#include <xs1.h>\nvoid f(clock c) { start_clock(c); }', {}, true);
  const defined = (name) => unit.functions.find((symbol) => symbol.name === name).definition !== undefined;
  expect([defined('start_clock'), defined('stop_clock')]).toEqual([true, false]);
});
