import { expect, test } from 'vitest';
import { optimised } from './support';

const predicates = 'void timerafter(unsigned); void pinseq(unsigned); void other(void);';
const built = (source) => optimised(`${predicates}\n${source}`);
const setUp = ({ inLoops }, depth) => ['clre', 'vector', 'eeu'].map((op) => inLoops(op, depth));

test('a condition is set once for a run of inputs, and for a loop', () => {
  expect(built('int f(in port p) { int x, y; p :> x; p :> y; return x + y; }').count('setc')).toBe(1);
  const { inLoops } = built('void f(timer t, int time) { while (1) { t when timerafter(time) :> void; time += 9; } }');
  expect([inLoops('setc'), inLoops('setd')]).toEqual([0, 1]);
});

test('a buffered port forgets its condition, and an unbuffered one does not', () => {
  const wait = (type) => built(`void f(${type} p) { p when pinseq(1) :> void; p when pinseq(1) :> void; }`);
  expect([wait('in buffered port:8').count('setc'), wait('in port').count('setc')]).toEqual([2, 1]);
});

test.for(['other()', 'asm("")', 'p[j] when pinseq(1) :> void'])('a condition is set again after %s', (between) => {
  const { nodes } = built(`void f(in port p[], int i, int j) { p[i] :> void; ${between}; p[i] :> void; }`);
  expect(nodes('setc').filter(({ args }) => args[1].data === 1).length).toBe(2);
});

const server = (action) => `
  void f(chanend c, timer t, int time) {
    int x = 0;
    while (1) select {
      case c :> x: ${action}; break;
      case x => t when timerafter(time) :> void: time += x; break;
    }
  }`;

test('a server sets up its select once, and its time only when that changes', () => {
  const loop = built(server(''));
  expect([...setUp(loop), loop.inLoops('setc'), loop.inLoops('eet')]).toEqual([0, 0, 0, 0, 1]);
  const [moved] = loop.nodes('setd').filter(({ args }) => args[1].op === 'add');
  expect([loop.inLoops('setd'), moved.block === moved.args[1].block]).toEqual([1, true]);
});

test('only a case that may disturb the events goes back through the set-up', () => {
  const loop = built(server('other()'));
  expect([setUp(loop, 1), setUp(loop, 2), loop.inLoops('wait', 2)]).toEqual([[1, 2, 1], [0, 0, 0], 1]);
});

test('replicated cases are set up once too', () => {
  const loop = built(
    'void f(chanend c[n], unsigned n) { while (1) select { case (unsigned i = 0; i < n; i++) c[i] :> int x: c[i] <: x; break; } }',
  );
  const [wait] = loop.nodes('wait');
  expect([loop.inLoops('clre'), wait.block.instructions]).toEqual([0, []]);
});

test('a case whose resource changes is set up every time', () => {
  const loop = built('void f(chanend c[4]) { int i = 0; while (1) select { case c[i] :> i: break; } }');
  expect(setUp(loop)).toEqual([1, 1, 1]);
});

test('an ordered select keeps its vectors, and disables only the cases after the first', () => {
  const loop = built(`void f(chanend a, chanend b, chanend c) {
    while (1) {
      #pragma ordered
      select { case a :> int x: break; case b :> int x: break; case c :> int x: break; }
    }
  }`);
  expect([...setUp(loop), loop.inLoops('edu'), loop.inLoops('poll')]).toEqual([0, 0, 2, 2, 2]);
});

test('a guard on a port leaves the vectors outside the loop, unless the port may be null', () => {
  const receiver = (port) =>
    built(`void f(in port ${port}, chanend c) {
    int busy = 0;
    while (1) select { case !busy => p when pinseq(0) :> void: busy = 1; break; case c :> busy: break; }
  }`);
  expect([setUp(receiver('p')), receiver('p').inLoops('edu')]).toEqual([[0, 0, 1], 1]);
  expect(setUp(receiver('?p'))).toEqual([1, 2, 2]);
});
