// Holds each file's declarations to the definitions in other files, by their type strings.

import type { ObjectFile, ObjectSymbol } from '../object/model';
import type { Report } from '../source/diagnostic';
import type { Place } from '../source/span';
import { typeMismatch } from './messages';
import { placeAt } from './places';
import { isLoaded } from './reach';
import { isFromC } from './thunks';
import { compatible, parseType, showType } from './type-strings';

const isFromXc = ({ sourceName = '' }: ObjectFile): boolean => /\.x[ci]$/i.test(sourceName);

function firstUse(symbol: ObjectSymbol): Place | undefined {
  for (const { section, relocations } of symbol.file.sections.filter(isLoaded).flatMap(({ pieces }) => pieces)) {
    const use = relocations.find((relocation) => relocation.symbol === symbol);
    if (use) return placeAt(section, use.offset);
  }
  return undefined;
}

function checkType(symbol: ObjectSymbol, definition: ObjectSymbol, report: Report): void {
  const strings = [symbol.typeString!, definition.typeString!];
  const files = [symbol.file, definition.file];
  const [declared, defined] = strings.map(parseType);
  if (declared && defined && compatible(declared, defined, !files.every(isFromXc))) return;
  // The members of structs are shown only when they are the difference.
  const shown = (inFull: boolean): string[] =>
    declared && defined ? [declared, defined].map((type) => showType(type, symbol.name, inFull)) : strings;
  const [here, there] = [shown(false), shown(true)].find(([one, other]) => one !== other) ?? strings;
  const mismatch = typeMismatch(symbol, here, definition, there, firstUse(symbol));
  // Old C is full of declarations that disagree harmlessly, and C's own linkers let them pass.
  report(files.some(isFromC) ? { ...mismatch, severity: 'warning' } : mismatch);
}

export function checkTypes(
  files: Iterable<ObjectFile>,
  find: (symbol: ObjectSymbol) => ObjectSymbol | undefined,
  report: Report,
): void {
  for (const file of files) {
    for (const symbol of file.symbols) {
      const definition = symbol.typeString === undefined ? undefined : find(symbol);
      if (definition?.typeString !== undefined && definition.typeString !== symbol.typeString)
        checkType(symbol, definition, report);
    }
  }
}
