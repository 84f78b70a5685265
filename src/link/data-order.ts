// Arranges the constant pool and the data region. Equal mergeable constants are stored once, and the items with the
// most uses for their size come first, since only the first 64 words of each are in reach of a short instruction.

import { alignUp } from '../object/bytes';
import { SHF_CP, SHF_MERGE, SHT_NOBITS } from '../object/elf';
import type { Block, ObjectFile, ObjectSymbol, Piece, Section } from '../object/model';
import { byteString } from '../source/decode';
import type { Chunk } from './chunks';
import type { Values } from './values';

const SHORT_REACH = 256;
const MAX_ALIAS_DEPTH = 8;

/** Chunks that stay together and in order. */
interface Item {
  readonly chunks: Chunk[];
  readonly section: Section;
  size: number;
  uses: number;
  /** Offsets are unsigned and the data region lies above the pool, so a constant that is reached by dp must move there. */
  inPool: boolean;
}

/** A label or a byte outside the blocks suggests a table, which must keep its order. */
function sectionsToKeepWhole({ symbols, sections }: ObjectFile): Set<Section> {
  const whole = new Set(sections.filter(({ pieces }) => pieces.some(({ block, start, end }) => !block && end > start)));
  for (const { piece } of symbols) if (piece && !piece.block) whole.add(piece.section);
  return whole;
}

function formItems(chunks: readonly Chunk[]): Map<Piece, Item> {
  const whole = new Map<ObjectFile, Set<Section>>();
  const groups = new Map<Section | Block, Item>();
  const items = new Map<Piece, Item>();
  for (const chunk of chunks) {
    const { section, block } = chunk.piece;
    if (!whole.has(section.file)) whole.set(section.file, sectionsToKeepWhole(section.file));
    const key = whole.get(section.file)!.has(section) ? section : block;
    if (!key) continue;
    let item = groups.get(key);
    if (!item) {
      groups.set(key, (item = { chunks: [], section, size: 0, uses: 0, inPool: (section.flags & SHF_CP) !== 0 }));
      chunk.alignment = Math.max(chunk.alignment, 4);
    }
    item.chunks.push(chunk);
    item.size = alignUp(item.size, chunk.alignment) + chunk.size;
    items.set(chunk.piece, item);
  }
  return items;
}

function mergeConstants(items: Map<Piece, Item>): void {
  const originals = new Map<string, Item>();
  for (const [piece, item] of items) {
    if (!(item.section.flags & SHF_MERGE) || !item.inPool || item.chunks.length > 1 || piece.relocations.length)
      continue;
    const content = `${item.size}:${byteString(item.section.bytes.subarray(piece.start, piece.end))}`;
    const original = originals.get(content) ?? item;
    originals.set(content, original);
    if (original === item) continue;
    const [chunk, twin] = [item.chunks[0], original.chunks[0]];
    chunk.twin = twin;
    twin.alignment = Math.max(twin.alignment, chunk.alignment);
    items.set(piece, original);
  }
}

function pieceOf(symbol: ObjectSymbol, values: Values, depth = 0): Piece | undefined {
  const target = values.resolve(symbol);
  const base = target?.formula?.operator === '+' ? target.formula.operands[0] : undefined;
  return typeof base === 'object' && depth < MAX_ALIAS_DEPTH ? pieceOf(base, values, depth + 1) : target?.piece;
}

export function orderData(
  data: readonly Chunk[],
  code: readonly Chunk[],
  values: Values,
): Record<'pool' | 'data' | 'zeroed', Chunk[]> {
  const items = formItems(data);
  mergeConstants(items);
  for (const { piece } of code) {
    for (const { type, symbol } of piece.relocations) {
      const item = type.base === 'dp' || type.base === 'cp' ? items.get(pieceOf(symbol, values)!) : undefined;
      if (!item) continue;
      // An instruction that cannot grow has the first claim.
      item.uses += type.size === 2 && !type.growth ? SHORT_REACH ** 2 : 1;
      if (type.base === 'dp') item.inPool = false;
    }
  }
  const density = ({ uses, size }: Item): number => uses / Math.max(size, 4);
  const ordered = [...new Set(items.values())].sort((a, b) => density(b) - density(a));

  // Small zeroed items that earn a short offset are stored among the initialised data.
  const [stored, zeroed]: Item[][] = [[], []];
  let offset = 0;
  for (const item of ordered.filter(({ inPool }) => !inPool)) {
    const isStored = item.section.type !== SHT_NOBITS || (item.uses > 0 && offset + item.size <= SHORT_REACH);
    (isStored ? stored : zeroed).push(item);
    if (isStored) offset += alignUp(item.size, 4);
  }
  while (stored.at(-1)?.section.type === SHT_NOBITS) zeroed.unshift(stored.pop()!);
  const chunksOf = (list: Item[]): Chunk[] => list.flatMap(({ chunks }) => chunks);
  return { pool: chunksOf(ordered.filter(({ inPool }) => inPool)), data: chunksOf(stored), zeroed: chunksOf(zeroed) };
}
