import fc from 'fast-check';
import { expect, test } from 'vitest';
import { capacityFor, difference, firstOf, intersection, rangeOf, union } from '../../src/check/graph/cell-set';

const size = 200;
const capacity = capacityFor(size);
const all = [...Array(size).keys()];
const members = (set) => all.filter((cell) => intersection(set, rangeOf(cell, cell + 1, capacity)));
const ranges = fc.array(fc.tuple(fc.nat(size), fc.nat(size)), { maxLength: 4 });

test('sets of cells behave as sets', () => {
  const property = fc.property(ranges, ranges, (...lists) => {
    const [a, b] = lists.map((list) =>
      list.reduce((set, [start, end]) => union(set, rangeOf(start, end, capacity)), 0),
    );
    const [inA, inB] = lists.map((list) => (cell) => list.some(([start, end]) => start <= cell && cell < end));
    expect(members(union(a, b))).toEqual(all.filter((cell) => inA(cell) || inB(cell)));
    expect(members(intersection(a, b))).toEqual(all.filter((cell) => inA(cell) && inB(cell)));
    expect(members(difference(a, b))).toEqual(all.filter((cell) => inA(cell) && !inB(cell)));
    expect(members(firstOf(a))).toEqual(all.filter(inA).slice(0, 1));
    expect(difference(a, a)).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
