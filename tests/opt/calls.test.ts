import { expect, test } from 'vitest';
import { optimised } from './support';

const names = ({ module }) => module.functions.map(({ name }) => name).sort();

test('-O0 inlines only what must be, and drops what nothing refers to', () => {
  const built = optimised(
    `static int unused(void) { return 1; } static int small(void) { return 2; } static void named(void) {}
     __attribute__((always_inline)) static int forced(int x) { return x + 1; }
     int f(void) { asm("bl named"); return small() + forced(3); }`,
    0,
  );
  expect(names(built)).toEqual(['f', 'named', 'small']);
  expect(built.count('add')).toBe(1);
});

test("an inlined function's timers add to those that its caller holds", () => {
  const { fn, nodes } = optimised(`
    void other(void);
    static void pause(void) { timer t; t :> void; other(); }
    void f(void) { timer u; u :> void; pause(); }`);
  expect([fn.peak.timers, nodes('call')[0].data.held.timers]).toEqual([2, 2]);
});

test('each inlined select has its own dispatch', () => {
  const { nodes } = optimised(`
    static inline int either(chanend a, chanend b) { int x; select { case a :> x: return x; case b :> x: return -x; } }
    int f(chanend a, chanend b) { int first = either(a, b); return first + either(b, a); }`);
  expect(new Set(nodes('dispatch').map(({ data }) => data)).size).toBe(2);
});

test("inlined arrays share memory with each other, but not with the caller's", () => {
  const { fn } = optimised(`
    void use(int a[]);
    static inline void inner(void) { int theirs[9]; use(theirs); }
    void f(void) { int mine[9]; use(mine); inner(); inner(); use(mine); }`);
  const [mine, first, second] = [...fn.leaves.values()]
    .filter(({ op }) => op === 'slot')
    .map(({ data }) => data.lifetime);
  expect(mine.from <= first.from && first.to < second.from && second.to <= mine.to).toBe(true);
});

test('a function that a timing command names stays a function', () => {
  const source =
    '#pragma xta command "analyze function timed"\nstatic int timed(void) { return 1; } int f(void) { return timed(); }';
  expect(optimised(source).count('call')).toBe(1);
});

test('a bound that every caller passes reaches the callee, which then needs no parameter for it', () => {
  const { fn, count } = optimised(`
    int a[8], b[8];
    __attribute__((noinline)) static int f(int v[], int i) { return v[i]; }
    int g(void) { return f(a, 2) + f(b, 7); }`);
  expect([count('check'), fn.parameters.length]).toEqual([0, 2]);
});

test('a last call of itself becomes a loop', () => {
  const { count, loops } = optimised('int f(int n) { return n < 2 ? 1 : n * f(n - 1); }', 's');
  expect([count('call'), loops]).toEqual([0, 1]);
});
