// Builds dist/: generates the parser, bundles each command, and compiles the library.

import { build } from 'esbuild';
import { copyFileSync, readdirSync } from 'node:fs';
import { generateParser } from '../grammar/generate';

generateParser();

const commands = readdirSync('src/cli').filter((name) => /^x[a-z]+\.ts$/.test(name));
await build({
  entryPoints: commands.map((name) => `src/cli/${name}`),
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  banner: { js: '#!/usr/bin/env node' },
});
await build({ entryPoints: ['src/api/index.ts'], outfile: 'dist/index.cjs', bundle: true, platform: 'node', target: 'node20' });
copyFileSync('src/api/contract.d.ts', 'dist/index.d.ts');
// source-map looks for this beside whatever bundle holds it.
copyFileSync('node_modules/source-map/lib/mappings.wasm', 'dist/mappings.wasm');

// The compiler can be loaded only now that its parser exists.
const { buildLibrary } = await import('./library');
const complaints = await buildLibrary();
if (complaints.length) console.error(`${complaints.slice(0, 5).join('')}${complaints.length} library diagnostics: all are in dist/lib/.stamp`);
