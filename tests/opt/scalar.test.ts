import fc from 'fast-check';
import { expect, test } from 'vitest';
import { binaryOperations, canDivide, unaryOperations, wideOperations } from '../../src/ir/operations';
import { between, binaryRange, unaryRange } from '../../src/opt/ranges/intervals';
import { optimised } from './support';

/** Runs a function that has one block and no effects. */
function run({ blocks: [{ instructions, terminator }] }, ...parameters) {
  const values = new Map();
  const valueOf = (node) =>
    node.op === 'constant' ? node.data : node.op === 'parameter' ? parameters[node.data] : values.get(node);
  for (const node of instructions) {
    const args = node.args.map(valueOf);
    const operation = binaryOperations[node.op] ?? unaryOperations[node.op];
    values.set(
      node,
      operation
        ? operation(...args)
        : node.op === 'result'
          ? args[0][node.data]
          : wideOperations[node.op].evaluate(args),
    );
  }
  return terminator.args.map(valueOf);
}

const divisors = [2, 3, 5, 6, 7, 10, 14, 16, 19, 641, 1000, 65535, 65536, 0x40000001, 0x7fffffff];

function dividends(divisor) {
  const tops = [divisor, 2 ** 31 - (2 ** 31 % divisor), 2 ** 32 - (2 ** 32 % divisor), 2 ** 31, 0, 123456789];
  return tops.flatMap((top) => [top - 1, top, top + 1, 1 - top, -top, -1 - top]).map((number) => number | 0);
}

test.for([...divisors, -2, -7, -8, -0x7fffffff])('signed division by %i needs no divide', (divisor) => {
  const { fn, count } = optimised(`{int, int} f(int x) { return {x / (${divisor}), x % (${divisor})}; }`);
  expect(count('divs') + count('rems')).toBe(0);
  for (const x of dividends(Math.abs(divisor))) expect(run(fn, x)).toEqual([(x / divisor) | 0, (x % divisor) | 0]);
});

test.for([...divisors, 0x80000001, 0xfffffffe])('unsigned division by %i needs no divide', (divisor) => {
  for (const mask of [0xffffffff, 0x7fffffff, 0xffff, 15]) {
    const { fn, count } = optimised(
      `{int, int} f(unsigned x) { x &= ${mask}; return {x / ${divisor}u, x % ${divisor}u}; }`,
    );
    expect(count('divu') + count('remu')).toBe(0);
    for (const x of dividends(divisor)) {
      const dividend = (x & mask) >>> 0;
      expect(run(fn, x)).toEqual([(dividend / divisor) | 0, (dividend % divisor) | 0]);
    }
  }
});

test('at -Os a divide stays, and one that may trap stays even if unused', () => {
  expect(optimised('int f(int x) { return x / 7; }', 's').count('divs')).toBe(1);
  expect(optimised('int f(int x, int y) { int unused = x / y; return 0; }').count('divs')).toBe(1);
});

test('a wide product that is added to a sum is one instruction', () => {
  const signed = optimised('long long f(long long sum, int x, int y) { return sum + (long long)x * y; }');
  expect([signed.count('maccs'), signed.count('ladd')]).toEqual([1, 0]);
  expect(run(signed.fn, 5, 0, -3, 4)).toEqual([-7, -1]);
  const unsigned = optimised('long long f(long long sum, unsigned x, unsigned y) { return (long long)x * y + sum; }');
  expect([unsigned.count('maccu'), unsigned.count('ladd')]).toEqual([1, 0]);
  expect(run(unsigned.fn, 2, 0, -1, 2)).toEqual([0, 2]);
});

test('equal expressions are computed once, and extensions that nothing needs go', () => {
  expect(optimised('int f(int x, int y) { return (x * y + 1) ^ (y * x + 2); }').count('mul')).toBe(1);
  const narrow = optimised('void f(short &s, int x) { s = (short)x + (short)(x + 1) * 3; }');
  expect(narrow.count('sext')).toBe(0);
});

test('constants pass through branches and round loops', () => {
  expect(optimised('int f(int n) { int k = 1; while (n--) { if (k != 1) k = 2; } return k; }').result).toBe(1);
  expect(optimised('int f(void) { int s = 0; for (int i = 0; i < 1000; i++) s += 3; return s; }').result).toBe(3000);
});

test('arithmetic wraps round', () => {
  const { fn } = optimised('int f(int x) { return x + 1 > x; }');
  expect([run(fn, 1), run(fn, 0x7fffffff)]).toEqual([[1], [0]]);
});

test('a choice that arithmetic can make has no branch', () => {
  const { fn, count } = optimised('int f(int n, int x, int y) { if (x < y) n++; return n; }');
  expect(count('branch')).toBe(0);
  expect([run(fn, 7, 1, 2), run(fn, 7, 2, 2)]).toEqual([[8], [7]]);
});

test('a flag that is tested straight after it is set is threaded away', () => {
  const source = 'void g(int); void f(int x) { int flag = 0; if (x) { g(1); flag = 1; } if (flag) g(2); }';
  expect(optimised(source).count('branch')).toBe(1);
});

test('the range of an operation holds every value that it can give', () => {
  const word = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.integer(), fc.constantFrom(0x7fffffff, -0x80000000));
  const member = fc.tuple(word, word, word).map((three) => three.toSorted((a, b) => a - b));
  const property = fc.property(member, member, ([xLow, x, xHigh], [yLow, y, yHigh]) => {
    const [left, right] = [between(xLow, xHigh), between(yLow, yHigh)];
    const holds = ({ low, high }, value) => low <= value && value <= high;
    return (
      Object.entries(unaryOperations).every(([op, apply]) => holds(unaryRange(op, left), apply(x))) &&
      Object.entries(binaryOperations).every(
        ([op, apply]) =>
          (/^(div|rem)/.test(op) && !canDivide(op, x, y)) || holds(binaryRange(op, left, right), apply(x, y)),
      )
    );
  });
  fc.assert(property, { seed: 3, numRuns: 5000 });
});

test.for([
  ['x < 0 || y < 0 || x >= 40 || y > 29', 2],
  ["x <= 'z' && x >= 'a'", 1],
  ['x < 0 || a[y] || x >= 40', 3],
])('tests both ends of a range at once, unless a check lies between: %s', ([condition, branches]) => {
  const source = `void g(void); void f(int x, int y, int a[]) { if (${condition}) g(); }`;
  expect(optimised(source).count('branch')).toBe(branches);
});
