// All that a build asks of the computer it runs on. `node-host.ts` gives the real one, and `memoryHost` one that
// keeps the user's files in memory.

import { memoryFiles, type Contents, type Files } from '../source/files';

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
  /** Runs a program without a shell, in `directory` or another folder. Gives nothing if there is no such program. */
  run(program: string, args: readonly string[], folder?: string): Finished | undefined;
  /** Gives `use` a new folder that holds these files, and removes it afterwards. */
  withScratchFolder<T>(files: Contents, use: (folder: string, scratch: Host) => T): T;
}

/** A host that reads `contents` before the files of `base`, and writes only to `written`. Its environment is a PATH. */
export function memoryHost(contents: Contents, base: Host): Host & { readonly written: Map<string, Uint8Array> } {
  const written = new Map<string, Uint8Array>();
  const files = memoryFiles(contents, base);
  return {
    ...base,
    written,
    variable: (name) => (name === 'PATH' || name === 'XCC_CLANG' ? base.variable(name) : undefined),
    read: files.read,
    list: files.list,
    isSameFile: (a, b) => a === b,
    write: (path, bytes) => void written.set(path, bytes),
    // Another program can see the files only in a copy.
    run: (program, args) =>
      Object.keys(contents).length
        ? base.withScratchFolder(contents, (folder) => base.run(program, args, folder))
        : base.run(program, args),
  };
}
