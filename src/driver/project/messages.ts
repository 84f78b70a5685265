// What xmake says. `docs/diagnostics/xmake.md` explains the codes.

import { error, warning, type Diagnostic } from '../../source/diagnostic';
import { suggestion } from '../../source/nearest';
import type { Place } from '../../source/span';

type At = Place | undefined;

export const badMakefile = (at: At, message: string): Diagnostic => error('makefile', at, message);

export const selfReference = (at: At, name: string): Diagnostic =>
  error('makefile', at, `the variable '${name}' refers to itself`, { help: "use ':=' or '+=' to add to a variable" });

export const tooComplex = (at: At): Diagnostic => error('limit', at, 'the variables expand to too much');

export const makefileWarning = (at: At, message: string): Diagnostic => warning('makefile', at, message);

export const noShell = (at: At, command: string): Diagnostic =>
  warning('makefile', at, `xmake runs no shell, so '$(shell ${command})' is empty`, {
    help: 'give the variable on the command line, as NAME=value',
  });

export const recipesNotRun = (at: At): Diagnostic =>
  warning('makefile', at, "the Makefile's own rule for 'all' is not run: xmake only builds the sources that are there");

export const noMakefile = (directory: string): Diagnostic =>
  error('makefile', undefined, `there is no Makefile in '${directory}'`);

export const notAProject = (at: At): Diagnostic =>
  error('makefile', at, 'this is not the Makefile of an XC application, module or project', {
    help: 'an application sets TARGET and USED_MODULES; run other Makefiles with make',
  });

export const noLibraryName = (at: At): Diagnostic => error('makefile', at, 'neither LIBRARY nor LIBRARIES is set');

export const notBelow = (name: string): Diagnostic =>
  error('makefile', undefined, `'${name}' in BUILD_SUBDIRS is not a folder within the project`);

export const unknownGoal = (goal: string, hasRecipe: boolean, known: readonly string[]): Diagnostic =>
  error(
    'makefile',
    undefined,
    hasRecipe ? `'${goal}' has its own commands, and xmake runs none` : `there is no goal '${goal}'`,
    {
      help: `the goals are ${known.join(', ')}`,
    },
  );

export const unknownConfiguration = (name: string, known: readonly string[]): Diagnostic =>
  error('makefile', undefined, `there is no configuration '${name}'`, {
    help: known.length ? `the configurations are ${known.join(', ')}` : undefined,
  });

export const missingModule = (
  name: string,
  user: string | undefined,
  roots: string[],
  neighbours: string[],
): Diagnostic =>
  error('missing-module', undefined, `cannot find the module '${name}'${user ? `, which '${user}' needs` : ''}`, {
    notes: [{ message: `looked in ${roots.join(', ')}, and in each folder directly within them` }],
    help:
      suggestion(name, neighbours) ?? 'check its repository out beside this one, or name its place in XMOS_MODULE_PATH',
  });

export const someFailed = (names: readonly string[]): Diagnostic =>
  error('makefile', undefined, `${names.length === 1 ? 'this' : 'these'} did not build: ${names.join(', ')}`);
