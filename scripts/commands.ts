// Bundles the commands and the API into `dist/`, and makes the code caches that `src/cli/launcher.ts` loads.

import { build, type BuildOptions } from 'esbuild';
import { spawnSync } from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { indexArrays } from './array-loops';

const FOR_NODE: BuildOptions = { bundle: true, platform: 'node', target: 'node20' };

/** Less text is quicker to load. Names stay, for the stack of an internal error. */
const COMPACT: BuildOptions = { minifyWhitespace: true, minifySyntax: true, lineLimit: 400 };

const COMPILERS = ['xcc', 'xmake'];

const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export async function bundleCommands(): Promise<void> {
  const names = readdirSync('src/cli').flatMap((name) => /^(x[a-z]+)\.ts$/.exec(name)?.[1] ?? []);
  rmSync('dist/code', { recursive: true, force: true });
  mkdirSync('dist/code', { recursive: true });
  const [bundles] = await Promise.all([
    build({
      ...FOR_NODE,
      entryPoints: names.map((name) => `src/cli/${name}.ts`),
      outdir: 'dist/code',
      ...COMPACT,
      write: false,
    }),
    build({
      ...FOR_NODE,
      entryPoints: names.map((out) => ({ in: 'src/cli/launcher.ts', out })),
      outdir: 'dist',
      outExtension: { '.js': '.cjs' },
      banner: { js: '#!/usr/bin/env node' },
    }),
    build({ ...FOR_NODE, entryPoints: ['src/api/index.ts'], outfile: 'dist/index.cjs' }),
  ]);
  for (const { path, text } of bundles.outputFiles) {
    const code = COMPILERS.includes(basename(path, '.js')) ? indexArrays(text) : text;
    // A script that is run by `vm` cannot use `import()` itself. ASCII needs no decoding.
    const body = code.replaceAll('await import(', 'await __import(').replace(/[^\0-~]/g, escaped);
    writeFileSync(path, `(function (require, __filename, __dirname, __import) {${body}\n})`);
  }
  for (const name of names) chmodSync(`dist/${name}.cjs`, 0o755);
  const types = ['src/api/contract.d.ts', 'src/probe/bench-api.ts'].map((path) => readFileSync(path, 'utf8'));
  writeFileSync('dist/index.d.ts', types.join('\n'));
  // source-map looks for this beside whatever bundle holds it.
  copyFileSync('node_modules/source-map/lib/mappings.wasm', 'dist/mappings.wasm');
}

/** A cache holds the functions that have run, so each command is run on a typical program. Needs the library. */
export function makeCodeCaches(): void {
  const folder = mkdtempSync(join(tmpdir(), 'xc-build-'));
  const executable = join(folder, 'a.xe');
  for (const [name, ...args] of [
    ['xcc', 'scripts/typical.xc', '-O2', '-o', executable],
    ['xsim', executable],
  ]) {
    const [launcher, cache] = [`dist/${name}.cjs`, `dist/code/${name}.cache`].map((path) =>
      JSON.stringify(resolve(path)),
    );
    const runner = join(folder, 'run.cjs');
    // V8 rejects a cache that was made under other flags, and a command loads its cache before it sets any.
    writeFileSync(
      runner,
      `require('v8').setFlagsFromString = () => {};
       const { script } = require(${launcher});
       process.on('exit', () => require('fs').writeFileSync(${cache}, script.createCachedData()));`,
    );
    const { status, stderr } = spawnSync(process.execPath, [runner, ...args], { encoding: 'utf8' });
    if (status !== 0) console.error(`${name} failed on scripts/typical.xc:\n${stderr}`);
  }
  rmSync(folder, { recursive: true });
}
