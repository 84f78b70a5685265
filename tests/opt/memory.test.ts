import { expect, test } from 'vitest';
import { optimised } from './support';

test.for([
  ['another global', 'int a, b; int f(void) { a = 1; b = 2; return a; }'],
  ['another reference', 'int f(int &a, int &b) { a = 1; b = 2; return a; }'],
  ['the next element', 'int f(int a[], int i) { a[i] = 1; a[i + 1] = 2; return a[i]; }'],
  [
    'another member',
    'struct s { int x, y; }; int f(struct s a[], int i, int j) { a[i].x = 1; a[j].y = 2; return a[i].x; }',
  ],
  ['a checked index', 'struct { int v[4], top; } s; int f(int i) { s.top = 1; s.v[i] = 2; return s.top; }'],
  [
    'a callee that writes something else',
    'int a, b; __attribute__((noinline)) void g(void) { b++; } int f(void) { a = 1; g(); return a; }',
  ],
])('a stored value survives %s', ([, source]) => {
  expect(optimised(source).result).toBe(1);
});

test.for([
  ['an unknown index', 'int f(int a[], int i, int j) { a[i] = 1; a[j] = 2; return a[i]; }'],
  ['an unsafe pointer', 'int a; unsafe int f(int *unsafe p) { a = 1; *p = 2; return a; }'],
  ['an unsafe pointer beside a reference', 'unsafe int f(int &a, int *unsafe p) { a = 1; *p = 2; return a; }'],
  ['a byte of it', 'int f(int &a, int i) { a = 1; (a, char[])[i] = 2; return a; }'],
  [
    'a callee that writes it',
    'int a; __attribute__((noinline)) void g(void) { a++; } int f(void) { a = 1; g(); return a; }',
  ],
  ['assembly that names it', 'static int a = 1; int f(void) { asm("stw r0, dp[a]"); return a; }'],
  [
    'a thread that was sent its address',
    'unsafe int f(chanend c) { int a = 1; int *unsafe p = &a; c <: p; a = 1; c :> int; return a; }',
  ],
])('a value is loaded again after %s', ([, source]) => {
  expect(optimised(source).count('load')).toBe(1);
});

test('the range of an index is not carried over to the object that its pointer turns out to lie in', () => {
  const { result, count } = optimised(`
    int a[8];
    unsafe int f(int i) {
      int *unsafe p = a;
      for (int turn = 0; turn < 2; turn++) p += 2;
      a[5] = 1;
      p[i & 1] = 2;
      return a[5];
    }`);
  expect([result, count('load')]).toEqual([undefined, 1]);
});

test('a private variable that is never written is a constant', () => {
  const { result, module } = optimised('static short table[] = {3, -5}; int f(void) { return table[1]; }');
  expect([result, module.globals]).toEqual([-5, []]);
});

test('a store that is overwritten goes, unless something may read it first', () => {
  expect(optimised('int a; void f(void) { a = 1; a = 2; }').count('store')).toBe(1);
  expect(optimised('int a; void f(chanend c) { a = 1; c <: 0; a = 2; }').count('store')).toBe(2);
});

test('structs, short arrays and their bytes become values', () => {
  const { result, count } = optimised(`
    struct point { short x, y; int z; };
    static int sum(struct point p) { return p.x + p.y + p.z; }
    int f(void) {
      struct point a = {1, -2, 30}, b;
      unsigned word = 0x11223344;
      int squares[4];
      for (int i = 0; i < 4; i++) squares[i] = i * i;
      b = a;
      (word, unsigned char[])[1] = 0xff;
      return sum(b) + squares[3] + (word == 0x1122ff44);
    }`);
  expect([result, count('store'), count('copy')]).toEqual([39, 0, 0]);
});
