// What the benchmarks that run whole commands share.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const PEER_COMPILER = 'clang-19';

export const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
export const kernels = (): string[] => readdirSync(here('kernels')).map((name) => here(`kernels/${name}`));
export const geometricMean = (values: readonly number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export interface Outcome {
  readonly output: string;
  readonly errors: string;
  readonly milliseconds: number;
}

export function execute(command: string, ...args: string[]): Outcome {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: 'utf8', maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error?.message ?? stderr}`);
  return { output: stdout, errors: stderr, milliseconds: performance.now() - start };
}

export const tool = (name: string, ...args: string[]): Outcome =>
  execute(process.execPath, here(`../dist/${name}.cjs`), ...args);

/** Gives the path of a file in a folder that is removed at exit. */
export function scratch(): (name: string) => string {
  const folder = mkdtempSync(join(tmpdir(), 'xc-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return (name) => join(folder, name);
}
