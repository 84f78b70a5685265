// Times whole runs of xcc against clang and against an empty Node, and shows how time and memory grow with the input.
// The large inputs are renamed copies of the kernels. Each figure is the median of five runs.

import { readFileSync, writeFileSync } from 'node:fs';
import { execute, here, kernels, PEER_COMPILER, scratch, tool, type Outcome } from './support';

const RUNS = 5;
const keywords = new Set(
  'break case char const continue default define do else enum for if int long return short signed sizeof static struct switch typedef union unsigned void while'.split(
    ' ',
  ),
);
const path = scratch();
const output = path('output');

function write(name: string, text: string): string {
  writeFileSync(path(name), text);
  return path(name);
}

function copiesOfKernels(lineCount: number): string {
  const sources = kernels().map((kernel) => readFileSync(kernel, 'utf8'));
  const lines: string[] = [];
  for (let copy = 0; lines.length < lineCount; copy++) {
    const rename = (word: string): string => (/^[a-z_]/i.test(word) && !keywords.has(word) ? `${word}_${copy}` : word);
    lines.push(
      ...sources[copy % sources.length].replace(/\/\/.*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'|\w+/g, rename).split('\n'),
    );
  }
  return write(`${lineCount}.xc`, lines.join('\n'));
}

function oneFunction(lineCount: number): string {
  const line = (i: number): string =>
    [
      `a += t[(b + ${i}) & 63] ^ c;`,
      `if (a > b) c += ${i}; else b ^= a >> 3;`,
      `t[c & 63] = a * ${i};`,
      `for (int i = 0; i < (a & 7); i++) b += t[i];`,
    ][i % 4];
  const body = Array.from({ length: lineCount }, (_, i) => line(i)).join('\n');
  return write(
    `function${lineCount}.xc`,
    `unsigned t[64];\nunsigned f(unsigned a, unsigned b, unsigned c) {\n${body}\nreturn a + b + c;\n}\n`,
  );
}

const median = (run: () => Outcome): number =>
  Math.round(Array.from({ length: RUNS }, () => run().milliseconds).sort((a, b) => a - b)[RUNS >> 1]);

function against(what: string, ours: () => Outcome, theirs: () => Outcome): object {
  const [ms, peerMs] = [median(ours), median(theirs)];
  return { what, ms, peerMs, ratio: Number((ms / peerMs).toFixed(2)) };
}

const large = copiesOfKernels(10_000);
const hello = write(
  'hello.xc',
  '#include <xs1.h>\n#include <stdio.h>\nint main(void) { printf("hello %d\\n", 1); return 0; }\n',
);
console.table([
  ...['-O0', '-O2'].map((level) =>
    against(
      `10,000 lines at ${level} / clang`,
      () => tool('xcc', level, '-S', large, '-o', output),
      () => execute(PEER_COMPILER, '-target', 'xcore', level, '-S', '-x', 'c', large, '-o', output),
    ),
  ),
  against(
    'hello world to .xe / empty Node',
    () => tool('xcc', hello, '-o', output),
    () => execute(process.execPath, '-e', '0'),
  ),
]);
console.log(/Memory.*/.exec(tool('xcc', hello, '-report', '-o', output).output)?.[0]);

const reportMemory = write('memory.cjs', "process.on('exit', () => console.error(process.resourceUsage().maxRSS));");
const inputs = {
  '10,000 lines': large,
  '100,000 lines': copiesOfKernels(100_000),
  '1,000-line function': oneFunction(1000),
  '10,000-line function': oneFunction(10_000),
};
console.table(
  Object.entries(inputs).map(([input, source]) => {
    const { milliseconds, errors } = execute(
      process.execPath,
      '-r',
      reportMemory,
      here('../dist/xcc.cjs'),
      '-O2',
      '-w',
      '-S',
      source,
      '-o',
      output,
    );
    return {
      input,
      'ms at -O2': Math.round(milliseconds),
      MB: Math.round(Number(errors.trim().split('\n').at(-1)) / 1024),
    };
  }),
);
