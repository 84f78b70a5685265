// C and C++ go through clang's XCore back end, which gives assembly for our assembler. Its messages are read back
// into diagnostics, so that they are printed like ours.

import { tokensOf } from '../preprocess/lexer';
import { decodeSource, sourceBytes } from '../source/decode';
import { Refusal, type Diagnostic, type Note } from '../source/diagnostic';
import { inFolder } from '../source/files';
import { prerequisitesOf, type Headers } from './dependencies';
import type { Finished, Host } from './host';
import { pathsIn, readInput } from './inputs';
import type { Job } from './job';
import * as messages from './messages';
import type { Input } from './options';
import { macroFlags, searchPaths } from './preprocessing';

const OLDEST_CLANG = 14;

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
    ...['-target', 'xcore', `-std=${standard}`, `-O${options.level}`, options.debug ? '-g' : '-gline-tables-only'],
    ...['-nostdinc', '-fno-addrsig', '-fno-ident', '-fno-caret-diagnostics', '-fno-color-diagnostics'],
    ...(isC ? ['-fcommon'] : ['-fno-exceptions', '-fno-rtti', '-fno-threadsafe-statics']),
    ...['-Wno-unknown-warning-option', '-Wno-builtin-macro-redefined', '-Qunused-arguments'],
    ...LENIENT.map((name) => `-Wno-error=${name}`),
    ...options.warnings,
    '-Wno-unknown-pragmas',
    ...options.clangFlags,
    ...macroFlags(job),
    ...options.forcedIncludes.flatMap((path) => ['-include', path]),
    ...paths.quote.flatMap((path) => ['-iquote', path]),
    ...paths.user.flatMap((path) => ['-I', path]),
    ...paths.system.flatMap((path) => ['-isystem', path]),
    ...['-x', input.preprocess ? input.language : isC ? 'cpp-output' : 'c++-cpp-output', input.path],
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

/** clang ignores `#pragma stackfunction`, so its figures are found in the preprocessed text and added to the assembly. */
function stackFigures(preprocessed: string, assembly: string): string {
  const pragmas = preprocessed.matchAll(/^\s*#\s*pragma\s+stackfunction\b(.*)/gm);
  const lines = new Map<string, string>();
  for (const { 0: whole, 1: words, index } of pragmas) {
    const after = preprocessed.slice(index + whole.length).replace(/^\s*#.*/gm, '');
    const tokens = tokensOf(after.slice(0, 4000).replace(/\n/g, ' '), false);
    const isDefined = (name: string): boolean => assembly.includes(`\t.type\t${name},@function`);
    const name = tokens.find(({ text }, at) => tokens[at + 1]?.text === '(' && isDefined(text))?.text;
    if (!name) continue;
    const visibility = assembly.includes(`\t.globl\t${name}\n`) ? `\t.globl ${name}.nstackwords\n` : '';
    lines.set(name, `${visibility}\t.set ${name}.nstackwords, ${words.trim().replace(/(?<=\d)[ul]+\b/gi, '')}\n`);
  }
  return [...lines.values()].join('');
}

export interface ClangOutput {
  /** Source text: preprocessed C or assembly, as was asked. Empty for `-fsyntax-only`. */
  readonly text: string;
  readonly headers: Headers;
}

/** Gives nothing if it reported an error. */
export function throughClang(job: Job, input: Input, mode: '-E' | '-fsyntax-only' | '-S'): ClangOutput | undefined {
  const { host, options } = job;
  const { path } = input;
  if (path !== '-') decodeSource(readInput(host, path), path);
  const made = Object.entries(job.madeHeaders).map(([name, text]) => [name, sourceBytes(text())] as const);
  return host.withScratchFolder(Object.fromEntries(made), (folder, scratch) => {
    const rulePath = inFolder(folder, 'rule.d');
    const common = argumentsFor(job, input, folder);
    const args = [...common, mode, ...(options.lineMarks ? [] : ['-P']), '-o', '-'];
    job.log('clang', ...args);
    if (options.dryRun) return { text: '', headers: [] };
    const { status, stdout, stderr } = runClang(job, [...args, '-MD', '-MT', 'rule', '-MF', rulePath]);
    const diagnostics = diagnosticsIn(stderr);
    diagnostics.forEach(job.relay);
    if (status !== 0) {
      if (!diagnostics.some(({ severity }) => severity === 'error')) job.report(messages.clangFailed(path, stderr));
      return undefined;
    }
    const { system } = searchPaths(job, input.language, folder);
    const headers = prerequisitesOf(new TextDecoder().decode(scratch.read(rulePath)))
      .filter((header, index) => index > 0 && !header.startsWith(folder))
      .map((header) => ({ path: header, system: system.some((prefix) => header.startsWith(prefix)) }));
    const text = decodeSource(stdout, path);
    const users = [path, ...headers.filter((header) => !header.system).map((header) => header.path)];
    const mentions = (file: string): boolean => new TextDecoder().decode(host.read(file)).includes('stackfunction');
    if (mode !== '-S' || path === '-' || !users.some(mentions)) return { text, headers };
    const preprocessed = decodeSource(runClang(job, [...common, '-E', '-w']).stdout, path);
    return { text: text + stackFigures(preprocessed, text), headers };
  });
}
