// Times the safety checks on call graphs of 500 and 5,000 functions under a `par`. Ten times the functions may take at
// most twelve times as long. Each function has a global of its own, and a call whose order must be proved not to matter.
//
// The limit is on one check in a new process, which is what xcc does. The warm ratio leaves out the engine's start-up,
// and so shows the growth itself, with that of cache misses and garbage collection.

import { execFileSync } from 'node:child_process';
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
const ROUNDS = 7;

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

/** CPU time for each unit, in milliseconds. The summaries are kept to the end, as a build keeps them. */
function timeOf(units: readonly Unit[]): number {
  const start = process.cpuUsage();
  const summaries = units.map((unit) => check(unit, refuse));
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000 / summaries.length;
}

/** The first check in this process, and the best of several once the engine has warmed up. */
function measure(shape: string, functions: number): [first: number, warm: number] {
  const newUnit = (): Unit => unitOf(sourceOf(shape, functions));
  const units = [newUnit()];
  const first = timeOf(units);
  // Ten small graphs stand against one large, so that both fill the caches alike.
  while (units.length < LARGE / functions) units.push(newUnit());
  return [first, Math.min(...Array.from({ length: ROUNDS }, () => timeOf(units)))];
}

function inNewProcess(shape: string, functions: number): number[] {
  const args = [...process.execArgv, process.argv[1], shape, String(functions)];
  return execFileSync(process.execPath, args, { encoding: 'utf8' }).split(' ').map(Number);
}

function compare(): void {
  const rounded = (value: number): number => Number(value.toFixed(1));
  const rows = Object.keys(shapes).map((shape) => {
    const [small, large] = [inNewProcess(shape, SMALL), inNewProcess(shape, LARGE)];
    const [ratio, warm] = [0, 1].map((i) => rounded(large[i] / small[i]));
    return {
      shape,
      [`${SMALL} (ms)`]: rounded(small[0]),
      [`${LARGE} (ms)`]: rounded(large[0]),
      ratio,
      'warm ratio': warm,
    };
  });
  console.table(rows);
  if (rows.some(({ ratio }) => ratio > LIMIT)) process.exitCode = 1;
}

const [shape, functions] = process.argv.slice(2);
if (shape in shapes) console.log(measure(shape, Number(functions)).join(' '));
else compare();
