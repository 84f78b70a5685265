// The options of xcc that start with two dashes, and its help. Most builds have none, and never load this.

import { Command, Option } from 'commander';
import { flagGroups } from '../driver/flag-table';
import { parseArguments } from '../driver/arguments';

export interface LongOptions {
  readonly run?: true;
  readonly interpret?: true;
  readonly emit?: 'ast' | 'ir';
  readonly explain?: string;
}

const EXAMPLES = `
Examples:
  xcc main.xc -target=XK-1 -O2 && xsim a.xe
  xcc main.xc uart.xc helper.c --run -- --max-cycles 1000000
  xcc --explain shared-variable

Inputs are .xc, .c, .cpp, .S, .s, .o, .a, .xn and .xta files; -x <language> overrides
the suffix, and @file reads more arguments. docs/xcc.md has every option.`;

function flagHelp(): string {
  const groups = Object.entries(flagGroups()).map(([title, flags]) => {
    const rows = flags.flatMap(({ spelling, help }) =>
      help ? `  ${spelling.replace(/^(-[A-Zl]|.*=) /, '$1').padEnd(28)}${help}\n` : [],
    );
    return `\n${title}:\n${rows.join('')}`;
  });
  return groups.join('');
}

/** Gives nothing if it has answered `--help` or `--version`. */
export function readLongOptions(args: readonly string[]): LongOptions | undefined {
  const command = new Command('xcc')
    .usage('[options] files... [-- arguments for the run]')
    .description('Compiles XC, C and assembly for XMOS XS1, and links them into an executable.')
    .addOption(new Option('--run', 'build, then simulate').conflicts(['interpret', 'emit']))
    .addOption(new Option('--interpret', "run the compiler's intermediate form instead").conflicts('emit'))
    .addOption(new Option('--emit <form>', 'print the syntax tree or the IR').choices(['ast', 'ir']))
    .option('--explain <code>', 'explain a diagnostic, with examples')
    .addHelpText('after', flagHelp() + EXAMPLES);
  return parseArguments(command, args) ? command.opts<LongOptions>() : undefined;
}
