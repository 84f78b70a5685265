// What a build is asked to do. `flags.ts` fills this in from a command line.

export type Language = 'xc' | 'c' | 'c++' | 'assembly' | 'xn' | 'xta' | 'xscope' | 'object' | 'library';

export interface Input {
  /** For a `library`, the name after `-l`. */
  readonly path: string;
  readonly language: Language;
  /** Whether the file goes through the preprocessor. */
  readonly preprocess: boolean;
}

/** Where a build may stop, in order. */
export const stops = [
  'dependencies',
  'preprocessed',
  'ast',
  'checked',
  'ir',
  'assembly',
  'object',
  'executable',
] as const;
export type Stop = (typeof stops)[number];

export interface DependencyOptions {
  wanted: boolean;
  systemHeaders: boolean;
  phonyTargets: boolean;
  file?: string;
  targets: string[];
}

export interface Options {
  inputs: Input[];
  stop: Stop;
  output?: string;
  /** Where the executable goes if there is no `output`. Without either, it is not written. */
  defaultExecutable?: string;
  target?: string;

  /** The `-D` and `-U` options, whole and in order. */
  macros: string[];
  forcedIncludes: string[];
  quotePaths: string[];
  includePaths: string[];
  systemPaths: string[];
  standardIncludes: boolean;
  lineMarks: boolean;
  dependencies: DependencyOptions;

  level: 0 | 1 | 2 | 3 | 's';
  debug: boolean;
  timingInfo: boolean;
  verboseAssembly: boolean;
  /** Absent: as the target's chip has it. */
  subwordSelect?: boolean;
  /** Passed on for C and C++ only. */
  clangFlags: string[];
  standard?: string;

  libraryPaths: string[];
  startFiles: boolean;
  defaultLibraries: boolean;
  strip: boolean;
  defaultClock?: number;
  mapFile?: string;
  report: boolean;

  /** The `-w` and `-W` options, whole and in order. */
  warnings: string[];
  diagnosticsFormat: 'text' | 'json';
  /** Absent: on a terminal. */
  colour?: boolean;
  saveTemps?: 'here' | 'beside output';
  verbose: boolean;
  dryRun: boolean;
  /** A question to answer instead of building. */
  query?: 'dumpmachine' | 'dumpversion' | 'print-multi-lib' | 'print-targets';
}

export function defaultOptions(): Options {
  return {
    inputs: [],
    stop: 'executable',
    macros: [],
    forcedIncludes: [],
    quotePaths: [],
    includePaths: [],
    systemPaths: [],
    standardIncludes: true,
    lineMarks: true,
    dependencies: { wanted: false, systemHeaders: true, phonyTargets: false, targets: [] },
    level: 0,
    debug: false,
    timingInfo: true,
    verboseAssembly: false,
    clangFlags: [],
    libraryPaths: [],
    startFiles: true,
    defaultLibraries: true,
    strip: false,
    report: false,
    warnings: [],
    diagnosticsFormat: 'text',
    verbose: false,
    dryRun: false,
  };
}

/** Of several options that stop a build, the earliest stage wins. */
export function stopAt(options: Options, stop: Stop): void {
  if (stops.indexOf(stop) < stops.indexOf(options.stop)) options.stop = stop;
}

export const reaches = (options: Options, stage: Stop): boolean => stops.indexOf(options.stop) >= stops.indexOf(stage);

type Kind = Omit<Input, 'path'>;

/** The names that `-x` takes, each with the suffixes that imply it. */
const KINDS: readonly (readonly [name: string, suffixes: string, language: Language, preprocess: boolean])[] = [
  ['xc', 'xc h', 'xc', true],
  ['xc-cpp-output', 'xi', 'xc', false],
  ['c', 'c', 'c', true],
  ['cpp-output', 'i', 'c', false],
  ['c++', 'cpp cc cp c++ C cxx', 'c++', true],
  ['c++-cpp-output', 'ii', 'c++', false],
  ['assembler-with-cpp', 'S', 'assembly', true],
  ['assembler', 's', 'assembly', false],
  ['xn', 'xn XN', 'xn', false],
  ['xta', 'xta', 'xta', false],
  ['xscope', 'xscope', 'xscope', false],
];

export const languageNames = (): string[] => KINDS.map(([name]) => name);

export function kindNamed(wanted: string): Kind | undefined {
  const row = KINDS.find(([name]) => name === wanted);
  return row && { language: row[2], preprocess: row[3] };
}

/** What a path's suffix implies. Any other file is for the linker. */
export function kindOf(path: string): Kind {
  const suffix = /\.([^./\\]+)$/.exec(path)?.[1].replace(/^XC$/, 'xc') ?? '';
  const row = KINDS.find(([, suffixes]) => suffixes.split(' ').includes(suffix));
  return row ? { language: row[2], preprocess: row[3] } : { language: 'object', preprocess: false };
}

export const isSource = ({ language }: Kind): boolean => ['xc', 'c', 'c++', 'assembly'].includes(language);
