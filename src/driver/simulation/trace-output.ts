// Where the instruction trace goes: standard output, or a file that is written in blocks as the run goes on.

import type { Host } from '../../machine/host';
import { Refusal } from '../../source/diagnostic';
import * as messages from './messages';

const BLOCK = 1 << 16;
const REPLACE = { read: false, write: true, create: true, truncate: true, exclusive: false, append: false };

export interface TraceOutput {
  write(line: string): void;
  close(): void;
}

export function traceToStandardOutput(host: Host): TraceOutput {
  const encoder = new TextEncoder();
  return { write: (line) => host.writeOutput('stdout', encoder.encode(line)), close() {} };
}

/** The file is opened when the first block is ready, so a run that is refused leaves it alone. */
export function traceToFile(host: Host, path: string): TraceOutput {
  if (/\.(xe|xc|xn|[chsoa]|cpp)$/i.test(path)) throw new Refusal(messages.traceOverInput(path));
  let file: ReturnType<Host['open']>;
  let [pending, position] = ['', 0];
  const flush = (): void => {
    const bytes = new TextEncoder().encode(pending);
    file ??= host.open(path, REPLACE);
    if (file?.write(bytes, position) !== bytes.length) throw new Refusal(messages.cannotTrace(path));
    position += bytes.length;
    pending = '';
  };
  return {
    write(line) {
      pending += line;
      if (pending.length >= BLOCK) flush();
    },
    close() {
      flush();
      file?.close();
    },
  };
}
