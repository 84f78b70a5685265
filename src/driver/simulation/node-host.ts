// The host of a simulated program, on Node: the real streams and files. Standard output is gathered into blocks.

import { closeSync, constants, fstatSync, openSync, readSync, renameSync, unlinkSync, writeSync } from 'node:fs';
import type { Host, HostFile, OpenMode } from '../../machine/host';
import { patiently, print } from '../disk';

const BLOCK = 1 << 16;
const NEWLINE = 0x0a;

function attempt<Result>(action: () => Result, otherwise: Result): Result {
  try {
    return action();
  } catch {
    return otherwise;
  }
}

function openFile(path: string, { read, write, create, truncate, exclusive }: OpenMode): HostFile {
  const access = !write ? constants.O_RDONLY : read ? constants.O_RDWR : constants.O_WRONLY;
  const creation = create ? constants.O_CREAT | (exclusive ? constants.O_EXCL : 0) : 0;
  const descriptor = openSync(path, access | creation | (truncate ? constants.O_TRUNC : 0));
  const seekable = fstatSync(descriptor).isFile();
  return {
    read: (buffer, position) =>
      attempt(() => readSync(descriptor, buffer, 0, buffer.length, seekable ? position : null), -1),
    write: (bytes, position) =>
      attempt(() => writeSync(descriptor, bytes, 0, bytes.length, seekable ? position : null), -1),
    size: () => attempt(() => fstatSync(descriptor).size, 0),
    close: () => attempt(() => closeSync(descriptor), undefined),
  };
}

export class NodeHost implements Host {
  readonly system: Host['system'];
  /** Called before anything is written, and around anything that may block. */
  beforeOutput = (): void => {};
  whileBlocked = (action: () => number): number => action();
  /** Whether the latest output left a line unfinished. */
  inMidLine = false;
  private readonly pending = new Uint8Array(BLOCK);
  private length = 0;

  constructor(
    readonly commandLine: readonly string[],
    shell: ((command: string) => number) | undefined,
  ) {
    this.system = shell && ((command) => this.block(() => shell(command)));
  }

  flush(): void {
    const { length } = this;
    this.length = 0;
    if (length) this.emit('stdout', this.pending.subarray(0, length));
  }

  writeOutput(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    if (stream === 'stderr' || this.length + bytes.length > BLOCK) this.flush();
    if (stream === 'stderr' || bytes.length > BLOCK) return this.emit(stream, bytes);
    this.pending.set(bytes, this.length);
    this.length += bytes.length;
  }

  readInput(buffer: Uint8Array): number {
    return this.block(() => attempt(() => patiently(() => readSync(0, buffer)), -1));
  }

  open(path: string, mode: OpenMode): HostFile | undefined {
    return attempt(() => openFile(path, mode), undefined);
  }

  remove(path: string): boolean {
    return attempt(() => (unlinkSync(path), true), false);
  }

  rename(from: string, to: string): boolean {
    return attempt(() => (renameSync(from, to), true), false);
  }

  time(): number {
    return Math.floor(Date.now() / 1000);
  }

  private emit(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    this.beforeOutput();
    print(stream, bytes);
    if (bytes.length) this.inMidLine = bytes.at(-1) !== NEWLINE;
  }

  private block(action: () => number): number {
    this.flush();
    return this.whileBlocked(action);
  }
}
