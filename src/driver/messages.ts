// What the driver says. `docs/diagnostics/driver.md` explains the codes.

import { error, warning, type Diagnostic, type Location, type Note } from '../source/diagnostic';
import { suggestion } from '../source/nearest';

// ---- Files

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EEXIST: 'a file is in the way',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would be too large',
  EPIPE: 'the pipe is closed',
  EBADF: 'it is closed',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

export const cannotRead = (path: string, code: string): Diagnostic =>
  error('unreadable-file', undefined, `cannot read '${path}': ${REASONS[code] ?? code}`);

export const systemRefused = (path: string | undefined, code: string): Diagnostic =>
  error(
    'unwritable-file',
    undefined,
    `cannot use ${path ? `'${path}'` : 'the current folder'}: ${REASONS[code] ?? code}`,
  );

export const hugeFile = (path: string): Diagnostic =>
  error('unreadable-file', undefined, `cannot read '${path}': it is larger than 128 MiB`);

export const cannotWrite = (path: string, code: string): Diagnostic =>
  error(
    'unwritable-file',
    undefined,
    `cannot write ${path === '-' ? 'to standard output' : `'${path}'`}: ${REASONS[code] ?? code}`,
  );

export const overInput = (path: string, isInput: boolean): Diagnostic =>
  error(
    'unwritable-file',
    undefined,
    `the output '${path}' would overwrite ${isInput ? 'an input' : 'a source'} file`,
    { help: 'give the output another name' },
  );

export const badSourceMap = (path: string): Diagnostic =>
  error('unreadable-file', undefined, `'${path}' is not a version 3 source map`, {
    help: 'make it again, or remove it',
  });

export const assembledFrom = (at: Location): Note => ({ message: 'in this line of the assembly', at });

export const missingLibrary = (name: string, folders: readonly string[]): Diagnostic =>
  error('missing-library', undefined, `cannot find the library '-l${name}'`, {
    notes: folders.length ? [{ message: `looked for lib${name}.a in ${folders.join(', ')}` }] : [],
    help: 'name its folder with -L',
  });

export const notBuilt = (path: string): Diagnostic =>
  error('missing-library', undefined, `the toolchain's own '${path}' is missing`, {
    help: "install the package again, or run 'npm run build' in a clone",
  });

// ---- The command line

const usage = (message: string, help?: string): Diagnostic => error('command-line', undefined, message, { help });

export const unknownOption = (flag: string, known: Iterable<string>): Diagnostic =>
  usage(`unknown option '${flag}'`, suggestion(flag.replace(/=.*/, '='), known) ?? "'xcc --help' lists the options");

export const missingValue = (flag: string): Diagnostic => usage(`'${flag}' needs a value`);

export const badValue = (flag: string, value: string, wanted: string): Diagnostic =>
  usage(`'${flag}' takes ${wanted}, not '${value}'`);

export const unsupportedOption = (flag: string, reason: string): Diagnostic =>
  usage(`'${flag}' is not supported: ${reason}`);

export const noInputs = (): Diagnostic => usage('no input files', "try 'xcc main.xc -target=XK-1', or 'xcc --help'");

export const oneOutputForMany = (): Diagnostic =>
  usage("'-o' names one file, but -c, -S and --emit give one for each source file");

export const twoTargets = (first: string, second: string): Diagnostic =>
  usage(`two targets are given: '${first}' and '${second}'`);

export const runWithoutExecutable = (flag: string): Diagnostic =>
  usage(`'${flag}' needs the whole program, and cannot be used with -E, -S, -c or -fsyntax-only`);

export const argumentsWithoutRun = (): Diagnostic => usage("arguments after '--' need --run or --interpret");

/** Takes a complaint as commander words it. */
export function badUsage(program: string, complaint: string): Diagnostic {
  const [message, help = `try '${program} --help'`] = complaint.replace(/^error: /, '').split('\n');
  return usage(
    message,
    help.replace(
      /^\(Did you mean (.*)\?\)$/,
      (_, names: string) => `did you mean ${names.replace(/--[\w-]+/g, "'$&'")}?`,
    ),
  );
}

export const responseFilesTooDeep = (path: string): Diagnostic => usage(`'@${path}' includes itself`);

export const unknownCode = (code: string, known: Iterable<string>): Diagnostic =>
  usage(`no diagnostic has the code '${code}'`, suggestion(code, known));

export const unknownWarning = (flag: string, name: string, known: Iterable<string>): Diagnostic =>
  warning('unknown-warning-option', undefined, `unknown warning option '${flag}'`, {
    help: suggestion(name, known, flag.slice(0, flag.length - name.length)),
  });

export const ignoredOption = (flag: string): Diagnostic =>
  warning('unused-command-line-argument', undefined, `'${flag}' is not known to this toolchain, and is ignored`);

export const unusedInput = (path: string): Diagnostic =>
  warning('unused-command-line-argument', undefined, `'${path}' is not used, since the build stops before its stage`);

export const notForInterpreter = (path: string): Diagnostic =>
  error('command-line', undefined, `--interpret runs only XC source, and '${path}' is C, assembly or an object`, {
    help: 'use --run, which simulates the machine code',
  });

// ---- C

export function noClang(named: string | undefined): Diagnostic {
  const lack = named ? `XCC_CLANG ('${named}') is not that` : 'none was found';
  return error('no-clang', undefined, `C and C++ need clang 14 or later with the XCore target, and ${lack}`, {
    help: "install one (on Debian or Ubuntu, 'apt install clang-19'), and put it on PATH or name it in XCC_CLANG",
  });
}

export const clangFailed = (path: string, output: string): Diagnostic =>
  error('clang', { path }, `clang failed on this file: ${output.trim().split('\n')[0] || 'it gave no reason'}`);

// ---- Our own failures

export const tooDeep = (at: Location | undefined): Diagnostic =>
  error('limit', at, 'the program is nested too deeply to compile');

export const tooMany = (severity: Diagnostic['severity']): Diagnostic => ({
  severity,
  code: 'limit',
  message: `further ${severity}s are not shown`,
});

export const internalError = (at: Location | undefined, detail: string): Diagnostic =>
  error('internal-error', at, `internal error: this is a fault in the toolchain, not in your program`, {
    notes: [{ message: detail.split('\n')[0] }],
    help: 'please report it, with the source and the command; XCC_DEBUG=1 shows where in the toolchain it arose',
  });
