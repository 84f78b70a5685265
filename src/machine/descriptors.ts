// The file descriptors of a running program, which all its tiles share. Results are the system calls': -1 is failure.

import type { Host, HostFile, OpenMode } from './host';

const FLAGS = {
  read: 0x1,
  write: 0x2,
  readWrite: 0x4,
  create: 0x100,
  truncate: 0x200,
  exclusive: 0x400,
  append: 0x800,
};
const DELETE_ON_CLOSE = 0x1000;
const MOST_OPEN = 256;

interface OpenFile {
  readonly file: HostFile;
  readonly mode: OpenMode;
  readonly deleteOnClose: string | undefined;
  position: number;
}

export class Descriptors {
  private readonly table: (OpenFile | 'stdin' | 'stdout' | 'stderr' | undefined)[] = ['stdin', 'stdout', 'stderr'];

  constructor(private readonly host: Host) {}

  open(path: string, flags: number): number {
    let descriptor = 3;
    while (this.table[descriptor]) descriptor++;
    const has = (flag: number): boolean => (flags & flag) !== 0;
    const write = has(FLAGS.write | FLAGS.readWrite);
    const mode = {
      read: !write || has(FLAGS.read | FLAGS.readWrite),
      write,
      create: has(FLAGS.create),
      truncate: write && has(FLAGS.truncate),
      exclusive: has(FLAGS.exclusive),
      append: has(FLAGS.append),
    };
    const file = descriptor < MOST_OPEN ? this.host.open(path, mode) : undefined;
    if (!file) return -1;
    this.table[descriptor] = { file, mode, deleteOnClose: has(DELETE_ON_CLOSE) ? path : undefined, position: 0 };
    return descriptor;
  }

  close(descriptor: number): number {
    const entry = this.table[descriptor];
    if (!entry) return -1;
    this.table[descriptor] = undefined;
    if (typeof entry === 'string') return 0;
    entry.file.close();
    if (entry.deleteOnClose !== undefined) this.host.remove(entry.deleteOnClose);
    return 0;
  }

  closeAll(): void {
    for (const descriptor of this.table.keys()) this.close(descriptor);
  }

  read(descriptor: number, buffer: Uint8Array): number {
    const entry = this.table[descriptor];
    if (entry === 'stdin') return this.host.readInput(buffer);
    if (typeof entry !== 'object' || !entry.mode.read) return -1;
    const count = entry.file.read(buffer, entry.position);
    entry.position += Math.max(count, 0);
    return count;
  }

  write(descriptor: number, bytes: Uint8Array): number {
    const entry = this.table[descriptor];
    if (entry === 'stdout' || entry === 'stderr') {
      this.host.writeOutput(entry, bytes);
      return bytes.length;
    }
    if (typeof entry !== 'object' || !entry.mode.write) return -1;
    if (entry.mode.append) entry.position = entry.file.size();
    const count = entry.file.write(bytes, entry.position);
    entry.position += Math.max(count, 0);
    return count;
  }

  /** `origin` is 0 for the start, 1 for the present position and 2 for the end. */
  seek(descriptor: number, offset: number, origin: number): number {
    const entry = this.table[descriptor];
    if (typeof entry !== 'object' || origin >>> 0 > 2) return -1;
    const position = offset + [0, entry.position, entry.file.size()][origin];
    return position < 0 || position > 0x7fffffff ? -1 : (entry.position = position);
  }
}
