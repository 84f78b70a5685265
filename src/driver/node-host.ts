// The host of the commands: the disk, the environment and child processes.

import { mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, isAbsolute, join, sep } from 'node:path';
import { Refusal } from '../source/diagnostic';
import { isAmong, isSameFile, readIfPresent, statusOf, writeWhole } from './disk';
import type { Finished, Host } from './host';
import * as messages from './messages';

/** Loading these takes milliseconds, which a build without C need not pay. */
const loadLater = (home: string): NodeJS.Require => createRequire(join(home, 'package.json'));

/** `home` is the package's folder. Relative paths start from `directory`. No file that it has read is written over. */
export function nodeHost(home: string, directory = process.cwd()): Host {
  const here = directory === process.cwd();
  const located = (path: string): string => (here || path === '-' || isAbsolute(path) ? path : `${directory}/${path}`);
  const inputs = new Set<string>();
  return {
    home,
    directory,
    pathSeparator: delimiter,
    variable: (name) => process.env[name],
    read(path) {
      const bytes = readIfPresent(located(path));
      if (bytes) inputs.add(located(path));
      return bytes;
    },
    write(path, bytes) {
      if (isAmong(located(path), inputs)) throw new Refusal(messages.overInput(path, true));
      writeWhole(located(path), bytes);
    },
    isFolder: (path) => statusOf(located(path))?.isDirectory() ?? false,
    isSameFile: (a, b) => isSameFile(located(a), located(b)),

    list(folder) {
      try {
        return readdirSync(located(folder)).sort();
      } catch {
        return [];
      }
    },

    run(program, args, cwd = directory): Finished | undefined {
      const { spawnSync } = loadLater(home)('node:child_process') as typeof import('node:child_process');
      const { error, status, stdout, stderr } = spawnSync(program, args, { cwd, maxBuffer: 1 << 28 });
      return error ? undefined : { status: status ?? 1, stdout, stderr: stderr.toString() };
    },

    withScratchFolder(files, use) {
      const parent = (loadLater(home)('node:os') as typeof import('node:os')).tmpdir();
      let folder: string;
      try {
        folder = mkdtempSync(join(parent, 'xcc-'));
      } catch (failure) {
        throw new Refusal(messages.cannotWrite(parent, (failure as NodeJS.ErrnoException).code ?? ''));
      }
      try {
        for (const [path, content] of Object.entries(files)) {
          if (!join(folder, path).startsWith(folder + sep)) continue;
          mkdirSync(dirname(join(folder, path)), { recursive: true });
          writeWhole(join(folder, path), content);
        }
        return use(folder, nodeHost(home, folder));
      } finally {
        rmSync(folder, { recursive: true, force: true });
      }
    },
  };
}
