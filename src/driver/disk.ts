// Reading and writing through Node, for every command. A failure becomes a `Refusal` in plain words.

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
  type BigIntStats,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { Refusal } from '../source/diagnostic';
import * as messages from './messages';

/** No source, object or executable comes near this, and a device such as /dev/zero has no end. */
const LARGEST_FILE = 128 << 20;
const NO_SUCH_FILE = ['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'];

const codeOf = (failure: unknown): string => (failure as NodeJS.ErrnoException).code ?? '';

export function statusOf(path: string): BigIntStats | undefined {
  try {
    return statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isSameFile(a: string, b: string): boolean {
  const first = statusOf(a);
  const second = first?.isFile() ? statusOf(b) : undefined;
  return !!first && !!second && first.dev === second.dev && first.ino === second.ino;
}

export function isAmong(path: string, others: Iterable<string>): boolean {
  return path !== '-' && !!statusOf(path) && [...others].some((other) => isSameFile(path, other));
}

/** Retries while a non-blocking pipe or terminal is not ready. */
export function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (failure) {
      if (codeOf(failure) !== 'EAGAIN') throw failure;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

function readAll(descriptor: number, path: string): Uint8Array {
  const status = fstatSync(descriptor);
  if (status.size > LARGEST_FILE) throw new Refusal(messages.hugeFile(path));
  if (status.isFile() || status.isDirectory()) return readFileSync(descriptor);
  const chunks: Uint8Array[] = [];
  const buffer = Buffer.allocUnsafe(1 << 16);
  for (let total = 0; total <= LARGEST_FILE;) {
    const count = patiently(() => readSync(descriptor, buffer));
    if (!count) return Buffer.concat(chunks);
    chunks.push(Buffer.from(buffer.subarray(0, count)));
    total += count;
  }
  throw new Refusal(messages.hugeFile(path));
}

/** Gives nothing if there is no file at the path. `-` is standard input. */
export function readIfPresent(path: string): Uint8Array | undefined {
  let descriptor = 0;
  try {
    // Most searches for a header fail, and an exception costs far more than this look.
    if (path !== '-' && !statSync(path, { throwIfNoEntry: false })) return undefined;
    if (path !== '-') descriptor = openSync(path, 'r');
    return readAll(descriptor, path);
  } catch (failure) {
    if (NO_SUCH_FILE.includes(codeOf(failure))) return undefined;
    throw failure instanceof Refusal ? failure : new Refusal(messages.cannotRead(path, codeOf(failure)));
  } finally {
    if (descriptor) closeSync(descriptor);
  }
}

export function readFile(path: string): Uint8Array {
  const bytes = readIfPresent(path);
  if (bytes) return bytes;
  throw new Refusal(messages.cannotRead(path, statusOf(path)?.isDirectory() ? 'EISDIR' : 'ENOENT'));
}

export function print(stream: 'stdout' | 'stderr', content: string | Uint8Array): void {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content;
  try {
    for (let done = 0; done < bytes.length;)
      done += patiently(() => writeSync(stream === 'stdout' ? 1 : 2, bytes, done));
  } catch (failure) {
    // If standard error is gone, there is nowhere left to say so.
    if (stream === 'stdout') throw new Refusal(messages.cannotWrite('-', codeOf(failure)));
  }
}

/** Writes beside the file and renames, so that a failure leaves what was there. `-` is standard output. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  if (path === '-') return print('stdout', content);
  const existing = statusOf(path);
  let temporary: string | undefined;
  try {
    if (existing && !existing.isFile()) return writeFileSync(path, content);
    if (existing) closeSync(openSync(path, 'r+'));
    const target = existing ? realpathSync(path) : path;
    temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${Math.random().toString(36).slice(2)}.tmp`);
    writeFileSync(temporary, content, { flag: 'wx' });
    renameSync(temporary, target);
  } catch (failure) {
    if (temporary && statusOf(temporary)) rmSync(temporary);
    throw new Refusal(messages.cannotWrite(path, codeOf(failure)));
  }
}

export const isProgramFile = (path: string): boolean => /\.(xc|xn|xe|xta|[chsoa]|cpp)$/i.test(path);

/** Writes what a tool has to say of its `inputs`, but over none of them, and over no source, object or executable. */
export function writeReport(path: string, text: string, inputs: Iterable<string>): void {
  const isInput = isAmong(path, inputs);
  if (isInput || (isProgramFile(path) && statusOf(path))) throw new Refusal(messages.overInput(path, isInput));
  writeWhole(path, text);
}

export function makeFolderFor(path: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (failure) {
    throw new Refusal(messages.cannotWrite(path, codeOf(failure)));
  }
}
