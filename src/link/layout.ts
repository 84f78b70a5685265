// Gives every kept piece of a tile its address. From the bottom of memory come code, constructors, destructors, the
// constant pool, data, zeroed data and the heap; the stack runs down from the top. Code keeps the order of its objects.

import { alignUp } from '../object/bytes';
import { SHF_ALLOC, SHF_CP, SHF_DP, SHF_EXECINSTR, SHF_WRITE } from '../object/elf';
import { append } from '../object/lists';
import type { ObjectFile, Piece, Section } from '../object/model';
import { ramBase, ramSize } from '../platform/resources';
import { Chunk } from './chunks';
import { orderData } from './data-order';
import type { Boundaries } from './generated';
import { isLoaded, type Reach, tableOf } from './reach';
import type { Values } from './values';

export interface OutputSection {
  readonly name: string;
  readonly flags: number;
  readonly chunks: readonly Chunk[];
  address: number;
  size: number;
}

/** `sp[0]` belongs to the caller, and AXE refuses a system call's buffer that includes the last byte of memory. */
export const STACK_TOP = ramBase + ramSize - 8;
export const ZEROED_SECTION = '.dp.bss';

const isCode = ({ flags }: Section): boolean => (flags & SHF_EXECINSTR) !== 0;

/** XC's constructors set up ports, so they run before C's, which go by their priority. */
function priority({ name }: Section): number {
  return /^\.[cd]tors/.test(name) ? -1 : Number(/\.(\d+)$/.exec(name)?.[1] ?? Infinity);
}

/** Returns the address after the section. */
export function placeSection(section: OutputSection, address: number): number {
  section.address = address;
  for (const chunk of section.chunks) {
    chunk.address = address = alignUp(address, chunk.alignment);
    address += chunk.size;
  }
  section.size = address - section.address;
  return address;
}

export class Layout {
  readonly chunks = new Map<Piece, Chunk>();
  readonly code: OutputSection;
  readonly constructors: OutputSection;
  readonly destructors: OutputSection;
  readonly pool: OutputSection;
  readonly data: OutputSection;
  readonly zeroed: OutputSection;
  readonly loaded: readonly OutputSection[];
  /** Debug information and the like, whose addresses are offsets into their own section. */
  readonly unloaded: readonly OutputSection[];
  private readonly vacated = new Map<Piece, number>();

  /** `files` are those that the tile keeps, in order. */
  constructor(
    readonly files: readonly ObjectFile[],
    reach: Reach,
    values: Values,
    start: Section,
  ) {
    const sections = files.flatMap((file) => file.sections);
    const output = (name: string, flags: number, chunks: Chunk[]): OutputSection => ({
      name,
      flags,
      chunks,
      address: 0,
      size: 0,
    });
    const chunksOf = (list: readonly Section[]): Chunk[] =>
      list.flatMap(({ pieces }) =>
        pieces.filter((piece) => reach.pieces.has(piece)).map((piece) => this.newChunk(piece)),
      );
    const table = (kind: 'constructors' | 'destructors'): Chunk[] =>
      chunksOf(sections.filter((section) => tableOf(section) === kind).sort((a, b) => priority(a) - priority(b) || 0));
    const ordinary = sections.filter((section) => isLoaded(section) && !tableOf(section));

    // A chip starts at the bottom of memory. Fragments of `.init` and `.fini` must be contiguous.
    const rank = (section: Section): number => (section === start ? -2 : ['.init', '.fini'].indexOf(section.name));
    const code = chunksOf(ordinary.filter(isCode).sort((a, b) => rank(a) - rank(b)));
    const { pool, data, zeroed } = orderData(chunksOf(ordinary.filter((section) => !isCode(section))), code, values);
    this.loaded = [
      (this.code = output('.text', SHF_ALLOC | SHF_EXECINSTR, code)),
      (this.constructors = output('.ctors', SHF_ALLOC, table('constructors'))),
      (this.destructors = output('.dtors', SHF_ALLOC, table('destructors'))),
      (this.pool = output('.cp.rodata', SHF_ALLOC | SHF_CP, pool)),
      (this.data = output('.dp.data', SHF_ALLOC | SHF_WRITE | SHF_DP, data)),
      (this.zeroed = output(ZEROED_SECTION, SHF_ALLOC | SHF_WRITE | SHF_DP, zeroed)),
    ];
    // A gap in a table of functions would be called.
    for (const chunk of this.constructors.chunks.concat(this.destructors.chunks)) chunk.alignment = 1;

    const byName = new Map<string, Section[]>();
    for (const section of sections) if (!isLoaded(section) && !tableOf(section)) append(byName, section.name, section);
    this.unloaded = [...byName].map(([name, list]) => output(name, 0, chunksOf(list)));
  }

  private newChunk(piece: Piece): Chunk {
    const chunk = new Chunk(piece);
    this.chunks.set(piece, chunk);
    return chunk;
  }

  /** The first address after everything that is loaded or zeroed. */
  get end(): number {
    return alignUp(this.zeroed.address + this.zeroed.size, 4);
  }

  place(): void {
    this.loaded.reduce((address, section) => placeSection(section, alignUp(address, 4)), ramBase);
  }

  /** An unbounded stack keeps a quarter of the free memory from the heap. */
  boundaries(stackBytes: number, isBounded: boolean): Boundaries {
    const heapStart = alignUp(this.end, 8);
    const reserved = isBounded ? stackBytes : Math.max(stackBytes, (STACK_TOP - heapStart) >> 2);
    return {
      _cp: this.pool.address,
      _dp: this.data.address,
      _sp: STACK_TOP,
      __xc_constructors: this.constructors.address,
      __xc_destructors: this.destructors.address,
      __xc_destructors_end: this.pool.address,
      __xc_bss_start: this.zeroed.address,
      __xc_bss_end: this.end,
      __xc_heap_start: heapStart,
      __xc_heap_end: Math.max(heapStart, (STACK_TOP - reserved) & ~7),
    };
  }

  /**
   * Only debug information refers to what was eliminated. Such code shrinks to nothing where it stood, which keeps
   * ranges of addresses in order; such data has address 0.
   */
  addressOf(piece: Piece, offset: number): number {
    const chunk = this.chunks.get(piece);
    if (chunk) return chunk.addressOf(offset);
    if (!isCode(piece.section)) return 0;
    if (!this.vacated.has(piece)) {
      const { pieces } = piece.section;
      const last = this.chunks.get(pieces.findLast((each) => this.chunks.has(each))!);
      let address = last ? last.address + last.size : 0;
      for (const each of pieces.toReversed())
        this.vacated.set(each, (address = this.chunks.get(each)?.address ?? address));
    }
    return this.vacated.get(piece)!;
  }
}
