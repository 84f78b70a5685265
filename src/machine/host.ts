// What a running program can ask of the computer that it runs on.

export interface OpenMode {
  readonly read: boolean;
  readonly write: boolean;
  readonly create: boolean;
  readonly truncate: boolean;
  readonly exclusive: boolean;
  readonly append: boolean;
}

/** Positions are kept by the caller. A result of -1 is a failure. */
export interface HostFile {
  /** Fills as much of `buffer` as it can, and gives the count. */
  read(buffer: Uint8Array, position: number): number;
  write(bytes: Uint8Array, position: number): number;
  size(): number;
  close(): void;
}

export interface Host {
  /** The program's name and arguments. */
  readonly commandLine: readonly string[];
  /** Like `HostFile.read`; 0 at the end of the input. */
  readInput(buffer: Uint8Array): number;
  /** The bytes are only lent. */
  writeOutput(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
  open(path: string, mode: OpenMode): HostFile | undefined;
  remove(path: string): boolean;
  rename(from: string, to: string): boolean;
  /** Seconds since 1970. */
  time(): number;
  /** Runs a shell command and gives its status. A host without it refuses the call. */
  readonly system?: ((command: string) => number) | undefined;
}
