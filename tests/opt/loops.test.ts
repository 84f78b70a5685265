import { describe, expect, test } from 'vitest';
import { optimised } from './support';

describe('bounds checks', () => {
  test.for([
    'int a[64]; int f(void) { int s = 0; for (int i = 0; i < 64; i++) s += a[i]; return s; }',
    'int f(int a[n], unsigned n) { int s = 0; for (unsigned i = 0; i < n; i++) s += a[i]; return s; }',
    'int a[50]; void f(int n) { int at = 0; while (n--) { a[at] = n; at = at == 49 ? 0 : at + 1; } }',
    'int a[9]; int f(void) { int best = 0; for (int i = 1; i < 9; i++) if (a[i] < a[best]) best = i; return best; }',
    'const char order[] = {2, 0, 1}; int a[3]; int f(int x) { return a[order[x & 1]]; }',
    'static short next[64]; int f(int x, int y) { next[x & 63] = y & 63; return next[next[next[0]]]; }',
    'int a[16]; int f(unsigned x) { return a[x % 16] + a[x >> 28] + (x < 10 ? a[x + 6] : 0); }',
    `int a[99]; static int f(int v[], int low, int high) { if (low >= high) return v[low];
       int mid = (low + high) / 2; return f(v, low, mid) - f(v, mid + 1, high);  } int g(void) { return f(a, 0, 98); }`,
  ])('are proved needless in %s', (source) => {
    expect(optimised(source).count('check')).toBe(0);
  });

  test('stay where an index can be one too large', () => {
    expect(optimised('int a[16]; int f(unsigned x) { return x < 11 ? a[x + 6] : 0; }').count('check')).toBe(1);
  });

  test.for(['next[1] = 64', 'next[1]++', '(next, char[])[3] = 1', 'other(next)'])(
    'stay where %s may spoil an index',
    (change) => {
      const source = `static short next[64]; void other(short a[]); void g(void) { ${change}; } int f(int x) { return next[next[x & 63]]; }`;
      expect(optimised(source).count('check')).toBe(1);
    },
  );

  test('leave a loop that is certain to make them', () => {
    const { count, inLoops } = optimised('void f(int a[], int n) { for (int i = 0; i < n; i++) a[i] += i; }');
    expect([count('check'), inLoops('check')]).toEqual([1, 0]);
  });

  test('stay in a copy of a loop whose output must come before the trap', () => {
    const { nodes, loops, count, inLoops } = optimised(
      'void f(streaming chanend c, int a[], int n) { for (int i = 0; i < n; i++) c <: a[i]; }',
    );
    expect([loops, count('check'), inLoops('check'), nodes('out').length]).toEqual([2, 1, 1, 2]);
  });

  test('do not move above an inner loop that does output', () => {
    const source = `int a[4]; void f(streaming chanend c, int n, int k) {
      do { for (int i = n; !(i * i >= 99); i++) c <: i; a[k]++; } while (--n); }`;
    expect(optimised(source, 's').inLoops('check')).toBe(1);
  });

  test('of a variable that stays in range are made once, on the way in', () => {
    const { count, inLoops } = optimised('int a[8]; void f(int n, int at) { while (n--) { a[at] = n; at = n & 7; } }');
    expect([count('check'), inLoops('check')]).toEqual([1, 0]);
  });
});

describe('memory in loops', () => {
  test('a global and a reference stay in registers', () => {
    const { inLoops } = optimised(
      'int total; void f(int &last, int n) { while (n) { total += n; last = total; n >>= 1; } }',
    );
    expect([inLoops('load'), inLoops('store')]).toEqual([0, 0]);
  });

  test.for(['asm("")', 'c <: 0', 'g()', 'unsafe { *p = 0; }'])('but a global is read again after %s', (statement) => {
    const source = `int flag; void g(void); void f(chanend c, int *unsafe p) { while (!flag) { ${statement}; } }`;
    expect(optimised(source).inLoops('load')).toBe(1);
  });

  test('a load that a test guards is not made early', () => {
    const source = 'unsafe int f(int *unsafe p, int n) { int s = 0; while (n--) if (n & 64) s += *p; return s; }';
    const { count, inLoops } = optimised(source, 1);
    expect([count('load'), inLoops('load')]).toEqual([1, 1]);
  });

  test('what one turn stores, the next has in a register', () => {
    const { inLoops } = optimised('int a[9]; void f(int n) { for (int i = 1; i < (n & 7); i++) a[i] = a[i - 1] * 3; }');
    expect([inLoops('load'), inLoops('store')]).toEqual([0, 1]);
  });

  test('a long fill becomes a call', () => {
    const { loops, nodes } = optimised('char a[500]; void f(void) { for (int i = 0; i < 500; i++) a[i] = 7; }');
    expect([loops, nodes('call')[0].data.callee]).toEqual([0, 'memset']);
  });
});

describe('counting', () => {
  const sum = (pragma, count) =>
    `void f(streaming chanend c, int n) {\n${pragma}\nfor (int i = 0; i < ${count}; i++) c <: 1; }`;

  test('a loop whose counter has no other use counts to zero', () => {
    const { inLoops } = optimised(sum('', 'n'));
    expect([inLoops('lts'), inLoops('add'), inLoops('branch'), inLoops('jump')]).toEqual([0, 1, 1, 0]);
  });

  test('a loop divides by a variable only once', () => {
    const { count, inLoops } = optimised('int f(unsigned x, unsigned m) { while (x > 9) x = x * x % m; return x; }');
    expect([count('divu'), inLoops('divu'), count('remu')]).toEqual([1, 0, 0]);
  });

  test('the pragma unrolls wholly, or by a factor', () => {
    expect(optimised(sum('#pragma loop unroll', 40))).toMatchObject({ loops: 0 });
    expect(optimised(sum('#pragma loop unroll', 40)).count('out')).toBe(40);
    const { count, inLoops } = optimised(sum('#pragma loop unroll(3)', 40));
    expect([count('out'), inLoops('out'), inLoops('branch')]).toEqual([4, 3, 1]);
  });

  const counts = ({ nodes }) => nodes('mark').map(({ data }) => data.count);

  test.for([0, 2, 's'])('a proven count is marked at level %s', (level) => {
    expect(counts(optimised(sum('', 40), level))).toEqual([40]);
    expect(counts(optimised(sum('', 'n'), level))).toEqual([]);
  });

  test("a user's count follows its loop, and goes with it", () => {
    const marked = (pragma, count) =>
      `void f(streaming chanend c, int n) { while (1) {\n${pragma}\nfor (int i = 0; i < ${count}; i++) {\n#pragma xta loop 12\nc <: 1; } } }`;
    expect(counts(optimised(marked('', 'n')))).toEqual([12]);
    expect(counts(optimised(marked('#pragma loop unroll(4)', 'n')))).toEqual([3]);
    expect(counts(optimised(marked('#pragma loop unroll', 12)))).toEqual([]);
    expect(counts(optimised(marked('', 1)))).toEqual([]);
  });
});

test('a short loop over a constant table is unrolled within another, and the table folds away', () => {
  const { loops, module } = optimised(`static const int step[4] = {1, -1, 8, -8};
    int f(char cells[64], int n) {
      int sum = 0;
      for (int i = 8; i < n; i++) for (int d = 0; d < 4; d++) if (cells[i + step[d]]) sum = sum * 7 + cells[i] + d;
      return sum;
    }`);
  expect([loops, module.globals]).toEqual([1, []]);
});
