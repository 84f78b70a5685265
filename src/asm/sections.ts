// Collects the contents of sections, and cuts them into the pieces and elimination blocks that the linker places.

import { NOP } from '../isa/encode';
import { alignUp, Writer } from '../object/bytes';
import {
  SHF_ALLOC,
  SHF_CP,
  SHF_DP,
  SHF_EXECINSTR,
  SHF_MERGE,
  SHF_STRINGS,
  SHF_WRITE,
  SHT_NOBITS,
  SHT_PROGBITS,
} from '../object/elf';
import { LINE_SECTION, type LineRow } from '../object/line-table';
import { MAX_MEGABYTES, type ObjectFile, type ObjectSymbol, type Piece, type Section } from '../object/model';
import type { Location } from '../source/diagnostic';
import * as messages from './messages';

const MAX_SECTIONS = 30000;

export interface Attributes {
  readonly flags: number;
  readonly zeroed?: boolean | undefined;
  readonly entrySize?: number | undefined;
}

const CONSTANT = SHF_ALLOC | SHF_CP;
const VARIABLE = SHF_ALLOC | SHF_WRITE | SHF_DP;

/** What a section's name implies. The first match counts. */
const impliedAttributes: readonly [RegExp, Attributes][] = [
  [/^\.(text|init|fini|crt)(\.|$)/, { flags: SHF_ALLOC | SHF_EXECINSTR }],
  [/^\.(dp\.)?bss(\.|$)/, { flags: VARIABLE, zeroed: true }],
  [/^\.(dp|data)(\.|$)/, { flags: VARIABLE }],
  [/^\.cp\.const4$/, { flags: CONSTANT | SHF_MERGE, entrySize: 4 }],
  [/^\.cp\.const8$/, { flags: CONSTANT | SHF_MERGE, entrySize: 8 }],
  [/^\.cp\.string$/, { flags: CONSTANT | SHF_MERGE | SHF_STRINGS, entrySize: 1 }],
  [/^\.(cp|rodata)(\.|$)/, { flags: CONSTANT }],
  [/^\.(ctors|dtors|init_array|fini_array)(\.|$)/, { flags: SHF_ALLOC | SHF_WRITE }],
];

export class SectionBuilder {
  readonly writer = new Writer();
  readonly rows: LineRow[] = [];
  offset = 0;
  piece: Piece;
  openBlock: { readonly name: string; readonly at: Location | undefined } | undefined;
  private hasLabel = false;
  private greatestAlignment: number;

  constructor(
    readonly section: Section,
    private readonly owner: Sections,
  ) {
    this.greatestAlignment = section.flags & SHF_EXECINSTR ? 2 : 1;
    this.piece = { section, start: 0, end: 0, alignment: this.greatestAlignment, block: undefined, relocations: [] };
    section.pieces.push(this.piece);
  }

  private get isFresh(): boolean {
    return this.offset === this.piece.start && !this.hasLabel;
  }

  /** Accounts for `count` more bytes, which the caller writes to the result. */
  extend(count: number): Writer {
    const { name, type } = this.section;
    if (type === SHT_NOBITS) throw messages.dataInZeroSection(name);
    if (name === LINE_SECTION) throw messages.reservedSection(name);
    this.owner.spend(count);
    this.piece.end = this.offset += count;
    return this.writer;
  }

  fill(count: number, value: number): void {
    if (value || this.section.type !== SHT_NOBITS) return void this.extend(count).fill(count, value);
    this.owner.spend(count);
    this.piece.end = this.offset += count;
  }

  /** A piece stays as aligned as it happens to be now, up to a word, so that what it holds stays aligned too. */
  private startPiece(block: Piece['block'], alignment = 1): void {
    const { section, offset } = this;
    const kept = section.flags & SHF_EXECINSTR ? 2 : Math.min(4, this.greatestAlignment);
    alignment = Math.max(alignment, Math.min(kept, offset & -offset || kept));
    this.piece = { section, start: offset, end: offset, alignment, block, relocations: [] };
    this.hasLabel = false;
    section.pieces.push(this.piece);
    block?.pieces.push(this.piece);
  }

  /** An alignment just before a block is for the block, and goes if the block does. */
  private startBlock(predicate: ObjectSymbol | undefined): void {
    if (this.isFresh && !this.piece.block) this.piece.block = { pieces: [this.piece], predicate };
    else this.startPiece({ pieces: [], predicate });
  }

  align(alignment: number): void {
    const { piece, section } = this;
    const padding = alignUp(this.offset, alignment) - this.offset;
    this.greatestAlignment = Math.max(this.greatestAlignment, alignment);
    const isFresh = this.isFresh;
    if (isFresh && !padding) return void (piece.alignment = Math.max(piece.alignment, alignment));
    const { end } = piece;
    if (section.flags & SHF_EXECINSTR && padding > 1) {
      this.extend(padding).fill(padding & 1);
      for (let left = padding >> 1; left > 0; left--) this.writer.u16(NOP);
    } else if (padding) this.fill(padding, 0);
    piece.end = end;
    this.startPiece(this.openBlock && piece.block, alignment);
  }

  /** In a mergeable section each label starts an item, which is a block of its own. */
  placeLabel(symbol: ObjectSymbol): void {
    const isItem =
      (this.section.flags & (SHF_MERGE | SHF_ALLOC)) === (SHF_MERGE | SHF_ALLOC) && symbol.name && !this.openBlock;
    if (isItem && !(this.piece.block && this.offset === this.piece.start)) this.startBlock(undefined);
    this.hasLabel = true;
    symbol.piece = this.piece;
    symbol.value = this.offset;
  }

  top(name: string, predicate: ObjectSymbol | undefined, at: Location | undefined): void {
    if (this.openBlock) throw messages.blocksOverlap(this.openBlock.name);
    this.startBlock(predicate);
    this.openBlock = { name, at };
  }

  bottom(name: string): void {
    if (this.openBlock?.name !== name) throw messages.blockNotOpen(name);
    this.openBlock = undefined;
    this.startPiece(undefined);
  }
}

export class Sections {
  readonly all = new Map<string, SectionBuilder>();
  current: SectionBuilder;
  private readonly stack: SectionBuilder[] = [];
  private bytesLeft = MAX_MEGABYTES << 20;

  constructor(private readonly file: ObjectFile) {
    this.current = this.named('.text');
  }

  spend(count: number): void {
    if (count > this.bytesLeft) throw messages.objectTooLarge(MAX_MEGABYTES);
    this.bytesLeft -= count;
  }

  named(name: string, given?: Attributes): SectionBuilder {
    const existing = this.all.get(name);
    if (existing && !given) return existing;
    const implied = impliedAttributes.find(([pattern]) => pattern.test(name))?.[1];
    const flags = (given?.flags ?? 0) | (implied?.flags ?? 0);
    const type = (given?.zeroed ?? implied?.zeroed) ? SHT_NOBITS : SHT_PROGBITS;
    if (existing) {
      if (existing.section.flags !== flags || (given?.zeroed !== undefined && existing.section.type !== type))
        throw messages.sectionChanged(name);
      return existing;
    }
    if (this.all.size === MAX_SECTIONS) throw messages.tooManySections(MAX_SECTIONS);
    const entrySize = given?.entrySize ?? implied?.entrySize ?? (flags & SHF_STRINGS ? 1 : 0);
    const section: Section = { file: this.file, name, type, flags, entrySize, bytes: new Uint8Array(), pieces: [] };
    const builder = new SectionBuilder(section, this);
    this.file.sections.push(section);
    this.all.set(name, builder);
    return builder;
  }

  push(): void {
    this.stack.push(this.current);
  }

  pop(): SectionBuilder {
    const previous = this.stack.pop();
    if (!previous) throw messages.nothingToPop();
    return previous;
  }
}
