// xta: the timing analyser, as a console and in batch.

import { Command } from 'commander';
import { isMainThread } from 'node:worker_threads';
import { print, readIfPresent, writeReport } from '../driver/disk';
import type { Diagnostic } from '../source/diagnostic';
import { commandNames, execute } from '../timing/console';
import { Session } from '../timing/session';
import { timingWarnings } from '../timing/verdicts';
import { htmlReport } from '../timing/views/html';
import { summary } from '../timing/views/summary';
import { parseArguments, usageError } from '../driver/arguments';
import { printDiagnostic, runCommand, version } from './command';
import { withLargeStack } from './large-stack';
import { isInteractive, nextLine, serveLines } from './xta-input';

const EXAMPLES = `
A word such as -print starts a command. Without -exit or --html, xta then reads
commands from standard input; 'help' lists them. Jython scripts and the
'scripter' commands are not supported.

Examples:
  xta a.xe
  xta a.xe -analyze function filter -set required - 2 us -print summary -exit
  xta -load a.xe -source check.xta -exit
  xta a.xe --html report.html
`;

/** Separates the commands from the options and files. A command runs to the next command or option. */
function separate(args: readonly string[]): { commands: string[][]; others: string[] } {
  const commands: string[][] = [];
  const others: string[] = [];
  let current = others;
  for (const word of args) {
    if (/^-[a-z]/i.test(word)) commands.push((current = [word.slice(1)]));
    else (current = word.startsWith('--') ? others : current).push(word);
  }
  return { commands, others };
}

async function main(args: string[]): Promise<number> {
  const command = new Command('xta')
    .description('Finds the best and worst times of the code in an XS1 executable.')
    .usage('[file.xe] [script.xta...] [-command argument...]... [--html <file>]')
    .argument('[files...]')
    .option('--html <file>', 'write a report of the routes as one page, and stop')
    .addHelpText('after', EXAMPLES);
  const { commands, others } = separate(args.map((word) => (word === '-h' ? '--help' : word)));
  if (!parseArguments(command, others)) return 0;
  const { html } = command.opts<{ html?: string }>();

  let failed = false;
  const report = (diagnostic: Diagnostic): void => {
    const { Terror, Werror, Ewarning } = session.settings;
    const isGrave = diagnostic.code === 'timing' ? Terror : diagnostic.code !== 'timing-unknown';
    const isError = isGrave ? !Ewarning : Werror;
    failed ||= isError;
    printDiagnostic('xta', { ...diagnostic, severity: isError ? 'error' : 'warning' });
  };
  const inputs: string[] = [];
  const read = (path: string): Uint8Array | undefined => (inputs.push(path), readIfPresent(path));
  const write = (path: string, text: string): void => writeReport(path, text, inputs);
  const show = (text: string): void => print('stdout', text);
  const session: Session = new Session({ directory: process.cwd(), version, read, write, print: show, report });

  const isScript = (path: string): boolean => /\.(xta|py)$/.test(path);
  const [programs, scripts] = [command.args.filter((path) => !isScript(path)), command.args.filter(isScript)];
  if (programs.length > 1) throw usageError('xta', `one program at a time: '${programs[1]}' is not an .xta script`);
  for (const path of programs) await execute(session, ['load', path]);
  if (programs.length && !session.loaded) return 1;
  for (const words of [...scripts.map((path) => ['source', path]), ...commands])
    if (!session.ended) await execute(session, words.length === 1 ? words[0] : words);

  if (html !== undefined) {
    if (!session.loaded) throw usageError('xta', '--html needs a program');
    write(html, htmlReport(session));
  } else if (!session.ended) {
    if (isInteractive() && session.loaded?.routes.length) show(`${summary(session).join('\n')}\n`);
    for (let line; !session.ended && (line = await nextLine()) !== undefined;) await execute(session, line);
    // A slip that was typed, seen and put right does not fail the session.
    if (isInteractive()) failed = false;
  }
  timingWarnings(session).forEach(report);
  return +failed;
}

const inWorker = (args: string[]): Promise<number> =>
  withLargeStack(args, '', (worker) => serveLines(worker, commandNames()));

runCommand('xta', isMainThread ? inWorker : main);
