// Source positions for the linker's messages. They come from the objects' line tables, and from the text of facts.

import type { ObjectFile, ObjectSymbol, Section } from '../object/model';
import { lineAt } from '../object/object-lines';
import { displayText } from '../source/decode';
import type { Place } from '../source/span';

/** The source line of the code at an offset, or failing that just the file. */
export function placeAt(section: Section, offset: number): Place {
  return lineAt(section, offset) ?? placeOfFile(section.file);
}

function placeOfFile({ sourceName, path }: ObjectFile): Place {
  return { path: sourceName ? displayText(sourceName) : path };
}

/** Where the source declares a symbol, if a `.declared` directive says. */
export function declaredPlace(symbol: ObjectSymbol): Place | undefined {
  const fact = symbol.file.facts.find(({ kind, operands }) => kind === 'declared' && operands[0] === symbol);
  return fact && parsePlace(`${fact.operands[1]}`);
}

export function placeOf(symbol: ObjectSymbol): Place {
  const { piece, value, file } = symbol;
  return declaredPlace(symbol) ?? (piece ? placeAt(piece.section, value) : placeOfFile(file));
}

/** Reads `path:line:column`, as the compiler writes it in a fact. The numbers are optional. */
export function parsePlace(text: string): Place {
  const [, path, line, column] = /^(.*?)(?::(\d+))?(?::(\d+))?$/s.exec(displayText(text))!;
  return { path, ...(line && { line: Number(line) }), ...(column && { column: Number(column) }) };
}
