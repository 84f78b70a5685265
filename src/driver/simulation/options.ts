// The options of a run, which xsim, `xcc --run` and `xcc --interpret` share.

import { Command, InvalidArgumentError, Option, type OptionValues } from 'commander';
import { parseArguments } from '../arguments';
import { addProbeOptions, pairProbeArguments, type ProbeOptions } from './probe-options';

export interface RunSettings extends ProbeOptions, OptionValues {
  readonly maxCycles?: number;
  readonly stats?: boolean;
  readonly profile?: boolean;
  readonly allowSystem?: boolean;
  readonly warnResources?: boolean;
  readonly warnStack?: boolean;
  readonly trace?: boolean;
  readonly traceTo?: string;
  readonly enableFnopTracing?: boolean;
  readonly lockstep?: boolean;
  readonly translate: boolean;
}

export interface Request {
  readonly settings: RunSettings;
  /** The words that are not options, and those that follow `--args`. */
  readonly operands: readonly string[];
  readonly programArguments: readonly string[];
}

const EXAMPLES = `
Examples:
  xsim a.xe
  xsim a.xe --max-cycles 4000000 --waveform pins.svg
  xsim a.xe --loopback XS1_PORT_1A XS1_PORT_1B --stats
`;

function parseCount(text: string): number {
  const count = text.trim() ? Number(text) : NaN;
  if (!Number.isInteger(count) || count < 0) throw new InvalidArgumentError('It must be a whole number.');
  return count;
}

function describeCommand(): Command {
  const command = new Command('xsim')
    .description('Simulates an XS1 executable, and passes on its output and exit status.')
    .usage('[options] FILE.xe [--args WORD...]')
    .argument('[file...]')
    .option('--args', 'give the program the rest of the command line')
    .option('--max-cycles <n>', 'stop after n core cycles', parseCount)
    .option('--stats', 'count instructions, switch tokens and simulated time')
    .option('--profile', 'list the cycles spent in each function and source line')
    .option('--allow-system', 'let the program run shell commands on this computer')
    .option('--warn-resources', 'warn of port times in the past and of overwritten input')
    .option('--warn-stack', "warn when a stack grows into another thread's or into data")
    .option('-t, --trace', 'print each instruction')
    .option('--trace-to <file>', 'write each instruction to a file')
    .option('--enable-fnop-tracing', 'trace fetch no-ops too')
    .option('--lockstep', 'make races through shared memory exact, and the run slow')
    .option('--no-translate', 'do not translate hot code to JavaScript');
  addProbeOptions(command);
  // No boot ROM is simulated, and no register is checked for being written.
  for (const flag of ['--disable-rom-tracing', '--no-warn-registers']) command.addOption(new Option(flag).hideHelp());
  return command.addHelpText('after', EXAMPLES);
}

/** Gives nothing if it has answered `--help` or `--version`. Throws a `Refusal` for a bad option. */
export function parseRequest(args: readonly string[]): Request | undefined {
  const split = args.includes('--args') ? args.indexOf('--args') : args.length;
  const command = describeCommand();
  if (!parseArguments(command, pairProbeArguments(args.slice(0, split)))) return undefined;
  return {
    settings: command.opts<RunSettings>(),
    operands: command.args,
    programArguments: args.slice(split + 1),
  };
}
