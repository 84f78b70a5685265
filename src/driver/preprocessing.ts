// Sets the preprocessor up for a build: the predefined macros, the search paths and the target's `platform.h`.
// C gets the same macros and paths, through clang.

import { families } from '../platform/platform';
import type { SearchPaths } from '../preprocess/headers';
import { preprocess, type Preprocessed } from '../preprocess/preprocess';
import { sourceBytes, toSourceText } from '../source/decode';
import { inFolder, type Files } from '../source/files';
import type { SourceFile } from '../source/span';
import { pathsIn } from './inputs';
import type { Job } from './job';
import type { Input, Language } from './options';

/** No such folder is on the disk. It holds the headers that are made for the build. */
export const TARGET_FOLDER = '<target>';

const INCLUDE_VARIABLES: Partial<Record<Language, string>> = {
  xc: 'XCC_XC_INCLUDE_PATH',
  c: 'XCC_C_INCLUDE_PATH',
  'c++': 'XCC_CPLUS_INCLUDE_PATH',
  assembly: 'XCC_ASSEMBLER_INCLUDE_PATH',
};

/** The time of a build is fixed, so that the same input gives the same bytes, unless SOURCE_DATE_EPOCH sets it. */
function timeMacros(epoch: string | undefined): string[] {
  const [, day, month, year, time] = new Date(Number(/^\d{1,11}$/.exec(epoch ?? '')) * 1000).toUTCString().split(' ');
  return [`-D__DATE__="${month} ${day.replace(/^0/, ' ')} ${year}"`, `-D__TIME__="${time}"`];
}

/** The predefined macros and then the user's, as `-D` and `-U` options. Code tests the vendor's version for features. */
export function macroFlags({ options, platform, host }: Job): string[] {
  const versions = ['XCC_VERSION_MAJOR=1400', 'XCC_VERSION_MINOR=0', 'XCC_VERSION_YEAR=14', 'XCC_VERSION_MONTH=0'];
  const names = ['__xcore__', '__XS1B__', families[platform.family].macro, ...versions];
  return [...names.map((name) => `-D${name}`), ...timeMacros(host.variable('SOURCE_DATE_EPOCH')), ...options.macros];
}

export function searchPaths({ options, host }: Job, language: Language, targetFolder: string): SearchPaths {
  const ours = [targetFolder, inFolder(host.home, 'runtime/include'), inFolder(host.home, 'stdlib/include')];
  const fromEnvironment = pathsIn(host, INCLUDE_VARIABLES[language] ?? '');
  return {
    quote: options.quotePaths,
    user: [...options.includePaths, ...pathsIn(host, 'XCC_INCLUDE_PATH')],
    system: [...options.systemPaths, ...fromEnvironment, ...(options.standardIncludes ? ours : [])],
  };
}

function directiveFor(flag: string): string {
  const [text] = flag.slice(2).split('\n');
  if (flag.startsWith('-U')) return `#undef ${text}`;
  return `#define ${text.includes('=') ? text.replace('=', ' ') : `${text} 1`}`.replace(/\\\s*$/, '\\/**/');
}

function filesFor({ host, madeHeaders }: Job): Files {
  const made = (name: string): Uint8Array | undefined =>
    Object.hasOwn(madeHeaders, name) ? sourceBytes(madeHeaders[name]()) : undefined;
  return {
    read: (path) => (path.startsWith(TARGET_FOLDER) ? made(path.slice(TARGET_FOLDER.length + 1)) : host.read(path)),
    list: (folder) => (folder === TARGET_FOLDER ? Object.keys(madeHeaders) : host.list(folder)),
  };
}

/** For XC and assembly. A file that is already preprocessed still needs its tokens and line marks read. */
export function preprocessInput(job: Job, input: Input, file: SourceFile): Preprocessed {
  const assembly = input.language === 'assembly';
  const flags = [assembly ? '-D__ASSEMBLER__' : '-D__XC__', ...macroFlags(job)];
  const lines = [...flags.map(directiveFor), ...job.options.forcedIncludes.map((path) => `#include "${path}"`)];
  const prologue = input.preprocess ? toSourceText(lines.join('\n')) : '';
  const paths = searchPaths(job, input.language, TARGET_FOLDER);
  const { tokens, headers } = preprocess(file, { files: filesFor(job), paths, prologue, assembly }, job.report);
  return { tokens, headers: headers.filter(({ path }) => !path.startsWith(TARGET_FOLDER)) };
}
