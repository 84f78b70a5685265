// A trace file. It may be larger than memory, so a long body waits in a hidden file beside it until the head is known.

import { accessSync, closeSync, constants, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { OutputFile } from '../../probe/context';
import { Refusal } from '../../source/diagnostic';
import { statusOf, writeWhole } from '../disk';
import { cannotWrite } from '../messages';

const LARGEST_IN_MEMORY = 1 << 22;

function copy(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(LARGEST_IN_MEMORY);
  for (let at = 0, count; (count = readSync(from, buffer, 0, buffer.length, at)); at += count) {
    writeFileSync(to, buffer.subarray(0, count));
  }
}

/** Refuses at once a path that could not be written, rather than after a long run. */
export function outputFile(path: string): OutputFile {
  const existing = statusOf(path);
  const isStream = path === '-' || (existing && !existing.isFile());
  const hidden = join(dirname(path), `.${basename(path).slice(0, 100)}.${process.pid}.tmp`);
  const writing = (action: () => void): void => {
    try {
      action();
    } catch (failure) {
      if (statusOf(hidden)) rmSync(hidden);
      throw new Refusal(cannotWrite(path, (failure as NodeJS.ErrnoException).code ?? ''));
    }
  };
  if (existing?.isDirectory()) throw new Refusal(cannotWrite(path, 'EISDIR'));
  if (path !== '-') writing(() => accessSync(existing ? path : dirname(path), constants.W_OK));

  let text = '';
  let spool: number | undefined;
  const spill = (): void => {
    if (spool === undefined) {
      spool = openSync(hidden, 'wx+');
      rmSync(hidden);
    }
    writeFileSync(spool, text);
    text = '';
  };
  return {
    append(more) {
      text += more;
      if (text.length > LARGEST_IN_MEMORY && !isStream) writing(spill);
    },
    close(head) {
      const body = spool;
      if (body === undefined) return writeWhole(path, head + text);
      writing(() => {
        const whole = openSync(hidden, 'wx');
        writeFileSync(whole, head);
        copy(body, whole);
        writeFileSync(whole, text);
        [body, whole].forEach(closeSync);
        renameSync(hidden, path);
      });
    },
  };
}
