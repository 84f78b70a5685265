// The compiler proper, stage by stage: tokens, syntax tree, typed tree, IR, assembly. Each step gives nothing once an
// error has been reported, which `-Werror` can make of any warning.

import type { Statement } from '../asm/statement';
import { generate } from '../codegen/generate';
import type { Module } from '../ir/ir';
import { verifyFunction, verifyModule } from '../ir/verify';
import { optimise } from '../opt/optimise';
import type { Unit } from '../sema/tree';
import { error, Refusal } from '../source/diagnostic';
import type { TranslationUnit } from '../syntax/ast';
import type { Job } from './job';

function analyse(_tree: TranslationUnit, path: string): Unit {
  throw new Refusal(error('internal-error', { path }, 'src/sema has not landed: wire it in src/driver/compile.ts'));
}

function lower(_unit: Unit, _report: unknown): Module {
  throw new Error('import lower from ../lower/lower');
}

/** Gives the result of some work, unless it reported an error. */
export function cleanly<T>(job: Job, work: () => T): T | undefined {
  const before = job.errors();
  const result = work();
  return job.errors() === before ? result : undefined;
}

/** Checks a file, and gives its IR before optimisation. */
export function lowered(job: Job, tree: TranslationUnit, path: string): Module | undefined {
  const unit = cleanly(job, () => analyse(tree, path));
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
