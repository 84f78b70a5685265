// A whole build: checks what is asked, finds the target, translates each source, and links. A file with errors does
// not stop the others from being checked.

import { assemble } from '../asm/assemble';
import { summaryDirectives } from '../check/directives';
import type { Module } from '../ir/ir';
import type { LinkInput } from '../link/inputs';
import { platformHeader } from '../platform/header';
import type { Platform } from '../platform/platform';
import { blamed, Refusal, type Report } from '../source/diagnostic';
import type { Compiled } from './compile';
import type { Host } from './host';
import { choosePlatform } from './inputs';
import type { Job, Switches } from './job';
import * as messages from './messages';
import { isSource, type Input, type Options } from './options';
import { withScopeSources } from './scope';
import { compile, translate } from './translate';
import { createReporter, WarningPolicy } from './warnings';

export interface Session extends Switches {
  readonly host: Host;
  /** Takes the diagnostics that the `-W` flags let through. */
  readonly show: Report;
  /** Takes the lines of `-v`. */
  readonly log?: (line: string) => void;
}

function checkRequest({ inputs, stop, output }: Options): void {
  if (!inputs.some(({ language }) => language !== 'xn' && language !== 'library'))
    throw new Refusal(messages.noInputs());
  const onePerSource = stop !== 'executable' && stop !== 'checked';
  if (onePerSource && output !== undefined && output !== '-' && inputs.filter(isSource).length > 1)
    throw new Refusal(messages.oneOutputForMany());
}

export async function startJob(options: Options, { host, show, log, ...switches }: Session): Promise<Job> {
  const policy = new WarningPolicy(options.warnings);
  const reporter = createReporter(policy, host, show);
  const quoted = (word: string): string => (options.dryRun ? JSON.stringify(word) : word);
  const platform = await choosePlatform(options, host);
  const job: Job = {
    ...reporter,
    options,
    host,
    ...switches,
    platform,
    madeHeaders: { 'platform.h': () => platformHeader(platform) },
    log: (...words) => options.verbose && log?.(`${words.map(quoted).join(' ')}\n`),
  };
  return withScopeSources(job);
}

/** A refusal ends the work on its own file only. */
async function attempt<T>(job: Job, { path }: Input, work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (failure) {
    if (failure instanceof Refusal) return void job.report(failure.diagnostic);
    throw blamed(failure, { path });
  }
}

/** Gives nothing after an error. There is an executable if the options go that far, and it is written if they name an output. */
export async function build(options: Options, session: Session): Promise<{ executable?: Uint8Array } | undefined> {
  checkRequest(options);
  const job = await startJob(options, session);
  const linking = options.stop === 'executable' ? await import('./linking') : undefined;
  const objects: LinkInput[] = [];
  for (const input of job.options.inputs) {
    const isObject = input.language === 'object' || input.language === 'library';
    if (input.language === 'object' && !linking) job.report(messages.unusedInput(input.path));
    if (!isSource(input) && !(isObject && linking)) continue;
    const object = await attempt(job, input, () =>
      isObject ? linking?.readForLinker(job, input) : translate(job, input),
    );
    if (object) objects.push(object);
  }
  const executable = job.errors() ? undefined : await linking?.linkProgram(job, objects);
  return job.errors() ? undefined : { executable };
}

export interface Interpretable {
  readonly modules: readonly Module[];
  readonly platform: Platform;
}

/** The IR of a program, for the interpreter. Gives nothing after an error. */
export async function buildModules(options: Options, session: Session): Promise<Interpretable | undefined> {
  checkRequest(options);
  const foreign = options.inputs.find(({ language }) => ['c', 'c++', 'assembly', 'object'].includes(language));
  if (foreign) throw new Refusal(messages.notForInterpreter(foreign.path));
  const job = await startJob(options, session);
  const files: Compiled[] = [];
  for (const input of job.options.inputs.filter(isSource)) {
    const compiled = await attempt(job, input, () => compile(job, input));
    if (compiled) files.push(compiled);
  }
  if (files.length > 1 && !job.errors()) await checkTogether(job, files);
  return job.errors() ? undefined : { modules: files.map(({ module }) => module), platform: job.platform };
}

/** The interpreter has no linker, but must refuse the same races. */
async function checkTogether({ report }: Job, files: readonly Compiled[]): Promise<void> {
  const { checkUnlinked } = await import('../link/rules/rules');
  const objects = files.flatMap(
    ({ module, summary }) => (summary && assemble(summaryDirectives(summary), module.path, report)) ?? [],
  );
  checkUnlinked(objects, report);
}
