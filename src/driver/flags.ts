// Reads a gcc-style command line into `Options`. Order matters for `-x`, `-l`, `-D` and `-W`, and values may be
// joined to their flags, so these are read here; the options with two dashes are left for commander.

import { decodeSource, displayText } from '../source/decode';
import { Refusal, type Report } from '../source/diagnostic';
import { FOR_CLANG, flagGroups, WITHOUT_EFFECT } from './flag-table';
import type { Host } from './host';
import { readInput } from './inputs';
import * as messages from './messages';
import { defaultOptions, kindNamed, kindOf, languageNames, type Options } from './options';

export interface CommandLine {
  readonly options: Options;
  /** The options that start with `--`, with their values. */
  readonly long: string[];
  /** What follows a lone `--`. */
  readonly passed: string[];
}

const LONG_WITH_VALUE = ['--explain', '--emit'];

/** Splits text into words as a POSIX shell does, but that a backslash before an ordinary character stays. */
export function splitWords(text: string): string[] {
  const words = text.match(/(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|\S)+/gs) ?? [];
  const unquote = (_: string, double?: string, single?: string, escaped?: string): string =>
    double?.replace(/\\(["\\$])/g, '$1') ?? single ?? escaped ?? '';
  return words.map((word) => word.replace(/"((?:\\.|[^"\\])*)"|'([^']*)'|\\([\s"'\\()<>&|;$])/gs, unquote));
}

function withResponseFiles(args: readonly string[], host: Host, open: readonly string[] = []): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.flatMap((arg, index) => {
    if (!/^@./.test(arg) || index > end) return arg;
    const path = arg.slice(1);
    if (open.includes(path)) throw new Refusal(messages.responseFilesTooDeep(path));
    return withResponseFiles(splitWords(displayText(decodeSource(readInput(host, path), path))), host, [...open, path]);
  });
}

/** Obeys what `-Xmapper` and `-Wm,` pass to the linker. */
function readMapperFlags(words: string[], options: Options, report: Report): void {
  for (let word = words.shift(); word !== undefined; word = words.shift()) {
    if (/^--map(=|$)/.test(word)) {
      options.mapFile = word.slice('--map='.length) || words.shift();
      if (!options.mapFile) throw new Refusal(messages.missingValue('-Xmapper --map'));
    } else if (/^--?(show-)?report$/.test(word)) options.report = true;
    else if (!WITHOUT_EFFECT.test(word)) report(messages.ignoredOption(`-Xmapper ${word}`));
  }
}

export function readFlags(given: readonly string[], host: Host, report: Report): CommandLine {
  const args = withResponseFiles(given, host);
  const options = defaultOptions();
  const long: string[] = [];
  const forMapper: string[] = [];
  const flags = Object.values(flagGroups())
    .flat()
    .map(({ spelling, apply }) => ({ name: spelling.split(' ')[0], takesValue: spelling.includes(' '), apply }));
  let forced: ReturnType<typeof kindNamed>;

  const valueOf = (arg: string, name: string): string => {
    const value = arg.slice(name.length) || args.shift();
    if (!value) throw new Refusal(messages.missingValue(name));
    return value;
  };

  function read(arg: string): unknown {
    if (arg === '-' || !arg.startsWith('-'))
      return options.inputs.push({ path: arg, ...(forced ?? kindOf(arg === '-' ? '.xc' : arg)) });
    if (WITHOUT_EFFECT.test(arg)) return undefined;
    if (FOR_CLANG.test(arg)) return options.clangFlags.push(arg);
    if (arg.startsWith('-foverlay')) throw new Refusal(messages.unsupportedOption(arg, 'there are no overlays'));
    if (/^-march=xs[23]/.test(arg)) throw new Refusal(messages.unsupportedOption(arg, 'only XS1 is a target'));
    if (/^-O\d+$/.test(arg) && Number(arg.slice(2)) > 3) return read('-O3');
    if (/^-g([123]|gdb\d?|dwarf-\d)$/.test(arg)) return read('-g');
    if (arg === '-Xmapper' || arg === '-Xlinker') return forMapper.push(valueOf(arg, arg));
    if (/^-W[ml],/.test(arg)) return forMapper.push(...arg.slice(4).split(','));
    if (arg.startsWith('-Wp,')) return args.unshift(...arg.slice(4).split(','));
    if (arg === '-Xassembler' || arg === '-Xcompiler-xc' || arg === '-Xbackend') return valueOf(arg, arg);
    if (arg.startsWith('-Wa,')) return undefined;
    if (arg.startsWith('-x')) {
      const name = valueOf(arg, '-x');
      forced = kindNamed(name);
      if (forced || name === 'none') return undefined;
      throw new Refusal(messages.badValue('-x', name, `${languageNames().join(', ')} or none`));
    }
    const exact = flags.find(({ name }) => name === arg);
    const flag = exact ?? flags.find(({ name, takesValue }) => takesValue && arg.startsWith(name));
    if (flag) return flag.apply(options, flag.takesValue ? valueOf(arg, flag.name) : '');
    if (/^--target(=|$)/.test(arg)) return read(arg.slice(1));
    if (arg.startsWith('--') || arg === '-h')
      return long.push(arg, ...args.splice(0, Number(LONG_WITH_VALUE.includes(arg))));
    throw new Refusal(
      messages.unknownOption(
        arg,
        flags.map(({ name }) => name),
      ),
    );
  }

  for (let arg = args.shift(); arg !== undefined && arg !== '--'; arg = args.shift()) read(arg);
  readMapperFlags(forMapper, options, report);
  return { options, long, passed: args };
}
