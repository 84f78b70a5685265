// The stages recurse over trees and calls, which can be deeper than Node's stack. A worker thread's stack can be of any
// size, so a command can run itself again in one. xcc does so only after an overflow; ordinary builds pay nothing.

import type { Worker } from 'node:worker_threads';
import { isStackOverflow } from '../driver/failures';
import type { Host } from '../driver/host';

export const LARGE_STACK_MB = 256;

/** Set in the environment of the second attempt only. It holds what the first read from standard input, if anything. */
const SECOND_ATTEMPT = 'XCC_SECOND_ATTEMPT';

export const needsLargerStack = (failure: unknown): boolean =>
  isStackOverflow(failure) && process.env[SECOND_ATTEMPT] === undefined;

/** The host, for work that may be done twice: standard input is read once, and standard output waits for `flush`. */
export function repeatable(host: Host): Host & { input(): string; flush(): void } {
  let input = process.env[SECOND_ATTEMPT] || undefined;
  // clang could not be started with so large a variable.
  if (input) process.env[SECOND_ATTEMPT] = '';
  const output: Uint8Array[] = [];
  return {
    ...host,
    read(path) {
      if (path !== '-') return host.read(path);
      input ??= Buffer.from(host.read(path) ?? []).toString('base64');
      return Buffer.from(input, 'base64');
    },
    write: (path, bytes) => (path === '-' ? void output.push(bytes) : host.write(path, bytes)),
    input: () => input ?? '',
    flush: () => output.forEach((bytes) => host.write('-', bytes)),
  };
}

/** Runs this command again, and gives its status. `attend` may listen to the worker. */
export async function withLargeStack(args: string[], input = '', attend?: (worker: Worker) => void): Promise<number> {
  const threads = await import('node:worker_threads');
  const env = { ...process.env, [SECOND_ATTEMPT]: input };
  const worker = new threads.Worker(__filename, { argv: args, env, resourceLimits: { stackSizeMb: LARGE_STACK_MB } });
  attend?.(worker);
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
}
