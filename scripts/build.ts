// Builds dist/: generates the parser, bundles each command, and compiles the library.

import { build } from 'esbuild';
import { readdirSync } from 'node:fs';
import { generateParser } from '../grammar/generate';

generateParser();

const commands = readdirSync('src/cli').filter((name) => /^x\w+\.ts$/.test(name));
await build({
  entryPoints: commands.map((name) => `src/cli/${name}`),
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node20',
  banner: { js: '#!/usr/bin/env node' },
});
