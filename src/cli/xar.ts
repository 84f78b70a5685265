// xar: makes, lists and unpacks archives of objects, with the command line of the traditional `ar`.

import { Command } from 'commander';
import { basename } from 'node:path';
import { print, readFile, readIfPresent, writeWhole } from '../driver/disk';
import { Archive, type Member, writeArchive } from '../object/archive';
import { noSuchMember } from '../object/messages';
import { Refusal } from '../source/diagnostic';
import { parseArguments, usageError } from '../driver/arguments';
import { runCommand } from './command';

const EXAMPLES = `
The dash before the letters is optional.

Examples:
  xar rcs libuart.a tx.o rx.o
  xar t libuart.a
`;

const operations = ['r', 'q', 'd', 't', 'x', 'p', 's'] as const;

function membersOf(path: string, mayBeNew: boolean): Member[] {
  const bytes = mayBeNew ? readIfPresent(path) : readFile(path);
  return !bytes || (mayBeNew && !bytes.length) ? [] : [...new Archive(bytes, path).members().values()];
}

/** Files that share a name replace one old member each, so that none displaces another. */
function withFiles(members: readonly Member[], paths: readonly string[], replace: boolean): Member[] {
  const result = [...members];
  for (const path of paths) {
    const member = { name: basename(path), bytes: readFile(path) };
    const old = replace ? members.findIndex((each, index) => each.name === member.name && result[index] === each) : -1;
    result[old < 0 ? result.length : old] = member;
  }
  return result;
}

runCommand('xar', (args) => {
  const command = new Command('xar')
    .description('Makes, lists and unpacks archives of XS1 objects.')
    .usage('OPERATION[csuvD] ARCHIVE [FILE...]')
    .argument('<archive>')
    .argument('[file...]')
    .option('-r', 'add files, replacing members of the same name')
    .option('-q', 'add files at the end')
    .option('-d', 'delete members')
    .option('-t', 'list members')
    .option('-x', 'extract members into the current folder')
    .option('-p', 'print members')
    .option('-s', 'write the symbol index, as every change does')
    .option('-v', 'with t, list sizes too')
    .option('-c', 'no effect: a missing archive is always created quietly')
    .option('-u', 'no effect: members have no dates')
    .option('-D', 'no effect: the same members always give the same bytes')
    .addHelpText('after', EXAMPLES);
  if (!parseArguments(command, /^[a-z]+$/i.test(args[0] ?? '') ? args.with(0, `-${args[0]}`) : args)) return 0;
  const flags = command.opts<Partial<Record<string, boolean>>>();
  const [operation, second] = operations.filter((letter) => flags[letter]);
  if (!operation || (second && second !== 's'))
    throw usageError('xar', `give one of the operations ${operations.join(', ')}`);

  const [path, ...names] = command.args;
  const adds = operation === 'r' || operation === 'q';
  const members = membersOf(path, adds);
  const isNamed = ({ name }: Member): boolean => names.some((each) => basename(each) === name);
  const absent = adds ? undefined : names.find((each) => !members.some(({ name }) => name === basename(each)));
  if (absent) throw new Refusal(noSuchMember(path, absent));

  if (adds) writeWhole(path, writeArchive(withFiles(members, names, operation === 'r')));
  else if (operation === 'd' || operation === 's')
    writeWhole(path, writeArchive(members.filter((member) => operation === 's' || !isNamed(member))));
  else {
    for (const { name, bytes } of names.length ? members.filter(isNamed) : members) {
      if (operation === 't') print('stdout', `${flags.v ? `${bytes.length} `.padStart(9) : ''}${name}\n`);
      else if (operation === 'p') print('stdout', bytes);
      else writeWhole(`./${basename(name)}`, bytes);
    }
  }
  return 0;
});
