// Statements to an object, in one pass. Nothing here needs to know how far away a label is: branches and offsets start
// short, and the linker, which alone knows what is eliminated, grows them.

import { isCSource, isDefined, type ObjectFile } from '../object/model';
import { type Diagnostic, Refusal, type Report } from '../source/diagnostic';
import { type SourceFile, sourceFile } from '../source/span';
import { Context } from './context';
import { runDirective } from './directives/run';
import { finish } from './finish';
import { emitInstruction } from './instructions';
import { blockNotClosed, undefinedLabel } from './messages';
import { MAX_ERRORS, parseAssembly, Parser } from './parse';
import type { Statement } from './statement';

function parseRawText(statements: readonly Statement[], path: string, report: Report): readonly Statement[] {
  if (!statements.some(({ kind }) => kind === 'raw')) return statements;
  const parser = new Parser(report);
  const parsed: Statement[] = [];
  for (const statement of statements) {
    if (statement.kind === 'raw') parser.parse(sourceFile(path, statement.text), parsed, statement.at ?? { path });
    else parsed.push(statement);
  }
  return parsed;
}

/** Notes what earlier statements need to know of later ones. */
function lookAhead(context: Context, statements: readonly Statement[]): void {
  const { upcoming, reassigned, weak } = context.symbols;
  context.describesItself = true;
  for (const statement of statements) {
    if (statement.kind !== 'directive') continue;
    const { name, operands } = statement;
    const first = operands[0];
    if (name === '.loc') context.describesItself = false;
    else if (typeof first === 'object')
      context.describesItself &&= !(name === '.file' && first.kind === 'quoted' && isCSource(first.text));
    else if (typeof first !== 'string') continue;
    else if (name === '.weak') weak.add(first);
    else if (name === '.set' || name === '.linkset' || name === '.equ') {
      const value = operands[1] ?? 0;
      if (upcoming.has(first)) reassigned.add(first);
      else if (typeof value !== 'object' || value.kind !== 'quoted') upcoming.set(first, value);
    }
  }
}

function run(context: Context, statement: Statement): void {
  if (statement.kind === 'comment' || statement.kind === 'raw') return;
  context.at = statement.at;
  if (statement.kind === 'instruction') emitInstruction(context, statement);
  else if (statement.kind === 'directive') runDirective(context, statement);
  else context.sections.current.placeLabel(context.symbols.fresh(statement.name));
}

/** Gives nothing if it reported an error. `path` names the object in the linker's messages. */
export function assemble(program: readonly Statement[], path: string, report: Report): ObjectFile | undefined {
  let errors = 0;
  const fail = (diagnostic: Diagnostic, at = diagnostic.at): void => {
    if (errors++ < MAX_ERRORS) report({ ...diagnostic, at: at ?? { path } });
  };
  const statements = parseRawText(program, path, fail);
  const context = new Context(path);
  lookAhead(context, statements);
  for (let index = 0; index < statements.length && errors < MAX_ERRORS; index++) {
    try {
      run(context, statements[index]);
    } catch (failure) {
      if (!(failure instanceof Refusal)) throw failure;
      fail(failure.diagnostic, context.at);
    }
  }
  if (errors) return undefined;
  for (const { openBlock } of context.sections.all.values())
    if (openBlock) fail(blockNotClosed(openBlock.name), openBlock.at);
  for (const [symbol, at] of context.forwardUses) if (!isDefined(symbol)) fail(undefinedLabel(symbol.name), at);
  if (errors) return undefined;
  finish(context);
  return context.file;
}

/** Parses and assembles a `.s` file, or a `.S` file that has been preprocessed. */
export function assembleText(source: SourceFile, report: Report): ObjectFile | undefined {
  let failed = false;
  const statements = parseAssembly(source, (diagnostic) => {
    failed = true;
    report(diagnostic);
  });
  return failed ? undefined : assemble(statements, source.path, report);
}
