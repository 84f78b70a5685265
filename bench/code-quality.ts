// Compares our code with that of clang's XCore back end. Every kernel is both XC and C: xcc compiles it with bounds
// checks, clang without. Both go through our assembler, linker and simulator. Time is at -O2 and size at -Os.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { execute, geometricMean, here, kernels, PEER_COMPILER, scratch, tool } from './support';

type Compiler = (source: string, level: string) => void;

const [driver, assembly, object, executable] = ['driver.o', 'k.s', 'k.o', 'k.xe'].map(scratch());
tool('xcc', '-O2', '-c', here('kernel-driver.xc'), '-o', driver);

const compilers: Compiler[] = [
  (source, level) => tool('xcc', level, '-c', source, '-o', object),
  (source, level) => {
    execute(PEER_COMPILER, '-target', 'xcore', level, '-S', '-x', 'c', source, '-o', assembly);
    tool('xcc', '-c', assembly, '-o', object);
  },
];

/** Executable sections, and the mergeable words that stand in for immediates. */
function codeBytes(): number {
  const elf = readFileSync(object);
  let total = 0;
  for (let i = 0; i < elf.readUInt16LE(48); i++) {
    const [flags, size, entrySize] = [8, 20, 36].map((field) =>
      elf.readUInt32LE(elf.readUInt32LE(32) + i * 40 + field),
    );
    if (flags & 0x4 || (flags & 0x10 && entrySize === 4)) total += size;
  }
  return total;
}

function measure(compile: Compiler, source: string, level: string): { ticks: number; bytes: number } {
  compile(source, level);
  tool('xcc', driver, object, '-o', executable);
  const [checksum, ticks] = tool('xsim', executable).output.split('\n');
  if (!readFileSync(source, 'utf8').includes(`checksum: ${checksum}\n`))
    throw new Error(`${source} at ${level} gave ${checksum}`);
  return { ticks: Number(ticks), bytes: codeBytes() };
}

const rows = kernels().map((source) => {
  const [ticks, clangTicks] = compilers.map((compile) => measure(compile, source, '-O2').ticks);
  const [bytes, clangBytes] = compilers.map((compile) => measure(compile, source, '-Os').bytes);
  return { kernel: basename(source, '.xc'), ticks, clangTicks, bytes, clangBytes };
});
console.table(rows);
const times = rows.map(({ ticks, clangTicks }) => ticks / clangTicks);
const size = geometricMean(rows.map(({ bytes, clangBytes }) => bytes / clangBytes));
console.log(
  `xcc / clang: time ${geometricMean(times).toFixed(2)} (worst ${Math.max(...times).toFixed(2)}), size ${size.toFixed(2)}`,
);
