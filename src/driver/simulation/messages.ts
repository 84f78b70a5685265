// What is said about the options of a run.

import { type Diagnostic, error } from '../../source/diagnostic';

export const noExecutable = (): Diagnostic =>
  error('command-line', undefined, 'no executable is given', { help: "try 'xsim a.xe', or 'xsim --help'" });

export const strayArgument = (word: string): Diagnostic =>
  error('command-line', undefined, `unexpected argument '${word}'`, {
    help: "put the program's own arguments after --args",
  });

export const needsMachineCode = (flag: string): Diagnostic =>
  error('command-line', undefined, `'${flag}' needs machine code, and cannot be used with --interpret`, {
    help: 'use --run instead',
  });

export const traceOverInput = (path: string): Diagnostic =>
  error('unwritable-file', undefined, `the trace '${path}' would overwrite an input or a part of a program`, {
    help: 'give another name after --trace-to',
  });
