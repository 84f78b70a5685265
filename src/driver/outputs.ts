// Names and writes what a build makes. Nothing is written over an input.

import { sourceBytes } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { nameOf } from '../source/files';
import type { Headers } from './dependencies';
import type { Job } from './job';
import * as messages from './messages';
import { reaches } from './options';

export const withSuffix = (path: string, suffix: string): string => path.replace(/\.[^./\\]*$/, '') + suffix;

/** What `-o` says, or else a file in the current folder that is named after the source. */
export function outputFor({ options }: Job, source: string, suffix: string): string {
  return options.output ?? withSuffix(nameOf(source), suffix);
}

const isInput = ({ options, host }: Job, path: string): boolean =>
  path !== '-' && options.inputs.some((input) => input.language !== 'library' && host.isSameFile(input.path, path));

function looksLikeSource({ options }: Job, path: string): boolean {
  if (options.stop === 'preprocessed') return false;
  return (
    /\.(xc|c|cpp|h|xn|xta)$/i.test(path) ||
    (path === options.output && /\.s$/i.test(path) && reaches(options, 'object'))
  );
}

/** The headers are inputs too, but are known only after preprocessing. */
export function protectHeaders({ options, host }: Job, headers: Headers): void {
  for (const path of [options.output, options.dependencies.file, options.mapFile])
    if (path && headers.some((header) => host.isSameFile(header.path, path)))
      throw new Refusal(messages.overInput(path, true));
}

/** Text is source text, one byte to a character. `xcc -o main.xc other.xc`, with a name forgotten, is refused too. */
export function writeOutput(job: Job, path: string, content: Uint8Array | string): void {
  if (isInput(job, path)) throw new Refusal(messages.overInput(path, true));
  if (looksLikeSource(job, path) && job.host.read(path)) throw new Refusal(messages.overInput(path, false));
  job.host.write(path, typeof content === 'string' ? sourceBytes(content) : content);
}

/** For `-save-temps`. A file of that name that is an input is left alone. */
export function saveTemporary(job: Job, source: string, suffix: string, content: () => Uint8Array | string): void {
  const { saveTemps, output } = job.options;
  if (!saveTemps) return;
  const path = withSuffix(saveTemps === 'beside output' && output ? output : nameOf(source), suffix);
  if (!isInput(job, path)) writeOutput(job, path, content());
}
