// A host that keeps its streams and files in memory, for tests, editors and browsers.

import type { Host, HostFile, OpenMode } from './host';

interface MemoryHostOptions {
  readonly stdin?: string;
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  readonly commandLine?: readonly string[];
}

/** A file may not grow past this, however far a program seeks. */
const LARGEST_FILE = 1 << 28;

const bytesOf = (content: string | Uint8Array): Uint8Array =>
  typeof content === 'string' ? new TextEncoder().encode(content) : content.slice();

class MemoryFile implements HostFile {
  private length: number;

  constructor(private buffer: Uint8Array = new Uint8Array(0)) {
    this.length = buffer.length;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  read(buffer: Uint8Array, position: number): number {
    const part = this.bytes.subarray(position, position + buffer.length);
    buffer.set(part);
    return part.length;
  }

  write(bytes: Uint8Array, position: number): number {
    const end = position + bytes.length;
    if (end > LARGEST_FILE) return -1;
    if (end > this.buffer.length) {
      const larger = new Uint8Array(2 * end);
      larger.set(this.bytes);
      this.buffer = larger;
    }
    this.buffer.set(bytes, position);
    this.length = Math.max(this.length, end);
    return bytes.length;
  }

  size(): number {
    return this.length;
  }

  close(): void {}
}

export class MemoryHost implements Host {
  readonly commandLine: readonly string[];
  private readonly files: Map<string, MemoryFile>;
  private readonly streams = { stdout: new MemoryFile(), stderr: new MemoryFile() };
  private readonly input: MemoryFile;
  private inputPosition = 0;

  constructor({ stdin = '', files = {}, commandLine = ['a.xe'] }: MemoryHostOptions = {}) {
    this.commandLine = commandLine;
    this.input = new MemoryFile(bytesOf(stdin));
    this.files = new Map(Object.entries(files).map(([path, content]) => [path, new MemoryFile(bytesOf(content))]));
  }

  get stdout(): string {
    return new TextDecoder().decode(this.streams.stdout.bytes);
  }

  get stderr(): string {
    return new TextDecoder().decode(this.streams.stderr.bytes);
  }

  file(path: string): Uint8Array | undefined {
    return this.files.get(path)?.bytes;
  }

  readInput(buffer: Uint8Array): number {
    const count = this.input.read(buffer, this.inputPosition);
    this.inputPosition += count;
    return count;
  }

  writeOutput(stream: 'stdout' | 'stderr', bytes: Uint8Array): void {
    this.streams[stream].write(bytes, this.streams[stream].size());
  }

  open(path: string, mode: OpenMode): HostFile | undefined {
    const exists = this.files.has(path);
    if (exists ? mode.create && mode.exclusive : !mode.create) return undefined;
    if (!exists || mode.truncate) this.files.set(path, new MemoryFile());
    return this.files.get(path);
  }

  remove(path: string): boolean {
    return this.files.delete(path);
  }

  rename(from: string, to: string): boolean {
    const file = this.files.get(from);
    if (!file) return false;
    this.files.delete(from);
    this.files.set(to, file);
    return true;
  }

  time(): number {
    return Math.floor(Date.now() / 1000);
  }
}
