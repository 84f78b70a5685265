import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readXn } from '../../src/platform/xn/read';
import { sourceFile } from '../../src/source/span';
import { hypercube, line, networkXn } from './networks';

const read = (...args) => readXn(sourceFile('net.xn', networkXn(...args)));

/** The nodes that a message visits, by the rule of the system specification. */
function path({ nodes, links }, from, to) {
  const visited = [from];
  for (let at = from; at !== to && visited.length <= nodes.length * 4; visited.push(at)) {
    const direction = nodes[at].directions[31 - Math.clz32(nodes[at].id ^ nodes[to].id)];
    const exits = links.flatMap(({ ends: [a, b] }) => [
      [a, b],
      [b, a],
    ]);
    const next = exits.filter(([near]) => near.node === at && near.direction === direction).map(([, far]) => far.node);
    expect(new Set(next).size).toBe(1);
    at = next[0];
  }
  expect(visited.at(-1)).toBe(to);
  return visited;
}

const pairs = (count) => Array.from({ length: count * count }, (_, n) => [Math.floor(n / count), n % count]);

test.each([2, 3, 5, 8])('a line of %i routes by the shortest way', (count) => {
  const platform = read(count, line(count));
  for (const [a, b] of pairs(count)) expect(path(platform, a, b)).toHaveLength(Math.abs(a - b) + 1);
});

test.each([1, 2, 3, 4])('a hypercube of %i dimensions corrects one dimension at a time, in one order', (dimensions) => {
  const platform = read(2 ** dimensions, hypercube(dimensions));
  for (const [a, b] of pairs(2 ** dimensions)) {
    const ids = path(platform, a, b).map((node) => platform.nodes[node].id);
    const flips = ids.slice(1).map((id, hop) => id ^ ids[hop]);
    expect(flips).toEqual([8, 4, 2, 1].filter((bit) => (ids[0] ^ ids.at(-1)) & bit));
  }
});

test('a ring with lines attached, and any other connected network, delivers every message', () => {
  const tailed = read(8, [...hypercube(2), [0, 4], [4, 5], [3, 6], [6, 7]]);
  for (const [a, b] of pairs(8)) path(tailed, a, b);
  const network = fc.array(fc.tuple(fc.nat(), fc.nat()), { minLength: 1, maxLength: 6 }).map((choices) => ({
    count: choices.length + 1,
    edges: choices.flatMap(([a, b], n) => [[n + 1, a % (n + 1)], ...(b % 3 || n < 1 ? [] : [[n + 1, n]])]),
  }));
  const delivers = fc.property(network, ({ count, edges }) => {
    const platform = read(count, edges);
    expect(platform.nodes[0].id).toBe(0);
    for (const [a, b] of pairs(count)) path(platform, a, b);
  });
  fc.assert(delivers, { seed: 1, numRuns: 40 });
});

test('XS1-G tiles are numbered by node and core, and their nodes must form a hypercube', () => {
  const ids = read(2, line(2), 'XS1-G4B').tiles.map(({ routingId }) => routingId);
  expect(ids).toEqual([0, 1, 2, 3, 0x100, 0x101, 0x102, 0x103]);
  expect(read(8, hypercube(3), 'XS1-G4B').tiles).toHaveLength(32);
  expect(() => read(3, line(3), 'XS1-G4B')).toThrow(/hypercube/);
});

test('a node that no link reaches is refused', () => {
  expect(() => read(3, line(2))).toThrow(/no chain of links/);
});
