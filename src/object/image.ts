// One tile's linked program, for those who run or study it: its memory, symbols, source lines and marks.
// Tables are read when first needed, so any method may throw a `Refusal` if the file is damaged.

import { displayText } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import type { Place } from '../source/span';
import { readStrings, type Strings } from './bytes';
import { type Elf, type ElfSymbol, ET_EXEC, readElf, readSymbols, type Segment, SHF_EXECINSTR, SHN_UNDEF } from './elf';
import { LINE_SECTION, readLineUnits } from './line-table';
import { readTraps, readXtaMarks, XTA_SECTION, type XtaMark } from './marks';
import { wrongKindOfFile } from './messages';
import { readResourceNames, RESOURCES_SECTION } from './resource-names';
import { lastAtOrBefore } from './search';

/** The code from `address` to the next of these came from `place`. */
export interface LineRange {
  readonly address: number;
  readonly place: Required<Place> | undefined;
}

export class Image {
  readonly elf: Elf;
  readonly entry: number;
  readonly segments: readonly Segment[];
  /** Defined symbols. `f.nstackwords`, and the entry function's `maxthreads` and its kin, are there if they are bounded. */
  readonly symbols: readonly ElfSymbol[];
  private readonly strings: Strings;
  private cachedFunctions?: ElfSymbol[];
  private cachedLines?: LineRange[];
  private cachedTraps?: Map<number, string>;

  constructor(bytes: Uint8Array, path: string) {
    this.elf = readElf(bytes, path);
    if (this.elf.type !== ET_EXEC) throw new Refusal(wrongKindOfFile(path, 'a linked program'));
    ({ entry: this.entry, segments: this.segments } = this.elf);
    const { symbols, strings } = readSymbols(this.elf);
    this.symbols = symbols.filter(({ name, section, type }) => name && section !== SHN_UNDEF && type !== 'file');
    this.strings = strings;
  }

  private section(name: string): Uint8Array {
    return this.elf.sections.find((section) => section.name === name)?.bytes ?? new Uint8Array();
  }

  /** The symbol of this name; a global one if there are several. */
  symbol(name: string): ElfSymbol | undefined {
    return this.symbols.findLast((symbol) => symbol.name === name);
  }

  /** The symbols of code in order of address, without the labels that lie inside a function of known size. */
  get functions(): readonly ElfSymbol[] {
    if (this.cachedFunctions) return this.cachedFunctions;
    const inCode = this.symbols.filter(({ section }) => this.elf.sections[section]?.flags & SHF_EXECINSTR);
    let end = 0;
    this.cachedFunctions = inCode
      .sort((a, b) => a.value - b.value || b.size - a.size)
      .filter(({ value, size }) => value >= end && (end = value + Math.max(size, 1)));
    return this.cachedFunctions;
  }

  functionAt(address: number): ElfSymbol | undefined {
    const found = this.functions[lastAtOrBefore(this.functions, address, ({ value }) => value)];
    const section = found && this.elf.sections[found.section];
    return section && address < section.address + section.size ? found : undefined;
  }

  /** In order of address. A column of 0 is unknown. */
  get lines(): readonly LineRange[] {
    if (this.cachedLines) return this.cachedLines;
    const { path } = this.elf;
    const units = readLineUnits(this.section(LINE_SECTION), path, readStrings(this.section('.debug_line_str'), path));
    const runs = units.flatMap(({ files, sequences }) => {
      const paths = files.map((name) => name && displayText(name));
      return sequences.map(({ rows, end }): LineRange[] => [
        ...rows.map(({ address, file, line, column }) => {
          const path = paths[file];
          return { address, place: path && line ? { path, line, column } : undefined };
        }),
        { address: end, place: undefined },
      ]);
    });
    return (this.cachedLines = runs.sort((a, b) => a[0].address - b[0].address).flat());
  }

  /** The source of the instruction at an address. */
  placeAt(address: number): Required<Place> | undefined {
    return this.lines[lastAtOrBefore(this.lines, address, (range) => range.address)]?.place;
  }

  /** Why the instruction at an address traps, in words. */
  trapAt(address: number): string | undefined {
    const { path } = this.elf;
    this.cachedTraps ??= readTraps(this.section('.trap_info'), readStrings(this.section('.trap_info_str'), path), path);
    return this.cachedTraps.get(address);
  }

  /** What the program calls its ports and clock blocks, by identifier. */
  resourceNames(): Map<number, string> {
    const bytes = this.section(RESOURCES_SECTION);
    return bytes.length ? readResourceNames(bytes, this.strings, this.elf.path) : new Map();
  }

  /** In the order of the source. */
  xtaMarks(): XtaMark[] {
    const bytes = this.section(XTA_SECTION);
    return bytes.length ? readXtaMarks(bytes, this.strings, this.elf.path) : [];
  }
}
