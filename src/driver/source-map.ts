// Version 3 source maps from assembly to XC. `-S -g` writes one, from the `.file` and `.loc` directives. Assembling a
// file that has one puts its errors and its line table at the XC lines.

import { SourceMapConsumer, SourceMapGenerator } from 'source-map';
import { printStatements } from '../asm/print';
import type { Statement } from '../asm/statement';
import { displayText, toSourceText } from '../source/decode';
import { Refusal, type Diagnostic } from '../source/diagnostic';
import { folderOf, inFolder, nameOf, relativePath, simplified } from '../source/files';
import { locate } from '../source/lines';
import type { LineMark, Place, SourceFile } from '../source/span';
import type { Host } from './host';
import * as messages from './messages';

export interface Mapped {
  /** Source text, which ends by naming the map. */
  readonly assembly: string;
  readonly map: string;
}

/** `path` is where the assembly goes; the map goes beside it, and names the sources from there. */
export function withSourceMap(statements: readonly Statement[], path: string, host: Host): Mapped {
  const generator = new SourceMapGenerator({ file: nameOf(path) });
  const folder = inFolder(host.directory, folderOf(path));
  const sources = new Map<unknown, string>();
  let origin: { source: string; original: { line: number; column: number } } | undefined;
  let assembly = '';
  let line = 1;
  for (const statement of statements) {
    if (statement.kind === 'directive') {
      const [first, second, third] = statement.operands;
      if (statement.name === '.file' && typeof second === 'object' && second.kind === 'quoted')
        sources.set(first, relativePath(folder, inFolder(host.directory, displayText(second.text))));
      const source = sources.get(first);
      if (statement.name === '.loc' && source)
        origin = { source, original: { line: Number(second), column: Math.max(Number(third ?? 1) - 1, 0) } };
      if (statement.name === '.cc_bottom') origin = undefined;
    }
    const text = printStatements([statement]);
    const isCode = statement.kind === 'instruction' || statement.kind === 'raw';
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1), line++)
      if (isCode && origin?.original.line) generator.addMapping({ ...origin, generated: { line, column: 0 } });
    assembly += text;
  }
  // In pieces, or tools would take it for the map of this very file.
  assembly += ['//#', `sourceMappingURL=${encodeURI(nameOf(path))}.map\n`].join(' ');
  return { assembly, map: toSourceText(`${generator.toString()}\n`) };
}

/** The source's place for each line of the assembly that has one. */
async function readMap(bytes: Uint8Array, path: string): Promise<Map<number, Required<Place>>> {
  const places = new Map<number, Required<Place>>();
  try {
    await SourceMapConsumer.with(new TextDecoder().decode(bytes), null, (consumer) =>
      consumer.eachMapping(({ generatedLine, source, originalLine, originalColumn }) => {
        if (!source || places.has(generatedLine)) return;
        const named = simplified(inFolder(folderOf(path), decodeURI(source)));
        places.set(generatedLine, { path: named, line: originalLine, column: originalColumn + 1 });
      }),
    );
  } catch {
    throw new Refusal(messages.badSourceMap(path));
  }
  return places;
}

export interface Traced {
  /** The same text, whose lines are numbered as the source's. */
  readonly file: SourceFile;
  readonly trace: (diagnostic: Diagnostic) => Diagnostic;
}

export async function traceToSource(assembly: SourceFile, bytes: Uint8Array, mapPath: string): Promise<Traced> {
  const places = await readMap(bytes, mapPath);
  const lineMarks: LineMark[] = [];
  let offset = 0;
  for (const [index, text] of assembly.text.split('\n').entries()) {
    const own = locate({ file: assembly, start: offset, end: offset });
    const { path, line } = places.get(own.line) ?? own;
    if (index === 0 || text) lineMarks.push({ offset, path, line });
    offset += text.length + 1;
  }
  const file = { ...assembly, lineMarks };
  const trace = (diagnostic: Diagnostic): Diagnostic => {
    const { at, notes = [] } = diagnostic;
    if (!at || !('file' in at) || at.file !== file) return diagnostic;
    const written = { ...at, file: assembly };
    const place = places.get(locate(written).line);
    return { ...diagnostic, at: place ?? written, notes: place ? [messages.assembledFrom(written), ...notes] : notes };
  };
  return { file, trace };
}
