// The compiler proper, stage by stage: tokens, syntax tree, typed tree, IR, assembly. Each step gives nothing once an
// error has been reported, which `-Werror` can make of any warning.

import type { Statement } from '../asm/statement';
import { generate } from '../codegen/generate';
import type { Module } from '../ir/ir';
import { verifyFunction, verifyModule } from '../ir/verify';
import { lower } from '../lower/lower';
import { optimise } from '../opt/optimise';
import { analyse } from '../sema/analyse';
import type { TranslationUnit } from '../syntax/ast';
import type { Job } from './job';

/** Gives the result of some work, unless it reported an error. */
export function cleanly<T>(job: Job, work: () => T): T | undefined {
  const before = job.errors();
  const result = work();
  return job.errors() === before ? result : undefined;
}

/** Checks a file, and gives its IR before optimisation. */
export function lowered(job: Job, tree: TranslationUnit, path: string): Module | undefined {
  const { largerThan, options, platform } = job;
  const wordSelectOnly = !(options.subwordSelect ?? platform.family !== 'XS1-G');
  const unit = cleanly(job, () => analyse(tree, job.report, { path, largerThan, wordSelectOnly }));
  const module = unit && cleanly(job, () => lower(unit, job.report));
  if (module && job.verify) verifyModule(module);
  return module;
}

/** Works in place. */
export function optimised({ options, verify }: Job, module: Module): Module {
  optimise(module, {
    level: options.level,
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

export function generated({ options, host }: Job, module: Module): Statement[] {
  const { level, debug, timingInfo, verboseAssembly } = options;
  return generate(module, { level, debug, timingInfo, verbose: verboseAssembly, directory: host.directory });
}
