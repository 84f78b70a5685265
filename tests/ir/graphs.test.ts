import fc from 'fast-check';
import { expect, test } from 'vitest';
import { removeUnreachableBlocks } from '../../src/ir/control-flow';
import { Dominators } from '../../src/ir/dominators';
import { Loops } from '../../src/ir/loops';
import { addEdge, createBlock, createFunction } from '../../src/ir/nodes';

function graph(size, edges) {
  const fn = createFunction({ name: 'f', linkage: 'external', span: undefined, parameters: [], results: 0 });
  fn.blocks = Array.from({ length: size }, () => createBlock(fn));
  for (const [from, to] of edges)
    if (!fn.blocks[from].successors.includes(fn.blocks[to])) addEdge(fn.blocks[from], fn.blocks[to]);
  return fn;
}

function reachedAvoiding(start, avoided) {
  const reached = new Set(start === avoided ? [] : [start]);
  for (const block of reached) for (const next of block.successors) if (next !== avoided) reached.add(next);
  return reached;
}

const graphs = fc
  .array(fc.tuple(fc.nat(11), fc.integer({ min: 1, max: 11 })), { minLength: 10, maxLength: 30 })
  .map((edges) => graph(12, [[0, 1], ...edges]));

test('a block dominates exactly those that cannot be reached without it', () => {
  const property = fc.property(graphs, (fn) => {
    const dominators = new Dominators(fn);
    for (const a of dominators.order) {
      const around = reachedAvoiding(fn.blocks[0], a);
      expect(dominators.order.filter((b) => dominators.dominates(a, b))).toEqual(
        dominators.order.filter((b) => !around.has(b)),
      );
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a loop holds the blocks that reach a latch without passing its header', () => {
  const property = fc.property(graphs, (fn) => {
    removeUnreachableBlocks(fn);
    const loops = new Loops(fn, new Dominators(fn));
    for (const loop of loops.all) {
      const inside = (block) =>
        block === loop.header || loop.latches.some((latch) => reachedAvoiding(block, loop.header).has(latch));
      const dominated = fn.blocks.filter((block) => !reachedAvoiding(fn.blocks[0], loop.header).has(block));
      expect(loop.blocks.map(({ id }) => id).sort()).toEqual(
        dominated
          .filter(inside)
          .map(({ id }) => id)
          .sort(),
      );
      for (const { blocks } of loop.children) {
        const start = loop.blocks.indexOf(blocks[0]);
        expect(blocks.every((block, index) => loop.blocks[start + index] === block)).toBe(true);
      }
      expect(fn.blocks.filter((block) => loops.contains(loop, block)).length).toBe(loop.blocks.length);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});

test('a chain of 100,000 tests that meet in one block needs no recursion', () => {
  const size = 100_000;
  const fn = graph(size + 1, []);
  for (let index = 0; index < size; index++) {
    if (index + 1 < size) addEdge(fn.blocks[index], fn.blocks[index + 1]);
    addEdge(fn.blocks[index], fn.blocks[size]);
  }
  expect(new Dominators(fn).parent(fn.blocks[size]).id).toBe(0);
});
