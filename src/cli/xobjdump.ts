// xobjdump: shows what is in an executable, an object or an archive.

import { Command } from 'commander';
import { join } from 'node:path';
import { makeFolderFor, print, readFile, writeReport, writeWhole } from '../driver/disk';
import { dump, type DumpOptions, splitXe } from '../object/dump';
import type { SourceLines } from '../object/listing';
import { displayText } from '../source/decode';
import { parseArguments, usageError } from '../driver/arguments';
import { runCommand, textOf } from './command';

interface Options extends DumpOptions {
  readonly source?: boolean;
  readonly disassembleAll?: boolean;
  readonly split?: boolean;
  readonly splitDir: string;
  readonly o: string;
}

const EXAMPLES = `
Examples:
  xobjdump -d a.xe
  xobjdump -S main.o
  xobjdump --split a.xe
`;

function sourceReader(): SourceLines {
  const files = new Map<string, string[] | undefined>();
  return (path, line) => {
    if (!files.has(path)) files.set(path, textOf(path)?.split('\n'));
    const text = files.get(path)?.[line - 1];
    return text && displayText(text);
  };
}

runCommand('xobjdump', (args) => {
  const command = new Command('xobjdump')
    .description('Shows the contents of XS1 executables (.xe), objects (.o) and archives (.a).')
    .argument('<file...>')
    .option('-d, --disassemble', 'disassemble the code')
    .option('-D, --disassemble-all', 'the same as -d')
    .option('-S, --source', 'disassemble, with the source lines in between')
    .option('-t, --syms', 'list the symbols')
    .option('-h, --section-headers', 'list the sections')
    .option('--size', 'total the code, the data and the zeroed data')
    .option('-s, --split', "write out an executable's ELF images and XML descriptions")
    .option('--split-dir <folder>', 'where --split writes', '.')
    .option('-o <file>', 'write to a file', '-')
    .addHelpText('after', EXAMPLES);
  if (!parseArguments(command, args)) return 0;
  const given = command.opts<Options>();
  const disassemble = given.disassemble || given.disassembleAll || given.source;
  const options = { ...given, disassemble, sourceLines: given.source ? sourceReader() : undefined };
  const prints = disassemble || given.syms || given.sectionHeaders || given.size;
  if (!prints && !given.split) throw usageError('xobjdump', 'say what to show, with -d, -S, -t, -h, --size or --split');

  const texts = command.args.map((path) => {
    const bytes = readFile(path);
    for (const [name, content] of given.split ? splitXe(bytes, path) : []) {
      const part = join(given.splitDir, name);
      makeFolderFor(part);
      writeWhole(part, content);
      print('stdout', `${part}\n`);
    }
    return prints ? dump(bytes, path, options) : '';
  });
  if (prints) writeReport(given.o, texts.join('\n'), command.args);
  return 0;
});
