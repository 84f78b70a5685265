// Parses a command line with commander, without letting commander print errors or end the process itself.

import { type Command, CommanderError } from 'commander';
import { print } from '../driver/disk';
import { error, Refusal } from '../source/diagnostic';
import { version } from './command';

export function usageError(program: string, message: string): Refusal {
  return new Refusal(error('command-line', undefined, message, { help: `try '${program} --help'` }));
}

/** Tells whether there is work to do: there is none after `--help` or `--version`. Throws a `Refusal` for a bad option. */
export function parseArguments(command: Command, args: readonly string[]): boolean {
  command
    .version(version, '--version', 'print the version')
    .helpOption('--help', 'print this help')
    .exitOverride()
    .configureOutput({ writeOut: (text) => print('stdout', text), writeErr() {} });
  try {
    command.parse(args, { from: 'user' });
    return true;
  } catch (failure) {
    if (!(failure instanceof CommanderError)) throw failure;
    if (failure.exitCode === 0) return false;
    throw usageError(command.name(), failure.message.replace(/^error: /, '').replace(/\n/g, ' '));
  }
}
