// Takes one source file as far as the options ask, and writes what is asked of it on the way.

import { assemble, assembleText } from '../asm/assemble';
import { Printer, printStatements } from '../asm/print';
import type { Module } from '../ir/ir';
import { printModule } from '../ir/print';
import type { ObjectFile } from '../object/model';
import { writeObject } from '../object/write-object';
import { printTokens, tokensAsFile } from '../preprocess/print';
import type { Token } from '../preprocess/token';
import { displayText, toSourceText } from '../source/decode';
import { folderOf, inFolder, nameOf } from '../source/files';
import { sourceFile, type SourceFile } from '../source/span';
import { parse } from '../syntax/parse';
import { printTree } from '../syntax/print';
import { cleanly, generated, generateInto, lowered, optimised, type Compiled } from './compile';
import { makeRule, type Headers } from './dependencies';
import { readSource } from './inputs';
import type { Job } from './job';
import { reaches, type Input } from './options';
import { outputFor, protectHeaders, saveTemporary, withSuffix, writeOutput } from './outputs';
import { preprocessInput } from './preprocessing';

function noteHeaders(job: Job, { path }: Input, headers: Headers): void {
  const { dependencies, stop, output } = job.options;
  protectHeaders(job, headers);
  for (const header of headers) job.foundHeader?.(header.path);
  if (!dependencies.wanted) return;
  const target = output !== undefined && reaches(job.options, 'assembly') ? output : withSuffix(nameOf(path), '.o');
  const file =
    dependencies.file ?? (stop === 'dependencies' ? (output ?? '-') : withSuffix(output ?? nameOf(path), '.d'));
  writeOutput(job, file, toSourceText(makeRule(target, path, headers, dependencies)));
}

/** Gives the tokens if the build is to go on. */
function preprocessed(job: Job, input: Input, suffix: string, file: SourceFile): readonly Token[] | undefined {
  const { options } = job;
  const result = cleanly(job, () => preprocessInput(job, input, file));
  if (!result) return undefined;
  const { tokens, headers } = result;
  noteHeaders(job, input, headers);
  if (options.stop === 'preprocessed') writeOutput(job, options.output ?? '-', printTokens(tokens, options.lineMarks));
  if (!reaches(options, 'ast')) return undefined;
  saveTemporary(job, input.path, suffix, () => printTokens(tokens, true));
  return tokens;
}

/** The optimised IR of an XC file, if the build goes that far. */
export function toModule(job: Job, input: Input): Module | undefined {
  return compile(job, input)?.module;
}

export function compile(job: Job, input: Input): Compiled | undefined {
  const { options } = job;
  const tokens = preprocessed(job, input, '.xi', readSource(job.host, input.path));
  const tree = tokens && cleanly(job, () => parse(tokens, job.report));
  if (!tree) return undefined;
  if (options.stop === 'ast') return void writeOutput(job, options.output ?? '-', printTree(tree));
  const compiled = lowered(job, tree, input.path);
  if (!compiled || !reaches(options, 'ir')) return undefined;
  if (job.optimise !== false) optimised(job, compiled.module);
  return compiled;
}

async function writeAssembly(job: Job, compiled: Compiled, path: string): Promise<void> {
  if (!job.options.debug || path === '-' || path.startsWith('/dev/')) {
    const printer = new Printer();
    generateInto((statement) => printer.add(statement), job, compiled);
    return writeOutput(job, path, printer.bytes());
  }
  const { assembly, map } = (await import('./source-map')).withSourceMap(generated(job, compiled), path, job.host);
  writeOutput(job, path, assembly);
  writeOutput(job, `${path}.map`, map);
}

async function fromXc(job: Job, input: Input): Promise<ObjectFile | undefined> {
  const { options } = job;
  const compiled = compile(job, input);
  if (!compiled) return undefined;
  if (options.stop === 'ir') return void writeOutput(job, options.output ?? '-', printModule(compiled.module));
  if (options.stop === 'assembly') return void (await writeAssembly(job, compiled, outputFor(job, input.path, '.s')));
  const statements = generated(job, compiled);
  saveTemporary(job, input.path, '.s', () => printStatements(statements));
  return assemble(statements, input.path, job.report);
}

async function fromC(job: Job, input: Input): Promise<ObjectFile | undefined> {
  const { options } = job;
  const { throughClang } = await import('./clang');
  const mode = reaches(options, 'assembly') ? '-S' : reaches(options, 'ast') ? '-fsyntax-only' : '-E';
  const result = throughClang(job, input, mode);
  if (!result) return undefined;
  const { text, headers } = result;
  noteHeaders(job, input, headers);
  if (options.stop === 'preprocessed') writeOutput(job, options.output ?? '-', text);
  if (options.stop === 'assembly') writeOutput(job, outputFor(job, input.path, '.s'), text);
  if (!reaches(options, 'object')) return undefined;
  saveTemporary(job, input.path, '.s', () => text);
  const object = assembleText(sourceFile(`${input.path} (as assembly)`, text), job.report);
  return object && { ...object, path: input.path };
}

/** A file has a source map only if it names one: a map left from an earlier build would mislead. */
async function fromAssembly(job: Job, input: Input): Promise<ObjectFile | undefined> {
  const { host, options, report } = job;
  const written = readSource(host, input.path);
  const tokens = input.preprocess ? preprocessed(job, input, '.s', written) : undefined;
  if (!reaches(options, 'object') || (input.preprocess && !tokens)) return undefined;
  const file = tokens ? tokensAsFile(written.path, tokens) : written;
  const name = /# sourceMappingURL=(\S+)/
    .exec(written.text)?.[1]
    .replace(/%([\dA-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  const mapPath = name && inFolder(folderOf(input.path), displayText(name));
  const map = mapPath && host.read(mapPath);
  if (!map) return assembleText(file, report);
  const traced = await (await import('./source-map')).traceToSource(file, map, mapPath);
  return assembleText(traced.file, (diagnostic) => report(traced.trace(diagnostic)));
}

/** Gives an object only if the build goes that far and finds no error. */
export async function translate(job: Job, input: Input): Promise<ObjectFile | undefined> {
  const { path, language } = input;
  const before = job.errors();
  const isC = language === 'c' || language === 'c++';
  if (!isC) job.log(language === 'xc' ? 'compile' : 'assemble', path);
  if (!isC && job.options.dryRun) return undefined;
  const object = await (isC ? fromC : language === 'xc' ? fromXc : fromAssembly)(job, input);
  if (!object || job.errors() > before) return undefined;
  if (job.options.stop === 'object') writeOutput(job, outputFor(job, path, '.o'), writeObject(object));
  else saveTemporary(job, path, '.o', () => writeObject(object));
  return object;
}
