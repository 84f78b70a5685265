// Runs commands, whether they are typed, embedded in a program or read from a script.

import { decodeSource, displayText } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { folderOf, inFolder } from '../source/files';
import type { Place } from '../source/span';
import { analyseCommands } from './commands/analyse';
import { arity, type Command, type Commands } from './commands/command';
import { configCommands } from './commands/config';
import { debugCommands } from './commands/debug';
import { factCommands } from './commands/facts';
import { listCommands } from './commands/list';
import { printCommands } from './commands/print';
import * as messages from './messages';
import { loadProgram } from './program';
import { CLASSES, type ReferenceClass } from './references';
import { type Session, Study } from './session';

const HELP_COLUMN = 30;
const CLEAR_SCREEN = '\x1b[H\x1b[2J';

const ownCommands: Commands = {
  load: {
    usage: '<file.xe>',
    about: 'load a program, and run the commands embedded in it',
    run({ session, at }, path) {
      if (at && !session.scripts.length) throw messages.loadInBuild();
      // The file that a script names would be left from an earlier build.
      return session.host.isBuild ? undefined : load(session, read(session, path), path);
    },
  },
  source: {
    usage: '<file.xta> [argument...]',
    about: 'run a script',
    run({ session, at }, path) {
      const beside = inFolder(folderOf(at?.path ?? ''), path);
      return runScript(session, session.host.read(path) || !session.host.read(beside) ? path : beside);
    },
  },
  clear: {
    usage: '',
    about: 'clear the screen',
    run: ({ session, at }) => void (at || session.host.print(CLEAR_SCREEN)),
  },
  echo: { usage: '[text...]', about: 'print text', run: (_, ...words) => [words.join(' ')] },
  exit: { usage: '', about: 'stop', run: ({ session }) => void (session.ended = true) },
  quit: { usage: '', about: 'the same as exit', run: ({ session }) => void (session.ended = true) },
  help: { usage: '[topic...]', about: 'describe commands, or a class of reference', run: (_, ...topic) => help(topic) },
  history: { usage: '', about: 'list the commands typed so far', run: ({ session }) => session.history },
  pwd: { usage: '', about: 'print the current folder', run: ({ session }) => [session.host.directory] },
  version: { usage: '', about: 'print the version', run: ({ session }) => [session.host.version] },
};

const commands: ReadonlyMap<string, Command> = new Map(
  [analyseCommands, factCommands, configCommands, printCommands, listCommands, debugCommands, ownCommands].flatMap(
    (group) => Object.entries(group),
  ),
);

export const commandNames = (): string[] => [...commands.keys()];

function help(topic: readonly string[]): string[] {
  const words = topic.join(' ');
  if (Object.hasOwn(CLASSES, words))
    return [`${words} is tried as: ${CLASSES[words as ReferenceClass].join(', ')}. Put 'TYPE:' first to choose one.`];
  const chosen = [...commands].filter(([name]) => !words || `${name} `.startsWith(`${words} `));
  if (!chosen.length) throw messages.unknownCommand(words, commandNames());
  const rows = chosen.flatMap(([name, { usage, about }]) => {
    const form = `${name} ${usage}  `.padEnd(HELP_COLUMN);
    return form.length === HELP_COLUMN ? form + about : [form.trimEnd(), ' '.repeat(HELP_COLUMN) + about];
  });
  return words ? rows : [...rows, '', "Jython scripts and the 'scripter' commands are not supported."];
}

function read({ host }: Session, path: string): Uint8Array {
  const bytes = host.read(path);
  if (!bytes) throw messages.cannotOpen(path);
  return bytes;
}

/** A `#` that starts a word starts a comment. */
function wordsOf(line: string): string[] {
  const words: string[] = [];
  for (const [word, quoted] of line.matchAll(/"([^"]*)"|\S+/g)) {
    if (word.startsWith('#')) break;
    if (quoted === undefined && word.startsWith('"')) throw messages.unclosedQuote();
    words.push(quoted ?? word);
  }
  return words;
}

function lookUp(words: readonly string[]): { name: string; command: Command; args: string[] } {
  const [first, second] = words.map((word) => word.replace(/\(\)$/, '').replace(/^analyse$/, 'analyze'));
  if (first === 'scripter') throw messages.notSupported("the 'scripter' commands are");
  const name = commands.has(first) ? first : `${first} ${second}`;
  const command = commands.get(name);
  if (command) return { name, command, args: words.slice(name.split(' ').length) };
  const family = commandNames().flatMap((known) => (known.startsWith(`${first} `) ? known.split(' ')[1] : []));
  if (family.length && !second) throw messages.missingSubcommand(first, family);
  throw messages.unknownCommand(family.length ? name : first, commandNames());
}

async function obey(session: Session, words: readonly string[], at: Place | undefined): Promise<void> {
  const redirected = words.length > 2 && words.at(-2) === '>';
  const { name, command, args } = lookUp(redirected ? words.slice(0, -2) : words);
  const [least, most] = arity(command);
  if (args.length < least || args.length > most) throw messages.wrongArguments(name, command.usage);
  const lines = (await command.run({ session, at }, ...args)) ?? [];
  const text = lines.map((line) => `${line}\n`).join('');
  if (redirected) session.host.write(words.at(-1)!, text);
  else if (text) session.host.print(text);
}

/** Reports what is wrong with the command, and does not throw it. `at` is absent for a command that was typed. */
export async function execute(session: Session, command: string | readonly string[], at?: Place): Promise<void> {
  try {
    const words = typeof command === 'string' ? wordsOf(command) : command;
    if (!words.length) return;
    if (!at) session.history.push(words.join(' '));
    await obey(session, words, at);
  } catch (failure) {
    if (failure instanceof Refusal) session.host.report({ ...failure.diagnostic, at: failure.diagnostic.at ?? at });
    else if (failure instanceof messages.Mistake) session.host.report(messages.badCommand(failure, at));
    else throw failure;
  }
}

export async function load(session: Session, bytes: Uint8Array, path: string): Promise<undefined> {
  const program = await loadProgram(bytes, path);
  session.loaded = new Study(program);
  // The embedded commands are no part of a script that loads the program.
  const scripts = session.scripts.splice(0);
  for (const { text, at } of program.commands) if (!session.ended) await execute(session, text, at ?? { path });
  session.scripts.push(...scripts);
  session.ended = false;
}

async function runScript(session: Session, path: string): Promise<undefined> {
  if (path.endsWith('.py')) throw messages.notSupported('Jython scripts are');
  if (session.scripts.includes(path)) throw messages.sourcesItself(path);
  const lines = displayText(decodeSource(read(session, path), path)).split('\n');
  session.scripts.push(path);
  for (const [index, line] of lines.entries())
    if (!session.ended) await execute(session, line, { path, line: index + 1 });
  session.scripts.pop();
}
