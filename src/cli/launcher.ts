// Each command in `dist/` is a copy of this. It runs the command's bundle from V8's code cache, which spares parsing
// the bundle and compiling the functions that a typical run calls. V8 ignores a cache made by another version.

import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { Script } from 'node:vm';

type Bundle = (
  require: NodeJS.Require,
  filename: string,
  dirname: string,
  load: (name: string) => Promise<unknown>,
) => void;

const stem = join(__dirname, 'code', basename(__filename, '.cjs'));
const cachedData = existsSync(`${stem}.cache`) ? readFileSync(`${stem}.cache`) : undefined;

/** The build runs a command once, and then saves this script's cache. */
export const script = new Script(readFileSync(`${stem}.js`, 'latin1'), { filename: `${stem}.js`, cachedData });

(script.runInThisContext() as Bundle)(require, __filename, __dirname, (name) =>
  name.startsWith('node:') ? Promise.resolve(createRequire(__filename)(name)) : import(name),
);
