// The text of `-Xmapper --map`: where each section and symbol of each tile lies, and which file it came from.

import { append } from '../object/lists';
import type { ObjectSymbol } from '../object/model';
import { displayText } from '../source/decode';
import type { Chunk } from './chunks';
import { STACK_TOP } from './layout';
import { stackBytes, type Tile } from './tile';
import { linkedSize } from './write-image';

const row = (address: number, size: number, text: string): string =>
  `0x${address.toString(16).padStart(8, '0')} ${`${size}`.padStart(7)}  ${text}`.trimEnd();

function tileLines(tile: Tile): string[] {
  const { layout } = tile;
  const labels = new Map<Chunk, ObjectSymbol[]>();
  for (const symbol of layout.files.flatMap(({ symbols }) => symbols)) {
    const own =
      symbol.piece && symbol.name && !symbol.name.startsWith('.L') ? layout.chunks.get(symbol.piece) : undefined;
    const chunk = own?.twin ?? own;
    if (chunk) append(labels, chunk, symbol);
  }
  const symbolLines = (chunk: Chunk): string[] =>
    (labels.get(chunk) ?? [])
      .map((symbol) => ({ symbol, address: layout.addressOf(symbol.piece!, symbol.value) }))
      .sort((a, b) => a.address - b.address)
      .map(({ symbol, address }) =>
        row(address, linkedSize(symbol, layout), `  ${displayText(symbol.name).padEnd(32)} ${symbol.file.path}`),
      );
  const sections = layout.loaded.filter(({ size }) => size);
  const stack = 4 * tile.usage.nstackwords.number;
  return [
    `Memory map of ${tile.name}`,
    'Address       Size  Section or symbol',
    ...sections.flatMap(({ name, address, size, chunks }) =>
      [row(address, size, name)].concat(chunks.flatMap(symbolLines)),
    ),
    row(layout.end, STACK_TOP - stack - layout.end, 'free'),
    row(STACK_TOP - stack, stackBytes(tile), 'stack'),
    '',
  ];
}

export function printMap(tiles: readonly Tile[]): string {
  return tiles.flatMap(tileLines).join('\n');
}
