// Parses a command line with commander, without letting commander print errors or end the process itself.

import { type Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { Refusal } from '../source/diagnostic';
import { print } from './disk';
import { badUsage } from './messages';

export const usageError = (program: string, message: string): Refusal => new Refusal(badUsage(program, message));

/** Tells whether there is work to do: there is none after `--help` or `--version`. Throws a `Refusal` for a bad option. */
export function parseArguments(command: Command, args: readonly string[]): boolean {
  command
    .version(
      `${command.name()} ${version} (an open toolchain for XMOS XS1; not made by XMOS)`,
      '--version',
      'print the version',
    )
    .helpOption('-h, --help', 'print this help')
    .exitOverride()
    .configureOutput({ writeOut: (text) => print('stdout', text), writeErr() {} });
  try {
    command.parse(args, { from: 'user' });
    return true;
  } catch (failure) {
    if (!(failure instanceof CommanderError)) throw failure;
    if (failure.exitCode === 0) return false;
    throw usageError(command.name(), failure.message);
  }
}
