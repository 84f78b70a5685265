// All that a build asks of the computer it runs on. `node-host.ts` gives the real one, and `memoryHost` one that
// keeps the user's files in memory.

import { memoryFiles, type Files } from '../source/files';

export interface Finished {
  readonly status: number;
  readonly stdout: Uint8Array;
  readonly stderr: string;
}

/** A failure is thrown as a `Refusal`. */
export interface Host extends Files {
  /** The package's folder, which holds the headers, the library and the docs. */
  readonly home: string;
  /** Where relative paths start. */
  readonly directory: string;
  /** What separates the folders in an environment variable. */
  readonly pathSeparator: string;
  variable(name: string): string | undefined;
  isFolder(path: string): boolean;
  isSameFile(a: string, b: string): boolean;
  /** Writes the whole file or nothing. `-` is standard output, as it is standard input for `read`. */
  write(path: string, bytes: Uint8Array): void;
  /** Runs a program without a shell. Gives nothing if there is no such program. */
  run(program: string, args: readonly string[]): Finished | undefined;
  /** Gives `use` an empty folder, and removes it afterwards. */
  withScratchFolder<T>(use: (folder: string) => T): T;
}

/** A host that reads `contents` before the files of `base`, writes only to `written`, and has no environment. */
export function memoryHost(
  contents: Readonly<Record<string, string | Uint8Array>>,
  base: Host,
): Host & { readonly written: Map<string, Uint8Array> } {
  const written = new Map<string, Uint8Array>();
  const files = memoryFiles(contents, base);
  let scratch: string | undefined;
  return {
    ...base,
    written,
    variable: () => undefined,
    read: (path) => written.get(path) ?? files.read(path),
    list: files.list,
    isSameFile: (a, b) => a === b,
    write: (path, bytes) => (scratch && path.startsWith(scratch) ? base.write(path, bytes) : written.set(path, bytes)),
    withScratchFolder: (use) => base.withScratchFolder((folder) => use((scratch = folder))),
  };
}
