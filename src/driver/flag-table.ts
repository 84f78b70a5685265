// The options that are spelt as gcc spells them, with one dash. Rows with a `help` make up `xcc --help`.

import { Refusal } from '../source/diagnostic';
import * as messages from './messages';
import { stopAt, type Options } from './options';

export interface Flag {
  /** After the name, ` <what>` is a value that is joined to it or follows it. */
  readonly spelling: string;
  readonly apply: (options: Options, value: string) => unknown;
  readonly help?: string | undefined;
}

const flag = (spelling: string, apply: Flag['apply'], help?: string): Flag => ({ spelling, apply, help });

function oneOf<Value extends string>(name: string, value: string, allowed: readonly Value[]): Value {
  const found = allowed.find((one) => one === value);
  if (found) return found;
  throw new Refusal(messages.badValue(name, value, allowed.join(' or ')));
}

function clockBlock(name: string): number {
  const number = /^XS1_CLKBLK_(REF|[1-5])$/.exec(name)?.[1].replace('REF', '0');
  const id = number ? (Number(number) << 8) | 6 : Number(name);
  if (id === 1) return 6;
  if ((id & 0xff) === 6 && id >= 0 && id <= 0x506) return id;
  throw new Refusal(messages.badValue('-default-clkblk', name, 'XS1_CLKBLK_REF, XS1_CLKBLK_1 to 5, or their numbers'));
}

function dependencies(options: Options, systemHeaders: boolean, only: boolean): void {
  Object.assign(options.dependencies, { wanted: true, systemHeaders });
  if (only) stopAt(options, 'dependencies');
}

export const flagGroups = (): Readonly<Record<string, readonly Flag[]>> => ({
  'What to build': [
    flag('-o <file>', (o, file) => (o.output = file), 'write the output here (default a.xe)'),
    flag('-target= <name>', (o, name) => (o.target = name), 'the board, chip or XN file (default XK-1)'),
    flag('-target <name>', (o, name) => (o.target = name)),
    flag('-E', (o) => stopAt(o, 'preprocessed'), 'stop after preprocessing'),
    flag('-fsyntax-only', (o) => stopAt(o, 'checked'), 'only check the program'),
    flag('-S', (o) => stopAt(o, 'assembly'), 'stop at assembly (.s)'),
    flag('-c', (o) => stopAt(o, 'object'), 'stop at objects (.o)'),
    flag('-save-temps', (o) => (o.saveTemps = 'here'), 'keep the .xi, .s and .o files'),
    flag('-save-temps=obj', (o) => (o.saveTemps = 'beside output')),
  ],
  Preprocessor: [
    flag('-D <name[=value]>', (o, text) => o.macros.push(`-D${text}`), 'define a macro'),
    flag('-U <name>', (o, name) => o.macros.push(`-U${name}`), 'undefine a macro'),
    flag('-I <folder>', (o, path) => o.includePaths.push(path), 'search here for headers'),
    flag('-iquote <folder>', (o, path) => o.quotePaths.push(path), 'the same, for #include "file" only'),
    flag('-isystem <folder>', (o, path) => o.systemPaths.push(path), 'the same, for headers that give no warnings'),
    flag('-include <file>', (o, path) => o.forcedIncludes.push(path), 'include this file first'),
    flag('-nostdinc', (o) => (o.standardIncludes = false)),
    flag('-P', (o) => (o.lineMarks = false)),
    flag('-M', (o) => dependencies(o, true, true)),
    flag('-MM', (o) => dependencies(o, false, true)),
    flag('-MD', (o) => dependencies(o, true, false), 'also write a make rule (.d); -MMD leaves out system headers'),
    flag('-MMD', (o) => dependencies(o, false, false)),
    flag('-MF <file>', (o, path) => (o.dependencies.file = path)),
    flag('-MT <target>', (o, target) => o.dependencies.targets.push(target)),
    flag('-MQ <target>', (o, target) => o.dependencies.targets.push(forMake(target))),
    flag('-MP', (o) => (o.dependencies.phonyTargets = true)),
  ],
  Code: [
    flag('-O0', (o) => (o.level = 0), 'do not optimise (the default)'),
    flag('-O', (o) => (o.level = 1)),
    flag('-O1', (o) => (o.level = 1)),
    flag('-O2', (o) => (o.level = 2), 'optimise for speed; -O1 does less, and -O3 more'),
    flag('-O3', (o) => (o.level = 3)),
    flag('-Os', (o) => (o.level = 's'), 'optimise for size'),
    flag('-g', (o) => (o.debug = true), 'add debug information; with -S, write a source map too'),
    flag('-g0', (o) => (o.debug = false)),
    flag('-fverbose-asm', (o) => (o.verboseAssembly = true), 'put the source lines in the assembly'),
    flag('-fno-verbose-asm', (o) => (o.verboseAssembly = false)),
    flag('-fxta-info', (o) => (o.timingInfo = true)),
    flag('-fno-xta-info', (o) => (o.timingInfo = false), 'leave out what the timing analyser needs'),
    flag('-fsubword-select', (o) => (o.subwordSelect = true)),
    flag('-fno-subword-select', (o) => (o.subwordSelect = false)),
    flag('-std= <standard>', (o, standard) => (o.standard = standard), 'the dialect of C or C++ (default gnu99)'),
  ],
  Linker: [
    flag('-l <name>', (o, path) => o.inputs.push({ path, language: 'library', preprocess: false }), 'link lib<name>.a'),
    flag('-L <folder>', (o, path) => o.libraryPaths.push(path), 'search here for libraries'),
    flag('-report', (o) => (o.report = true), 'print the memory, threads, timers and channel ends used'),
    flag('--show-report', (o) => (o.report = true)),
    flag('-s', (o) => (o.strip = true), 'leave the symbols out of the executable'),
    flag('-nostartfiles', (o) => (o.startFiles = false)),
    flag('-nodefaultlibs', (o) => (o.defaultLibraries = false)),
    flag('-nostdlib', (o) => (o.startFiles = o.defaultLibraries = false), 'link neither start-up code nor the library'),
    flag('-default-clkblk <clock>', (o, name) => (o.defaultClock = clockBlock(name.replace(/^=/, '')))),
  ],
  Diagnostics: [
    flag('-w', (o) => o.warnings.push('-w'), 'give no warnings'),
    flag('-Wall', (o) => o.warnings.push('-Wall'), 'give more warnings, and -Wextra more still'),
    flag('-W', (o) => o.warnings.push('-Wextra')),
    flag('-W <code>', (o, code) => o.warnings.push(`-W${code}`), 'turn a warning on; -Wno-<code> turns it off'),
    flag('-Werror', (o) => o.warnings.push('-Werror'), 'make warnings errors; -Werror=<code> makes one'),
    flag('-fno-error= <code>', (o, code) => o.warnings.push(`-Wno-error=${code}`)),
    flag(
      '-fdiagnostics-format= <json>',
      (o, format) => (o.diagnosticsFormat = oneOf('-fdiagnostics-format', format, ['text', 'json'])),
      'print diagnostics as a JSON array',
    ),
    flag('-fdiagnostics-color', (o) => (o.colour = true)),
    flag('-fno-diagnostics-color', (o) => (o.colour = false)),
    flag('-fdiagnostics-color= <when>', (o, when) => {
      o.colour = { always: true, never: false, auto: undefined }[
        oneOf('-fdiagnostics-color', when, ['always', 'never', 'auto'])
      ];
    }),
  ],
  Information: [
    flag('-v', (o) => (o.verbose = true), 'print each step; -### prints them and does nothing'),
    flag('-###', (o) => (o.verbose = o.dryRun = true)),
    flag('-print-targets', (o) => (o.query = 'print-targets'), 'list the boards and chips'),
    flag('-print-multi-lib', (o) => (o.query = 'print-multi-lib')),
    flag('-dumpmachine', (o) => (o.query = 'dumpmachine')),
    flag('-dumpversion', (o) => (o.query = 'dumpversion')),
  ],
});

/** Accepted, since real Makefiles have them, and without effect. `docs/xcc.md` lists them. */
export const WITHOUT_EFFECT =
  /^(-f(no-)?(xscope(=\w+)?|schedule|llvm|comment-asm|always-inline|resource-checks|unroll-loops|inline-functions)|-fno-overlay|--wno\d+|-Wcodes|-pass-exit-codes|-pipe|-march=xs1\w*)$/;

/** For clang alone. */
export const FOR_CLANG =
  /^(-f(no-)?(builtin.*|common|strict-aliasing|wrapv|gnu89-inline|freestanding|(un)?signed-char|short-enums|omit-frame-pointer|(function|data)-sections|exceptions|rtti|inline|permissive)|-ansi|-pedantic(-errors)?|-trigraphs)$/;

/** A path as make reads it in a rule. */
export function forMake(path: string): string {
  return path.replace(/[ #]/g, '\\$&').replace(/\$/g, '$$$$');
}
