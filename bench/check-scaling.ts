// Times the safety checks on call graphs of 500 and 5,000 functions under a `par`. Ten times the functions may take at
// most twelve times as long. Each function has a global of its own, and a call whose order must be proved not to matter.

import { check } from '../src/check/check';
import { preprocess } from '../src/preprocess/preprocess';
import { analyse } from '../src/sema/analyse';
import type { Unit } from '../src/sema/tree';
import { Refusal, type Diagnostic } from '../src/source/diagnostic';
import { memoryFiles } from '../src/source/files';
import { sourceFile } from '../src/source/span';
import { parse } from '../src/syntax/parse';

const LIMIT = 12;
const [SMALL, LARGE] = [500, 5000];
const ROUNDS = 15;

/** For function `i` of `count`, the functions that it calls. */
const shapes: Readonly<Record<string, (i: number, count: number) => number[]>> = {
  chain: (i) => [i + 1],
  tree: (i) => [2 * i + 1, 2 * i + 2],
  lattice: (i) => [i + 1, i + 2, i + 7],
  scattered: (i, count) => [i + 1, i + 1 + ((i * 7919) % (count - i))],
  recursive: (i, count) => [(i + 1) % count, (i * 31) % count],
};

function sourceOf(shape: string, functions: number): string {
  const count = functions / 2;
  const thread = (name: string): string[] => {
    const indices = Array.from({ length: count }, (_, i) => i);
    const define = (i: number): string => {
      const calls = shapes[shape](i, count).filter((callee) => callee < count);
      const body = calls.map((callee) => `sum += ${name}${callee}(n - 1) + scale;`).join(' ');
      return `int ${name}${i}(int n) { int sum = ${name}Count${i}++; if (n) { ${body} } return sum; }`;
    };
    return [...indices.map((i) => `int ${name}Count${i}; int ${name}${i}(int n);`), ...indices.map(define)];
  };
  const main = 'int main(void) { scale = 2; par { left0(9); right0(9); } return 0; }';
  return ['int scale;', ...thread('left'), ...thread('right'), main].join('\n');
}

function refuse(diagnostic: Diagnostic): void {
  if (diagnostic.severity === 'error') throw new Refusal(diagnostic);
}

function unitOf(text: string): Unit {
  const options = { files: memoryFiles({}), paths: { quote: [], user: [], system: [] }, prologue: '', assembly: false };
  const { tokens } = preprocess(sourceFile('graph.xc', text), options, refuse);
  return analyse(parse(tokens, refuse)!, refuse);
}

/** CPU time in milliseconds. The summaries are kept to the end, as a build keeps them. */
function timeOf(units: readonly Unit[]): number {
  const start = process.cpuUsage();
  const summaries = units.map((unit) => check(unit, refuse));
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / summaries.length;
}

const rounded = (value: number): number => Number(value.toFixed(1));

// Ten small graphs are timed against one large, in turn, so that both meet the same caches and garbage collector.
// Other work on the machine can only add time, so the least of the rounds is taken.
const rows = Object.keys(shapes).map((shape) => {
  const smallUnits = Array.from({ length: LARGE / SMALL }, () => unitOf(sourceOf(shape, SMALL)));
  const largeUnit = unitOf(sourceOf(shape, LARGE));
  const samples = Array.from({ length: ROUNDS }, () => [timeOf(smallUnits), timeOf([largeUnit])]);
  const [small, large] = [0, 1].map((size) => Math.min(...samples.map((sample) => sample[size])));
  return { shape, [`${SMALL} (ms)`]: rounded(small), [`${LARGE} (ms)`]: rounded(large), ratio: rounded(large / small) };
});
console.table(rows);
if (rows.some(({ ratio }) => ratio > LIMIT)) process.exitCode = 1;
