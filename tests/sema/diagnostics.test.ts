// The warnings of the tools guide's 9.2, and the help that errors give.

import { describe, expect, test } from 'vitest';
import { analysed, side } from './support';

test.each([
  ['bidirectional-buffered-port', '«¦in» buffered port:8 p = A;'],
  ['char-subscripts', 'int f(int a[], «¦unsigned» char c) { return a[c]; }'],
  ['implicit-int', 'static «¦int» table[4];'],
  ['main', '«void¦int» main(void) {}'],
  ['main', 'int main(«int n¦») {}'],
  ['missing-braces', 'int a[1][2] = { «1, 2¦{1, 2}» };'],
  ['parentheses', 'void f(int a) { if («a = 1¦(a = 1)») {} }'],
  ['parentheses', 'int f(int a) { return «a & 1¦(a & 1)» == 1; }'],
  ['parentheses', 'int f(int a) { return 1 << «a + 1¦(a + 1)»; }'],
  ['return-type', '«¦int» f(void) { return 1; }'],
  ['return-type', 'int f(void) { return «¦1»; }'],
  ['return-type', 'int f(int a) { if (a) return 1; «¦else for (;;) {}» }'],
  ['switch-default', 'void f(int a) { switch (a) { «case 1¦default»: break; } }'],
  ['unused-function', 'static «¦inline» void f(void) {}'],
  ['unused-function', 'static void f(void)«;¦{}» void g(void) { f(); }'],
  ['unused-parameter', 'void f(int a) { «¦(void) a;» }'],
  ['unused-variable', 'void f(timer t) { t :> int «a¦_»; }'],
  ['unused-variable', 'static «¦const» int a = 1;'],
  ['type-limits', 'int f(«unsigned¦int» a) { return a < 0; }'],
  ['chained-comparison', 'int f(int a) { return 1 < a «¦&& a» <= 3; }'],
  ['ignored-qualifiers', '«const¦» int f(void);'],
  ['missing-field-initializers', 'struct { int a, b, c; } s = { «1, 2¦0» };'],
  ['sign-compare', 'int f(unsigned a, «int¦char» b) { return a < b && a != 1; }'],
  ['conversion', 'unsigned a = «¦(unsigned)» -1;'],
  ['div-by-zero', 'int f(int a) { return «1¦0» ? a % 0 : 0; }'],
  ['float-equal', 'int f(float a) { return a «==¦<» 1; }'],
  ['larger-than', 'char a[«101¦100»];'],
  ['padded', 'struct s { «char¦int» a; int b; };'],
  ['reinterpret-alignment', 'int f(«char¦float» a[]) { return (a, int); }'],
  ['shadow', 'int a; void f(void) { int «a¦b»; }'],
  ['attributes', '[[«speedy¦always_inline»]] void f(void);'],
])('-W%s: %s', (code, text) => {
  const warns = (index) => {
    const { diagnostics, errors } = analysed(side(text, index), { largerThan: 100 });
    expect(errors).toEqual([]);
    return diagnostics.some((diagnostic) => diagnostic.code === code);
  };
  expect([warns(0), warns(1)]).toEqual([true, false]);
});

describe('help', () =>
  test.each([
    ['int total; int f(void) { return totl; }', "did you mean 'total'?"],
    ['struct { int length; } s; int f(void) { return s.lenght; }', "did you mean 'length'?"],
    ['void f(void) { printf("x"); }', '#include <stdio.h>'],
    ['port p = XS1_PORT_1A;', '#include <xs1.h>'],
    ['int f(chanend c) { c :> int x; return x; }', 'lasts only for that input'],
    ['void g(int &a); void f(int a) { g(&a); }', "without '&'"],
    ['void f(port p) { p = 1; }', "'<:'"],
    ['int f(chanend ?c) { return c != null; }', "'isnull'"],
  ])('%s', (text, help) =>
    expect(analysed(text).errors.map((error) => error.help)).toEqual([expect.stringContaining(help)]),
  ));

test('one run finds each error once, in order', () => {
  const { errors } = analysed(`struct missing s1(void) { }
    int f(in port p) {
      struct nowhere a; a.x = a.y + 1;
      int b = unknown + unknown * 2; g(b, unknown); g(b);
      select { case p :> b: }
      par (int i = 0; i < 4; i++) p <: i;
      return b.x[1]; }`);
  expect(errors.map(({ code }) => code)).toEqual([
    'incomplete-type',
    'incomplete-type',
    'undeclared-name',
    'undeclared-name',
    'fall-through',
    'port-direction',
    'wrong-type',
  ]);
});
