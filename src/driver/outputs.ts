// Names and writes what a build makes. Nothing is written over an input.

import { sourceBytes } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { nameOf } from '../source/files';
import type { Job } from './job';
import * as messages from './messages';

export const withSuffix = (path: string, suffix: string): string => path.replace(/\.[^./\\]*$/, '') + suffix;

/** What `-o` says, or else a file in the current folder that is named after the source. */
export function outputFor({ options }: Job, source: string, suffix: string): string {
  return options.output ?? withSuffix(nameOf(source), suffix);
}

const isInput = ({ options, host }: Job, path: string): boolean =>
  path !== '-' && options.inputs.some((input) => input.language !== 'library' && host.isSameFile(input.path, path));

/** Text is source text, one byte to a character. `xcc -o main.xc other.xc`, with a name forgotten, is refused too. */
export function writeOutput(job: Job, path: string, content: Uint8Array | string): void {
  if (isInput(job, path)) throw new Refusal(messages.overInput(path, true));
  const makesSource = job.options.stop === 'preprocessed';
  if (!makesSource && /\.(xc|c|cpp|h|xn|xta)$/i.test(path) && job.host.read(path))
    throw new Refusal(messages.overInput(path, false));
  job.host.write(path, typeof content === 'string' ? sourceBytes(content) : content);
}

/** For `-save-temps`. A file of that name that is an input is left alone. */
export function saveTemporary(job: Job, source: string, suffix: string, content: () => Uint8Array | string): void {
  const { saveTemps, output } = job.options;
  if (!saveTemps) return;
  const path = withSuffix(saveTemps === 'beside output' && output ? output : nameOf(source), suffix);
  if (!isInput(job, path)) writeOutput(job, path, content());
}
