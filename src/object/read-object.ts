// An ELF file as an object. Every index and offset is checked here, so that the linker can trust what it is given.

import { Refusal } from '../source/diagnostic';
import { alignUp, isPowerOfTwo, Reader, type Strings } from './bytes';
import { type Elf, ET_REL, readElf, readSymbols, SHN_ABS, SHN_UNDEF, SHT_NOBITS, SHT_RELA } from './elf';
import { readMarkContent } from './marks';
import { foreignObject, wrongKindOfFile } from './messages';
import {
  type Block,
  type FactKind,
  MAX_ALIGNMENT,
  MAX_MEGABYTES,
  newObjectFile,
  newSymbol,
  noteKinds,
  type ObjectFile,
  type ObjectSymbol,
  type Operand,
  type Piece,
  type Section,
  sectionSize,
} from './model';
import * as format from './object-format';
import type { Operator } from './operators';
import { relocationTypesByNumber } from './relocations';
import { openVersionedTable } from './versions';

/** The line table comes on top of the assembler's limit. */
const MAX_SIZE = (2 * MAX_MEGABYTES) << 20;

const operators: Operator[] = [];
for (const [operator, number] of Object.entries(format.operatorNumbers)) operators[number] = operator as Operator;
const factKinds: FactKind[] = [];
for (const [kind, [number]] of Object.entries(format.factLayouts)) factKinds[number] = kind as FactKind;

class ObjectReader {
  private readonly file: ObjectFile;
  private readonly strings: Strings;
  /** By number; the null symbol and the file's name leave holes. */
  private readonly symbols: (ObjectSymbol | undefined)[];
  private readonly sectionNumbers: number[];

  constructor(private readonly elf: Elf) {
    const file = (this.file = newObjectFile(elf.path));
    const { symbols, strings } = readSymbols(elf);
    this.strings = strings;
    this.sectionNumbers = symbols.map(({ section }) => section);
    this.symbols = symbols.map((stored, number) => {
      if (stored.type === 'file') file.sourceName = stored.name;
      if (stored.type === 'file' || number === 0) return undefined;
      const symbol = newSymbol(file, stored.name);
      symbol.binding = stored.binding;
      symbol.type = stored.type;
      symbol.size = stored.size;
      symbol.value = stored.value | 0;
      symbol.absolute = stored.section === SHN_ABS;
      file.symbols.push(symbol);
      return symbol;
    });
  }

  read(): ObjectFile {
    const { sections, path } = this.elf;
    const layout = sections.find(({ type }) => type === format.SHT_LAYOUT);
    if (!layout) throw new Refusal(foreignObject(path));
    this.layout(openVersionedTable(layout.bytes, path));
    for (const { type, name, bytes, info } of sections) {
      const table = new Reader(bytes, path);
      if (type === SHT_RELA || type === format.SHT_DEBUG_RELA)
        this.relocations(table, table.pick(this.file.sections, info - 1, 'section'));
      else if (type === format.SHT_EXPR) this.expressions(table);
      else if (type === format.SHT_TYPEINFO) this.typeStrings(table);
      else if (name === format.NOTES_SECTION) this.notes(table);
    }
    return this.file;
  }

  private symbol(table: Reader, number: number): ObjectSymbol {
    return table.pick(this.symbols, number, 'symbol');
  }

  private section(table: Reader, number: number): Section {
    const { name, type, flags, entrySize, bytes, size } = table.pick(this.elf.sections, number, 'section');
    const section: Section = { file: this.file, name, type, flags, entrySize, bytes, pieces: [] };
    let [end, block]: [number, Block | undefined] = [0, undefined];
    for (let count = table.uleb(); count > 0; count--) {
      const start = table.uleb();
      const length = table.uleb();
      const alignment = table.uleb();
      const blockCode = table.uleb();
      if (start < end || !isPowerOfTwo(alignment) || alignment > MAX_ALIGNMENT || start % alignment)
        table.fail(`${name} is laid out wrongly`);
      end = start + length;
      if (blockCode === 0) block = undefined;
      if (blockCode > 1)
        block = { pieces: [], predicate: blockCode > 2 ? this.symbol(table, blockCode - 2) : undefined };
      const piece: Piece = { section, start, end, alignment, block, relocations: [] };
      section.pieces.push(piece);
      block?.pieces.push(piece);
    }
    if (!section.pieces.length || end !== size) table.fail(`${name} is laid out wrongly`);
    return section;
  }

  private pieceHolding(table: Reader, sectionNumber: number): Piece {
    return table.pick(table.pick(this.file.sections, sectionNumber - 1, 'section').pieces, table.uleb(), 'place');
  }

  private layout(table: Reader): void {
    const { sections, marks } = this.file;
    for (let count = table.uleb(); sections.length < count;) sections.push(this.section(table, sections.length + 1));
    if (sections.reduce((sum, section) => sum + sectionSize(section), 0) > MAX_SIZE)
      table.fail('its sections are impossibly large');
    this.symbols.forEach((symbol, number) => {
      if (!symbol || symbol.absolute || this.sectionNumbers[number] === SHN_UNDEF) return;
      const piece = (symbol.piece = this.pieceHolding(table, this.sectionNumbers[number]));
      if (symbol.value < piece.start || symbol.value > piece.end) table.fail('a symbol lies outside its section');
    });
    while (!table.done) {
      const content = readMarkContent(table, this.strings);
      const piece = this.pieceHolding(table, table.uleb());
      const offset = table.uleb();
      const targets: ObjectSymbol[] = [];
      for (let count = table.uleb(); count > 0; count--) targets.push(this.symbol(table, table.uleb()));
      marks.push({ content, piece, offset, targets });
    }
  }

  private relocations(table: Reader, { pieces, type: sectionType }: Section): void {
    let index = 0;
    let free = 0;
    while (!table.done) {
      const offset = table.u32();
      const info = table.u32();
      const addend = table.u32() | 0;
      const type = table.pick(relocationTypesByNumber, info & 0xff, 'kind of relocation');
      while (index < pieces.length - 1 && pieces[index].end <= offset) index++;
      const piece = pieces[index];
      if (offset < free || offset < piece.start || offset + type.size > piece.end || sectionType === SHT_NOBITS)
        table.fail('a relocation is out of place');
      free = offset + type.size;
      piece.relocations.push({ offset, type, symbol: this.symbol(table, info >>> 8), addend });
    }
  }

  private operand(table: Reader, kind: number): Operand {
    const value = table.u32();
    if (kind === format.CONSTANT_OPERAND) return value | 0;
    return kind === format.SYMBOL_OPERAND ? this.symbol(table, value) : this.strings(value);
  }

  private expressions(table: Reader): void {
    let lastOperands: Operand[] = [];
    while (!table.done) {
      const type = table.u32();
      const result = table.u32();
      const fields = [
        this.operand(table, type & 3),
        this.operand(table, (type >> 2) & 3),
        this.operand(table, (type >> 4) & 3),
      ];
      const operator = operators[type >> 6];
      if (operator) {
        const symbol = this.symbol(table, result);
        const operands = fields.filter((field) => typeof field !== 'string');
        if (!symbol.absolute || operands.length < 3) table.fail('an expression is malformed');
        symbol.formula = { operator, operands };
      } else if (type >> 6 === format.MORE) lastOperands.push(fields[0]);
      else {
        const kind = table.pick(factKinds, type >> 6, 'kind of expression');
        lastOperands = format.factLayouts[kind][1].map((field) =>
          field ? fields[field - 1] : this.symbol(table, result),
        );
        this.file.facts.push({ file: this.file, kind, operands: lastOperands });
      }
    }
  }

  private typeStrings(table: Reader): void {
    const types = new Map<string, string>();
    while (!table.done) types.set(this.strings(table.u32()), this.strings(table.u32()));
    for (const symbol of this.file.symbols) symbol.typeString = types.get(symbol.name);
  }

  private notes(table: Reader): void {
    while (!table.done) {
      const [ownerSize, textSize, kind] = [table.u32(), table.u32(), noteKinds[table.u32() - 1]];
      table.skip(alignUp(ownerSize, 4));
      const text = table.part(alignUp(textSize, 4));
      if (kind) this.file.notes.push({ kind, text: text.string() });
    }
  }
}

/** Throws a `Refusal` if the file is damaged or is not one of our objects. */
export function readObject(bytes: Uint8Array, path: string): ObjectFile {
  const elf = readElf(bytes, path);
  if (elf.type !== ET_REL) throw new Refusal(wrongKindOfFile(path, 'an object file'));
  return new ObjectReader(elf).read();
}
