// How a stage reads files. Paths are plain strings; either slash separates folders.

/** Files by path. */
export type Contents = Readonly<Record<string, string | Uint8Array>>;

export interface Files {
  /** The file's bytes, or nothing if there is no such file. Any other failure is thrown as a `Refusal`. */
  read(path: string): Uint8Array | undefined;
  /** The names in a folder, or none if there is no such folder. */
  list(folder: string): readonly string[];
}

/** The start of a path, up to and including its last slash. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
}

export function nameOf(path: string): string {
  return path.slice(folderOf(path).length);
}

export function isAbsolute(path: string): boolean {
  return /^([A-Za-z]:)?[\\/]/.test(path);
}

export function inFolder(folder: string, path: string): string {
  if (!folder || isAbsolute(path)) return path;
  return /[\\/]$/.test(folder) ? folder + path : `${folder}/${path}`;
}

/** The path without `.`, and without `..` where a folder stands before it. */
export function simplified(path: string): string {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]+/)) {
    if (part === '..' && parts.length && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.' && (part || !parts.length)) parts.push(part);
  }
  return parts.join('/');
}

/** The way from a folder to a path, when both start from the same place. */
export function relativePath(folder: string, path: string): string {
  const [from, to] = [folder, path].map((one) => simplified(one).split('/').filter(Boolean));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared)].join('/');
}

/** Files held in memory, over those of `others`. Text is stored as UTF-8. */
export function memoryFiles(contents: Contents, others?: Files): Files {
  const byPath = new Map(Object.entries(contents).map(([path, content]) => [simplified(path), content]));
  return {
    read(path) {
      const content = byPath.get(simplified(path));
      return typeof content === 'string' ? new TextEncoder().encode(content) : (content ?? others?.read(path));
    },
    list(folder) {
      const prefix = inFolder(simplified(folder), '');
      const within = [...byPath.keys()].filter((path) => path.startsWith(prefix));
      const names = within.map((path) => path.slice(prefix.length).split('/')[0]);
      return [...new Set([...names, ...(others?.list(folder) ?? [])])];
    },
  };
}
