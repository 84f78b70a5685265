// The stages recurse over trees, and a generated program can be deeper than Node's stack. Then the command starts
// again in a worker thread, whose stack can be of any size. Ordinary builds pay nothing for this.

import { isStackOverflow } from '../driver/failures';
import type { Host } from '../driver/host';

export const LARGE_STACK_MB = 256;

/** Set in the environment of the second attempt only. It holds what the first read from standard input, if anything. */
const SECOND_ATTEMPT = 'XCC_SECOND_ATTEMPT';

export const needsLargerStack = (failure: unknown): boolean =>
  isStackOverflow(failure) && process.env[SECOND_ATTEMPT] === undefined;

/** The host, but that standard input is read once and remembered, for a second attempt too. */
export function rememberingInput(host: Host): Host & { remembered(): string } {
  let input = process.env[SECOND_ATTEMPT] || undefined;
  const read = (path: string): Uint8Array | undefined => {
    if (path !== '-') return host.read(path);
    input ??= Buffer.from(host.read(path) ?? []).toString('base64');
    return Buffer.from(input, 'base64');
  };
  return { ...host, read, remembered: () => input ?? '' };
}

export async function withLargeStack(args: string[], input: string): Promise<number> {
  const { Worker } = await import('node:worker_threads');
  const env = { ...process.env, [SECOND_ATTEMPT]: input };
  const worker = new Worker(__filename, { argv: args, env, resourceLimits: { stackSizeMb: LARGE_STACK_MB } });
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
}
