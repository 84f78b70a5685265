// The state of one assembly, and the ways in which instructions and directives add to the current section.

import { IS_STATEMENT, type LineRow } from '../object/line-table';
import type { MarkContent } from '../object/marks';
import { newObjectFile, type ObjectFile, type ObjectSymbol } from '../object/model';
import { patch, type RelocationType } from '../object/relocations';
import { toSourceText } from '../source/decode';
import type { Location } from '../source/diagnostic';
import { locate } from '../source/lines';
import { oddInstruction, valueTooLarge } from './messages';
import { type SectionBuilder, Sections } from './sections';
import { Symbols, type Value } from './symbols';

export class Context {
  readonly file: ObjectFile;
  readonly sections: Sections;
  readonly symbols: Symbols;
  /** The position of the statement in hand. */
  at: Location | undefined;
  /** Where each local label that is not yet defined was first used. */
  readonly forwardUses = new Map<ObjectSymbol, Location | undefined>();
  readonly sizes = new Map<ObjectSymbol, Value>();

  /** The line table's file names, by number, and the directory of file 0. */
  readonly lineFiles: (string | undefined)[] = [];
  directory = '';
  /** Without `.loc` directives, the line table describes the assembly text itself. */
  describesItself = false;
  private readonly ownFiles = new Map<string, number>();
  statementFlag = IS_STATEMENT;
  pendingRow: Omit<LineRow, 'address'> | undefined;
  readonly pendingMarks: { content: MarkContent; targets: ObjectSymbol[] }[] = [];

  /** Whether the last instruction was a `bru`, or a branch in the table that follows one. */
  inJumpTable = false;

  constructor(path: string) {
    this.file = newObjectFile(path);
    this.sections = new Sections(this.file);
    this.symbols = new Symbols(this.file, this.sections);
  }

  /** Marks wait for the next instruction, but do not follow it out of their block or section. */
  placeMarks(): void {
    const { piece, offset } = this.sections.current;
    for (const { content, targets } of this.pendingMarks) this.file.marks.push({ content, piece, offset, targets });
    this.pendingMarks.length = 0;
  }

  switchTo(section: SectionBuilder): void {
    this.placeMarks();
    this.sections.current = section;
  }

  private ownRow(): Context['pendingRow'] {
    if (!this.at || !('file' in this.at)) return undefined;
    const { path, line } = locate(this.at);
    let file = this.ownFiles.get(path);
    if (!file) {
      this.ownFiles.set(path, (file = Math.max(1, this.lineFiles.length)));
      this.lineFiles[file] = toSourceText(path);
    }
    return { file, line, column: 0, flags: IS_STATEMENT };
  }

  /** Appends an instruction, and gives its offset. */
  code(word: number, size: number): number {
    const section = this.sections.current;
    const address = section.offset;
    if (address & 1) throw oddInstruction();
    if (this.pendingMarks.length) this.placeMarks();
    const row = this.describesItself ? this.ownRow() : this.pendingRow;
    if (row) section.rows.push({ address, file: row.file, line: row.line, column: row.column, flags: row.flags });
    this.pendingRow = undefined;
    if (size === 2) section.extend(2).u16(word);
    else section.extend(4).u32(word);
    return address;
  }

  relocate(offset: number, type: RelocationType, symbol: ObjectSymbol, addend: number): void {
    this.sections.current.piece.relocations.push({ offset, type, symbol, addend });
    if (!symbol.piece && symbol.name.startsWith('.L') && !this.forwardUses.has(symbol))
      this.forwardUses.set(symbol, this.at);
  }

  /** Appends a number of the type's size. */
  data(type: RelocationType, { symbol, addend }: Value): void {
    const section = this.sections.current;
    const { offset } = section;
    if (!symbol && !addend) return section.fill(type.size, 0);
    const bytes = section.extend(type.size).fill(type.size).bytes();
    if (symbol) this.relocate(offset, type, symbol, addend);
    else if (!patch(bytes, offset, type, type.size, addend)) throw valueTooLarge(addend, type.size);
  }
}
