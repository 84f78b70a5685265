// Looks through a project's folders. Paths here are relative to the application's folder, with `/` between parts.

import { readdirSync, type Dirent } from 'node:fs';
import { isAbsolute, posix, resolve } from 'node:path';
import { statusOf } from '../disk';

/** These hold what was built, or what documents it. */
const NOT_SOURCES = /^(\..*|bin|doc|_build|export)$/;

export const slashed = (path: string): string => path.replaceAll('\\', '/');

function entries(directory: string, folder: string): Dirent[] {
  try {
    return readdirSync(resolve(directory, folder), { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

export const isFolder = (directory: string, path: string): boolean =>
  !!statusOf(resolve(directory, path))?.isDirectory();

export const isFile = (directory: string, path: string): boolean => !!statusOf(resolve(directory, path))?.isFile();

function pathsIn(directory: string, folder: string, wanted: 'isFile' | 'isDirectory'): string[] {
  return entries(directory, folder)
    .filter((entry) => (entry.isSymbolicLink() ? statusOf(resolve(directory, folder, entry.name)) : entry)?.[wanted]())
    .filter(({ name }) => !name.startsWith('.'))
    .map(({ name }) => posix.join(folder, name));
}

export const filesIn = (directory: string, folder: string): string[] => pathsIn(directory, folder, 'isFile');

export const foldersIn = (directory: string, folder: string): string[] => pathsIn(directory, folder, 'isDirectory');

/** A folder and all below it. One that a link leads to again is left out. */
export function treeOf(directory: string, folder: string, seen = new Set<bigint>()): string[] {
  const identity = statusOf(resolve(directory, folder))?.ino;
  if (identity === undefined || (identity && seen.has(identity))) return [];
  seen.add(identity);
  const below = foldersIn(directory, folder).filter((path) => !NOT_SOURCES.test(posix.basename(path)));
  return [folder, ...below.flatMap((path) => treeOf(directory, path, seen))];
}

/** The paths that fit a pattern with `*` and `?`. */
export function matching(directory: string, pattern: string): string[] {
  let paths = [''];
  for (const part of slashed(pattern).split(/(?<=\/)/)) {
    const name = part.replace(/\/$/, '');
    const fits = new RegExp(
      `^(?!\\.)${name
        .replace(/[^\w*?]/g, '\\$&')
        .replace(/\*+/g, '.*')
        .replaceAll('?', '.')}$`,
    );
    const names = (path: string): string[] =>
      /[*?]/.test(name)
        ? entries(directory, path)
            .map((entry) => entry.name)
            .filter((one) => fits.test(one))
        : [name];
    paths = paths.flatMap((path) => names(path).map((one) => path + one + part.slice(name.length)));
  }
  return paths.filter((path) => statusOf(resolve(directory, path)));
}

/** The folders that SOURCE_DIRS or one of its kin lists. `*` at the end of an entry takes in all that is below. */
export function listedFolders(directory: string, root: string, list: readonly string[]): string[] {
  const folders = list.map(slashed).flatMap((entry) => {
    const top = entry.replace(/(^|\/)\*$/, '');
    const path = isAbsolute(top) ? top : posix.join(root, top).replace(/(?<=.)\/$/, '');
    const found = /[*?]/.test(top) ? matching(directory, path) : [path];
    return found
      .filter((one) => isFolder(directory, one))
      .flatMap((one) => (top === entry ? one : treeOf(directory, one)));
  });
  return [...new Set(folders)];
}
