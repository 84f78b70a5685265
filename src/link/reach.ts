// Finds what one tile's program keeps: the pieces that its roots reach, by the assembly manual's rules for elimination
// blocks. Whatever lies outside blocks is kept as soon as anything of its object is.

import { SHF_ALLOC } from '../object/elf';
import {
  type Block,
  isDefined,
  type ObjectFile,
  type ObjectSymbol,
  type Piece,
  resourceOf,
  type Section,
} from '../object/model';
import { isArithmetic } from '../object/operators';
import type { SymbolTable } from './symbol-table';

/** A use of a symbol that nothing defines. */
export interface Missing {
  readonly symbol: ObjectSymbol;
  readonly piece: Piece;
  readonly offset: number;
}

export const isLoaded = ({ flags }: Section): boolean => (flags & SHF_ALLOC) !== 0;

export function tableOf({ name }: Section): 'constructors' | 'destructors' | undefined {
  const kind = /^\.(?:(ctors|init_array)|dtors|fini_array)(\.|$)/.exec(name);
  return kind ? (kind[1] ? 'constructors' : 'destructors') : undefined;
}

/** The array that a symbol such as `a.globound` gives the length of. */
export function arrayOf(name: string): string | undefined {
  return name.endsWith('.globound') ? name.slice(0, name.lastIndexOf('.')) : undefined;
}

export class Reach {
  readonly pieces = new Set<Piece>();
  readonly files = new Set<ObjectFile>();
  readonly missing: Missing[] = [];
  private readonly unvisited: Piece[] = [];
  private readonly followed = new Set<ObjectSymbol>();
  private readonly watched = new Set<ObjectFile>();
  /** Blocks that are kept if their predicate is, and weak references that count if something else loads their symbol. */
  private predicated: Block[] = [];
  private weakUses: Missing[] = [];

  constructor(
    private readonly table: SymbolTable,
    private readonly tile: number,
  ) {}

  /** Whether a definition is in the program. */
  has({ piece, absolute }: ObjectSymbol): boolean {
    return piece ? this.pieces.has(piece) : absolute;
  }

  private isForThisTile({ name }: Section): boolean {
    const tile = /^\.[cd]tors\.tile\.(\d+)$/.exec(name)?.[1];
    return tile === undefined || Number(tile) === this.tile;
  }

  private add(piece: Piece): void {
    if (this.pieces.has(piece)) return;
    this.pieces.add(piece);
    if (piece.relocations.length) this.unvisited.push(piece);
  }

  keep(piece: Piece): void {
    if (this.pieces.has(piece)) return;
    this.keepFile(piece.section.file);
    for (const each of piece.block?.pieces ?? [piece]) this.add(each);
  }

  keepFile(file: ObjectFile): void {
    if (this.files.has(file)) return;
    this.files.add(file);
    this.watch(file);
    for (const section of file.sections)
      if (this.isForThisTile(section)) for (const piece of section.pieces) if (!piece.block) this.add(piece);
  }

  /** Keeps a file's constructors and predicated blocks, as their rules say, even if nothing refers to the file. */
  watch(file: ObjectFile): void {
    if (this.watched.has(file)) return;
    this.watched.add(file);
    for (const section of file.sections) {
      if (!this.isForThisTile(section)) continue;
      const runsItself = tableOf(section) !== undefined || section.name === '.init' || section.name === '.fini';
      for (const piece of section.pieces) {
        const { block } = piece;
        if (!block && runsItself && piece.end > piece.start) this.keep(piece);
        if (block?.predicate && block.pieces[0] === piece && block.predicate.piece?.block !== block)
          this.predicated.push(block);
      }
    }
  }

  private use(first: ObjectSymbol, piece: Piece, offset: number): void {
    const symbols = [first];
    for (let symbol; (symbol = symbols.pop());) {
      if (this.followed.has(symbol) || (!symbol.piece && resourceOf(symbol.name))) continue;
      const target = this.table.bind(symbol);
      if (target) this.followed.add(symbol);
      if (target?.piece) this.keep(target.piece);
      else if (target?.formula) {
        const { operator, operands } = target.formula;
        if (isArithmetic(operator))
          for (const operand of operands) if (typeof operand === 'object') symbols.push(operand);
      } else if (!target) {
        const array = arrayOf(symbol.name);
        if (symbol.binding === 'weak') this.weakUses.push({ symbol, piece, offset });
        else if (!array || !this.table.require(array)) this.missing.push({ symbol, piece, offset });
      }
    }
  }

  /** Sections that are not loaded, such as debug information, keep only one another. */
  private visit(piece: Piece): void {
    const loaded = isLoaded(piece.section);
    for (const { symbol, offset } of piece.relocations) {
      const own = symbol.piece;
      if (!loaded) {
        if (own && !isLoaded(own.section)) this.keep(own);
      } else if (own && symbol.binding === 'local') this.keep(own);
      else this.use(symbol, piece, offset);
    }
  }

  /** Follows references until nothing more is kept. */
  close(): void {
    let size;
    do {
      for (let next = 0; next < this.unvisited.length; next++) this.visit(this.unvisited[next]);
      this.unvisited.length = 0;
      size = this.pieces.size;
      const [predicated, weakUses] = [this.predicated, this.weakUses];
      [this.predicated, this.weakUses] = [[], []];
      for (const block of predicated) {
        const predicate = isDefined(block.predicate!) ? block.predicate : this.table.find(block.predicate!);
        if (predicate && this.has(predicate)) this.keep(block.pieces[0]);
        else this.predicated.push(block);
      }
      for (const { symbol, piece, offset } of weakUses) this.use(symbol, piece, offset);
    } while (this.pieces.size > size);
  }
}
