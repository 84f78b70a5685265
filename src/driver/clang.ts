// C and C++ go through clang's XCore back end, which gives assembly for our assembler. Its messages are read back
// into diagnostics, so that they are printed like ours.

import { byteString, sourceBytes, toSourceText } from '../source/decode';
import { Refusal, type Diagnostic, type Note } from '../source/diagnostic';
import { inFolder } from '../source/files';
import { stackFigures, typeStrings, withAlignedLocals } from './clang-repairs';
import { prerequisitesOf, type Headers } from './dependencies';
import type { Finished, Host } from './host';
import { pathsIn, readInput, readSource } from './inputs';
import type { Job } from './job';
import * as messages from './messages';
import type { Input } from './options';
import { macroFlags, searchPaths, TARGET_FOLDER } from './preprocessing';

const OLDEST_CLANG = 14;
const TARGET = '-target xcore -fno-addrsig -fno-caret-diagnostics -fno-color-diagnostics -Qunused-arguments'.split(' ');

/** What gcc 4.2 let pass with a warning, and later clangs refuse. */
const LENIENT = [
  ...['implicit-function-declaration', 'implicit-int', 'int-conversion', 'incompatible-pointer-types'],
  ...['incompatible-function-pointer-types', 'return-type', 'return-mismatch', 'invalid-token-paste'],
];

const found = new WeakMap<Host, string>();

function candidates(host: Host): string[] {
  const names = pathsIn(host, 'PATH').flatMap((folder) =>
    host.list(folder).filter((name) => /^clang-\d+(\.exe)?$/.test(name)),
  );
  names.sort((a, b) => Number(/\d+/.exec(b)) - Number(/\d+/.exec(a)));
  const prefix = host.variable('XCC_EXEC_PREFIX') ?? '';
  return ['clang', ...new Set(names)].map((name) => prefix + name);
}

function isSuitable(program: string, host: Host): boolean {
  const result = host.run(program, ['--version']);
  const version = /clang version (\d+)/.exec(new TextDecoder().decode(result?.stdout))?.[1];
  const targets = Number(version) >= OLDEST_CLANG ? host.run(program, ['-print-targets']) : undefined;
  return /\bxcore\b/.test(new TextDecoder().decode(targets?.stdout));
}

/** Trying a candidate on the real file costs nothing when it works; it is examined only if it fails. */
function runClang({ host }: Job, args: readonly string[]): Finished {
  const known = found.get(host);
  const named = host.variable('XCC_CLANG');
  for (const program of known ? [known] : named ? [named] : candidates(host)) {
    const result = host.run(program, args);
    if (!result || (result.status !== 0 && !known && !isSuitable(program, host))) continue;
    found.set(host, program);
    return result;
  }
  throw new Refusal(messages.noClang(named));
}

function argumentsFor(job: Job, input: Input, targetFolder: string): string[] {
  const { options } = job;
  const isC = input.language === 'c';
  const paths = searchPaths(job, input.language, targetFolder);
  const standard = options.standard?.includes('++') === !isC ? options.standard : isC ? 'gnu99' : 'gnu++98';
  return [
    ...[...TARGET, `-std=${standard}`, `-O${options.level}`, options.debug ? '-g' : '-gline-tables-only'],
    '-nostdinc',
    // The names of scratch folders differ from run to run, and must not reach the output.
    ...[`-ffile-prefix-map=${targetFolder}=${TARGET_FOLDER}`, `-fdebug-compilation-dir=${job.host.directory || '.'}`],
    ...(isC ? ['-fcommon'] : ['-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics']),
    ...['-Wno-unknown-warning-option', '-Wno-builtin-macro-redefined'],
    ...LENIENT.map((name) => `-Wno-error=${name}`),
    ...options.warnings,
    '-Wno-unknown-pragmas',
    ...options.clangFlags,
    ...macroFlags(job),
    ...options.forcedIncludes.flatMap((path) => ['-include', path]),
    ...paths.quote.flatMap((path) => ['-iquote', path]),
    ...paths.user.flatMap((path) => ['-I', path]),
    ...paths.system.flatMap((path) => ['-isystem', path]),
    ...['-x', input.preprocess ? input.language : isC ? 'cpp-output' : 'c++-cpp-output'],
  ];
}

function diagnosticsIn(output: string): Diagnostic[] {
  const diagnostics: (Diagnostic & { notes: Note[] })[] = [];
  for (const line of output.split(/\r?\n/)) {
    const match = /^(?:(.+?):(\d+):(\d+): |clang\S*: )?(?:fatal )?(error|warning|note): (.*)/.exec(line);
    if (!match) continue;
    const [, path, row, column, severity, message] = match;
    const at = path ? { path, line: Number(row), column: Number(column) } : undefined;
    if (severity === 'note') diagnostics.at(-1)?.notes.push({ message, at });
    else
      diagnostics.push({ severity: severity === 'error' ? 'error' : 'warning', code: 'clang', at, message, notes: [] });
  }
  return diagnostics;
}

/** Gives clang's output as source text, or nothing if it reported an error. */
function outputOf(job: Job, path: string, args: readonly string[]): string | undefined {
  job.log('clang', ...args);
  if (job.options.dryRun) return undefined;
  const { status, stdout, stderr } = runClang(job, args);
  const diagnostics = diagnosticsIn(stderr);
  for (const diagnostic of diagnostics) job.relay({ ...diagnostic, at: diagnostic.at ?? { path } });
  if (status === 0) return byteString(stdout).replaceAll('\r\n', '\n');
  if (!diagnostics.some(({ severity }) => severity === 'error')) job.report(messages.clangFailed(path, stderr));
  return undefined;
}

/** A path as it stands in a line mark. */
const quotedPath = (path: string): string => toSourceText(path).replace(/[\\"]/g, '\\$&');

export interface ClangOutput {
  /** Source text: preprocessed C or assembly, as was asked. Empty for `-fsyntax-only`. */
  readonly text: string;
  readonly headers: Headers;
}

/** Gives nothing if it reported an error. Assembly is made in two runs, so that the IR between them can be mended. */
export function throughClang(job: Job, input: Input, mode: '-E' | '-fsyntax-only' | '-S'): ClangOutput | undefined {
  const { host, options } = job;
  const { path } = input;
  const source = readSource(host, path).text;
  const made = Object.entries(job.madeHeaders).map(([name, text]) => [name, sourceBytes(text())] as const);
  return host.withScratchFolder(Object.fromEntries(made), (folder, scratch) => {
    const [rule, module, copy] = ['rule.d', 'module.ll', 'stdin'].map((name) => inFolder(folder, name));
    if (path === '-') scratch.write(copy, sourceBytes(`#line 1 "<stdin>"\n${source}`));
    const common = [...argumentsFor(job, input, folder), path === '-' ? copy : path];
    const form = mode === '-S' ? ['-emit-llvm'] : options.lineMarks ? [] : ['-P'];
    const first = outputOf(job, path, [...common, mode, ...form, '-o', '-', '-MD', '-MT', 'rule', '-MF', rule]);
    if (first === undefined) return undefined;
    const { system } = searchPaths(job, input.language, folder);
    const headers = prerequisitesOf(new TextDecoder().decode(scratch.read(rule)))
      .filter((header, index) => index > 0 && !header.startsWith(folder))
      .map((header) => ({ path: header, system: system.some((prefix) => header.startsWith(prefix)) }));
    if (mode !== '-S') return { text: first.replaceAll(quotedPath(folder), TARGET_FOLDER), headers };

    scratch.write(module, sourceBytes(withAlignedLocals(first)));
    const backEnd = [...TARGET, `-O${options.level}`, '-Xclang', '-disable-llvm-passes', '-S', module, '-o', '-'];
    const assembly = outputOf(job, path, backEnd);
    if (assembly === undefined) return undefined;
    const texts = [source, ...headers.map((header) => (header.system ? '' : byteString(readInput(host, header.path))))];
    // This flag makes the preprocessor replace macros within pragmas.
    const expanded = texts.some((text) => text.includes('stackfunction'))
      ? outputOf(job, path, [...common, '-E', '-w', '-fms-extensions'])
      : undefined;
    return { text: assembly + typeStrings(first, assembly) + stackFigures(expanded ?? '', assembly), headers };
  });
}
