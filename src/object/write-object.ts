// An object as an ELF file. Its own sections come first, then the symbol table and the tables that refer to it.

import { StringTable, Writer } from './bytes';
import {
  type ElfSection,
  elfSection,
  type ElfSymbol,
  ET_REL,
  SHF_ALLOC,
  SHN_ABS,
  SHN_UNDEF,
  SHT_NOTE,
  SHT_RELA,
  symbolSections,
  writeElf,
} from './elf';
import { writeMarkContent } from './marks';
import {
  type Block,
  noteKinds,
  type ObjectFile,
  type ObjectSymbol,
  type Operand,
  type Piece,
  type Section,
  sectionSize,
} from './model';
import * as format from './object-format';
import { versionedTable } from './versions';

class ObjectWriter {
  private readonly strings = new StringTable();
  private readonly symbols: ObjectSymbol[];
  private readonly symbolNumbers = new Map<ObjectSymbol | undefined, number>([[undefined, 0]]);
  private readonly sectionNumbers = new Map<Section, number>();
  private readonly pieceNumbers = new Map<Piece, number>();

  constructor(private readonly file: ObjectFile) {
    const isLocal = ({ binding }: ObjectSymbol): boolean => binding === 'local';
    this.symbols = file.symbols.filter(isLocal).concat(file.symbols.filter((symbol) => !isLocal(symbol)));
    const first = file.sourceName === undefined ? 1 : 2;
    this.symbols.forEach((symbol, index) => this.symbolNumbers.set(symbol, first + index));
    file.sections.forEach((section, index) => {
      this.sectionNumbers.set(section, index + 1);
      section.pieces.forEach((piece, number) => this.pieceNumbers.set(piece, number));
    });
  }

  write(): Uint8Array {
    const { sections } = this.file;
    const link = sections.length + 1;
    const tables: ElfSection[] = [];
    const add = (
      name: string,
      type: number,
      table: Writer,
      entrySize: number,
      more: Partial<ElfSection> = {},
    ): void => {
      if (table.length) tables.push(elfSection(name, type, table.bytes(), { link, alignment: 4, entrySize, ...more }));
    };
    sections.forEach((section, index) => {
      const type = section.flags & SHF_ALLOC ? SHT_RELA : format.SHT_DEBUG_RELA;
      add(`.rela${section.name}`, type, this.relocations(section), 12, { info: index + 1 });
    });
    add('.expr', format.SHT_EXPR, this.expressions(), 20);
    add('.typeinfo', format.SHT_TYPEINFO, this.typeStrings(), 8);
    add('.xc.layout', format.SHT_LAYOUT, this.layout(), 0);
    add(format.NOTES_SECTION, SHT_NOTE, this.notes(), 0, { link: 0 });
    const content = sections.map((section) => {
      const { name, type, bytes, flags, entrySize, pieces } = section;
      const alignment = pieces.reduce((most, piece) => Math.max(most, piece.alignment), 1);
      return elfSection(name, type, bytes, { flags, entrySize, alignment, size: sectionSize(section) });
    });
    return writeElf(ET_REL, 0, content.concat(symbolSections(this.elfSymbols(), this.strings, link), tables));
  }

  private elfSymbols(): ElfSymbol[] {
    const symbols = this.symbols.map(({ name, value, size, binding, type, piece, absolute }): ElfSymbol => {
      const section = piece ? this.sectionNumbers.get(piece.section)! : absolute ? SHN_ABS : SHN_UNDEF;
      return { name, value, size, binding, type, section };
    });
    const name = this.file.sourceName;
    if (name !== undefined)
      symbols.unshift({ name, value: 0, size: 0, binding: 'local', type: 'file', section: SHN_ABS });
    return symbols;
  }

  private number(symbol: ObjectSymbol | undefined): number {
    return this.symbolNumbers.get(symbol)!;
  }

  private relocations({ pieces }: Section): Writer {
    const table = new Writer();
    for (const piece of pieces)
      for (const { offset, type, symbol, addend } of piece.relocations)
        table
          .u32(offset)
          .u32((this.number(symbol) << 8) | type.number)
          .u32(addend);
    return table;
  }

  private expressions(): Writer {
    const table = new Writer();
    const entry = (operation: number, fields: readonly (Operand | undefined)[]): void => {
      let type = operation << 6;
      for (let field = 1; field <= 3; field++) {
        const operand = fields[field];
        if (typeof operand === 'object') type |= format.SYMBOL_OPERAND << (2 * field - 2);
        if (typeof operand === 'string') type |= format.STRING_OPERAND << (2 * field - 2);
      }
      table.u32(type);
      for (let field = 0; field <= 3; field++) {
        const operand = fields[field] ?? 0;
        table.u32(
          typeof operand === 'number'
            ? operand
            : typeof operand === 'string'
              ? this.strings.add(operand)
              : this.number(operand),
        );
      }
    };
    for (const symbol of this.symbols)
      if (symbol.formula) entry(format.operatorNumbers[symbol.formula.operator], [symbol, ...symbol.formula.operands]);
    for (const { kind, operands } of this.file.facts) {
      const [operation, positions] = format.factLayouts[kind];
      const fields: Operand[] = [];
      positions.forEach((field, index) => (fields[field] = operands[index]));
      entry(operation, fields);
      for (let index = positions.length; index < operands.length; index++) entry(format.MORE, [0, operands[index]]);
    }
    return table;
  }

  private typeStrings(): Writer {
    const table = new Writer();
    for (const { name, typeString } of this.symbols)
      if (typeString !== undefined) table.u32(this.strings.add(name)).u32(this.strings.add(typeString));
    return table;
  }

  private layout(): Writer {
    const { sections, marks } = this.file;
    const table = versionedTable().uleb(sections.length);
    for (const { pieces } of sections) {
      table.uleb(pieces.length);
      let previous: Block | undefined;
      for (const { start, end, alignment, block } of pieces) {
        table
          .uleb(start)
          .uleb(end - start)
          .uleb(alignment);
        table.uleb(!block ? 0 : block === previous ? 1 : 2 + this.number(block.predicate));
        previous = block;
      }
    }
    for (const { piece } of this.symbols) if (piece) table.uleb(this.pieceNumbers.get(piece)!);
    for (const { content, piece, offset, targets } of marks) {
      writeMarkContent(table, this.strings, content);
      table
        .uleb(this.sectionNumbers.get(piece.section)!)
        .uleb(this.pieceNumbers.get(piece)!)
        .uleb(offset)
        .uleb(targets.length);
      for (const target of targets) table.uleb(this.number(target));
    }
    return table;
  }

  private notes(): Writer {
    const table = new Writer();
    for (const { kind, text } of this.file.notes) {
      table
        .u32(format.NOTE_OWNER.length)
        .u32(text.length + 1)
        .u32(noteKinds.indexOf(kind) + 1);
      table.text(format.NOTE_OWNER).align(4).string(text).align(4);
    }
    return table;
  }
}

export function writeObject(file: ObjectFile): Uint8Array {
  return new ObjectWriter(file).write();
}
