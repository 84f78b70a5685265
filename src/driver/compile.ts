// The compiler proper, stage by stage: tokens, syntax tree, typed tree, IR, assembly. Each step gives nothing once an
// error has been reported, which `-Werror` can make of any warning.

import type { Sink, Statement } from '../asm/statement';
import { check } from '../check/check';
import { summaryDirectives } from '../check/directives';
import type { Summary } from '../check/summary';
import { generate } from '../codegen/generate';
import type { Module } from '../ir/ir';
import { verifyFunction, verifyModule } from '../ir/verify';
import { lower } from '../lower/lower';
import { optimise } from '../opt/optimise';
import { analyse } from '../sema/analyse';
import type { TranslationUnit } from '../syntax/ast';
import { readSource } from './inputs';
import type { Job } from './job';

/** Gives the result of some work, unless it reported an error. */
export function cleanly<T>(job: Job, work: () => T): T | undefined {
  const before = job.errors();
  const result = work();
  return job.errors() === before ? result : undefined;
}

export interface Compiled {
  readonly module: Module;
  /** What the linker needs to check the file against others. The library is exempt. */
  readonly summary: Summary | undefined;
}

/** Checks a file, and gives its IR before optimisation. */
export function lowered(job: Job, tree: TranslationUnit, path: string): Compiled | undefined {
  const { largerThan, options, platform } = job;
  const wordSelectOnly = !(options.subwordSelect ?? platform.family !== 'XS1-G');
  const unit = cleanly(job, () => analyse(tree, job.report, { path, largerThan, wordSelectOnly }));
  const checked = unit && cleanly(job, () => ({ summary: job.isLibrary ? undefined : check(unit, job.report) }));
  const module = unit && checked && cleanly(job, () => lower(unit, job.report));
  if (module && job.verify) verifyModule(module);
  return module && { module, summary: checked?.summary };
}

/** Works in place. */
export function optimised({ options, host, verify }: Job, module: Module): Module {
  const scripts = options.inputs.filter(({ language }) => language === 'xta');
  optimise(module, {
    level: options.level,
    timingScripts: scripts.map(({ path }) => readSource(host, path).text),
    afterPass: verify
      ? (pass, fn) => {
          try {
            verifyFunction(fn);
          } catch (failure) {
            throw new Error(`after the pass '${pass}': ${String(failure)}`, { cause: failure });
          }
        }
      : undefined,
  });
  return module;
}

export function generateInto(sink: Sink, { options, host }: Job, { module, summary }: Compiled): void {
  const { level, debug, timingInfo, verboseAssembly } = options;
  generate(module, { level, debug, timingInfo, verbose: verboseAssembly, directory: host.directory }, sink);
  if (summary) for (const statement of summaryDirectives(summary)) sink(statement);
}

export function generated(job: Job, compiled: Compiled): Statement[] {
  const statements: Statement[] = [];
  generateInto((statement) => void statements.push(statement), job, compiled);
  return statements;
}
