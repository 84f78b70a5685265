// Carries out one step of a project's build, and notes what it read. Requests and results are plain data, since they
// pass between threads.

import { resolve } from 'node:path';
import { writeArchive } from '../../object/archive';
import type { Diagnostic } from '../../source/diagnostic';
import { nameOf } from '../../source/files';
import { renderDiagnostic } from '../../source/render';
import { build } from '../build';
import { styler } from '../colour';
import { makeFolderFor, statusOf } from '../disk';
import { explainFailure } from '../failures';
import { readFlags } from '../flags';
import type { Host } from '../host';
import { readInput } from '../inputs';
import { nodeHost } from '../node-host';
import type { Language } from '../options';
import { textsIn } from '../quoting';
import type { Step } from './plan';

export interface Request {
  readonly step: Step;
  readonly home: string;
  readonly directory: string;
  readonly colour: boolean;
}

export interface Result {
  readonly succeeded: boolean;
  readonly stdout: string;
  readonly stderr: string;
  /** Each file that the step read, with its `versionOf` just before. */
  readonly read: Readonly<Record<string, string>>;
}

export function versionOf(directory: string, path: string): string {
  const status = statusOf(resolve(directory, path));
  return status ? `${status.mtimeNs}:${status.size}` : '';
}

/** Published applications break this rule of the language, and must build unchanged. */
const LENIENCE = '-Wno-error=excess-initializers';

/** The arguments with which xcc would do the same. */
export function argumentsOf({ action, inputs, output, flags }: Step): string[] {
  return [...(action === 'compile' ? ['-c', LENIENCE] : []), ...inputs, ...flags, '-o', output];
}

/** What bears on a compilation, of the other files that flags may name. */
const DESCRIPTIONS: readonly Language[] = ['xn', 'xscope', 'xta'];

async function perform(
  step: Step,
  host: Host,
  show: (one: Diagnostic) => void,
  note: (path: string) => void,
): Promise<boolean> {
  if (step.action === 'archive') {
    host.write(
      step.output,
      writeArchive(step.inputs.map((path) => ({ name: nameOf(path), bytes: readInput(host, path) }))),
    );
    return true;
  }
  const compiling = step.action === 'compile';
  // Every step is given the same flags, so only the link complains of them.
  const { options } = readFlags(argumentsOf(step), host, compiling ? () => {} : show);
  options.saveTemps &&= 'beside output';
  if (compiling)
    options.inputs = options.inputs.filter(({ language }, index) => !index || DESCRIPTIONS.includes(language));
  const shown = (one: Diagnostic): void => void ((!compiling || one.code !== 'unknown-warning-option') && show(one));
  return !!(await build(options, { host, show: shown, foundHeader: note }));
}

export async function runStep({ step, home, directory, colour }: Request): Promise<Result> {
  const base = nodeHost(home, directory);
  const read: Record<string, string> = {};
  let [stdout, stderr] = ['', ''];
  const note = (path: string): void => void (read[path] ??= versionOf(directory, path));
  const host: Host = {
    ...base,
    read(path) {
      const version = versionOf(directory, path);
      if (version) read[path] ??= version;
      return version ? base.read(path) : undefined;
    },
    write: (path, bytes) => (path === '-' ? void (stdout += new TextDecoder().decode(bytes)) : base.write(path, bytes)),
  };
  const textOf = textsIn(base.read);
  const show = (diagnostic: Diagnostic): void =>
    void (stderr += renderDiagnostic(diagnostic, { program: 'xmake', style: styler(colour), textOf }));
  let succeeded = false;
  try {
    makeFolderFor(resolve(directory, step.output));
    succeeded = await perform(step, host, show, note);
  } catch (failure) {
    show(explainFailure(failure));
  }
  // What is gone by now was a scratch file.
  const kept = Object.entries(read).filter(([path]) => versionOf(directory, path));
  return { succeeded, stdout, stderr, read: Object.fromEntries(kept) };
}
