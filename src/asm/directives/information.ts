// Directives that describe the code to people and tools: source lines, traps, timing marks and notes.

import { BASIC_BLOCK, EPILOGUE_BEGIN, IS_STATEMENT, PROLOGUE_END } from '../../object/line-table';
import type { MarkContent, MarkKind } from '../../object/marks';
import type { Note } from '../../object/model';
import { inFolder } from '../../source/files';
import { fileRedeclared, laterChip, unknownFile } from '../messages';
import type { Directives, Handler, Operands } from './operands';

const MAX_FILE_NUMBER = 100_000;

/** File 0 is DWARF 5's name for the main file, and its directory is the one that other names are relative to. */
const file: Handler = (operands, context) => {
  if (operands.atString) return void (context.file.sourceName ??= operands.string());
  const number = operands.count(MAX_FILE_NUMBER);
  let name = operands.string();
  if (operands.atString) {
    const directory = name;
    name = operands.string();
    if (number === 0) context.directory = directory;
    else if (directory !== context.directory) name = inFolder(directory, name);
  }
  operands.skipRest();
  if ((context.lineFiles[number] ??= name) !== name) throw fileRedeclared(number);
};

const rowFlags = { basic_block: BASIC_BLOCK, prologue_end: PROLOGUE_END, epilogue_begin: EPILOGUE_BEGIN };

const loc: Handler = (operands, context) => {
  const file = operands.count();
  const line = operands.count(0x7fffffff);
  if (context.lineFiles[file] === undefined) throw unknownFile(file);
  const column = operands.done || operands.atName ? 0 : operands.count();
  let flags = 0;
  while (!operands.done) {
    const option = operands.keyword('basic_block', 'prologue_end', 'epilogue_begin', 'is_stmt', 'isa', 'discriminator');
    if (option === 'is_stmt') context.statementFlag = operands.count(1) ? IS_STATEMENT : 0;
    else if (option === 'isa' || option === 'discriminator') operands.count();
    else flags |= rowFlags[option];
  }
  context.pendingRow = { file, line, column, flags: flags | context.statementFlag };
};

const mark =
  (kind: MarkKind, take: (operands: Operands) => Partial<MarkContent> = () => ({})): Handler =>
  (operands, { pendingMarks }) => {
    const content = { kind, text: '', count: 0, directory: '', path: '', line: 0, ...take(operands) };
    pendingMarks.push({ content, targets: kind === 'branch' ? operands.each(() => operands.symbol()) : [] });
  };

function labelled(kind: MarkKind): Directives[string] {
  const take = (operands: Operands): Partial<MarkContent> => {
    const text = operands.string();
    return operands.done
      ? { text }
      : { text, directory: operands.string(), path: operands.string(), line: operands.count() };
  };
  return ['"text", "directory", "file", line', mark(kind, take)];
}

const note =
  (kind: Note['kind']): Handler =>
  (operands, { file }) =>
    file.notes.push({ kind, text: operands.string() });

const issueMode: Handler = (operands) => {
  if (operands.keyword('single', 'dual') === 'dual') throw laterChip('dual issue');
};

export const informationDirectives: Directives = {
  '.file': ['[number] "name"', file],
  '.loc': ['file line [column] [options]', loc],
  '.trap_info': ['"why the next instruction traps"', mark('trap', (operands) => ({ text: operands.string() }))],
  '.xtabranch': ['label, ...', mark('branch')],
  '.xtaendpoint': labelled('endpoint'),
  '.xtacall': labelled('call'),
  '.xtalabel': labelled('label'),
  '.xtacommand': labelled('command'),
  '.xtathreadstart': ['', mark('threadstart')],
  '.xtathreadstop': ['', mark('threadstop')],
  '.xtaloop': ['count', mark('loop', (operands) => ({ count: operands.count() }))],
  '.ident': ['"text"', note('ident')],
  '.core': ['"text"', note('core')],
  '.corerev': ['"text"', note('corerev')],
  '.issue_mode': ['single', issueMode],
  // Instructions are never reordered, and the parser has already obeyed `.syntax`.
  '.scheduling': ['on, off or default', (operands) => operands.keyword('on', 'off', 'default')],
  '.syntax': ['default or architectural', (operands) => operands.keyword('default', 'architectural')],
};
