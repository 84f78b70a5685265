// The XE container: a list of sectors that a loader obeys in order, each with a CRC.

import { byteString, displayText, toSourceText } from '../source/decode';
import { Refusal } from '../source/diagnostic';
import { Reader, Writer } from './bytes';
import { wrongKindOfFile } from './messages';

/** `node` is a position in the JTAG chain, and `tile` counts within that node. */
export interface TileAddress {
  readonly node: number;
  readonly tile: number;
}

/** `call` runs a tile until it is done, `goto` for good. After an `elf`, they start at its entry, not at `address`. */
export type Sector =
  | (TileAddress & { readonly kind: 'binary' | 'elf'; readonly address: number; readonly bytes: Uint8Array })
  | (TileAddress & { readonly kind: 'call' | 'goto'; readonly address: number })
  | { readonly kind: 'node'; readonly node: number; readonly jtagId: number; readonly userId: number }
  | { readonly kind: 'sysconfig' | 'xn'; readonly text: string };

const MAGIC = 'XMOS';
const VERSION = 2;
const LAST_SECTOR = 0x5555;
/** A tool strikes a sector out by giving it this type, and leaves its checksum as it was. */
const SKIPPED_SECTOR = 0xffff;
const typeNumbers = { binary: 1, elf: 2, sysconfig: 3, node: 4, goto: 5, call: 6, xn: 8 } as const;
const kinds = Object.keys(typeNumbers) as Sector['kind'][];

/** The ordinary CRC-32 of four zero bytes followed by the sector. */
function sectorCrc(bytes: Uint8Array, table: Int32Array): number {
  let crc = -1;
  for (let count = 0; count < 4; count++) crc = table[crc & 0xff] ^ (crc >>> 8);
  for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}

function crcTable(): Int32Array {
  return new Int32Array(256).map((_, crc) => {
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
}

function sectorData(sector: Sector): Uint8Array {
  const data = new Writer();
  if ('text' in sector) return data.text(toSourceText(sector.text)).bytes();
  if (sector.kind === 'node') return data.u32(sector.node).u32(sector.jtagId).u32(sector.userId).bytes();
  data.u16(sector.node).u16(sector.tile).u32(sector.address).u32(0);
  return ('bytes' in sector ? data.append(sector.bytes) : data).bytes();
}

export function writeXe(sectors: readonly Sector[]): Uint8Array {
  const table = crcTable();
  const file = new Writer().text(MAGIC).u32(VERSION);
  for (const sector of sectors) {
    const [start, data] = [file.length, sectorData(sector)];
    const padding = -data.length & 3;
    file
      .u32(typeNumbers[sector.kind])
      .u32(data.length + padding + 8)
      .u32(0);
    file.u32(padding).append(data).fill(padding);
    file.u32(sectorCrc(file.bytes().subarray(start), table));
  }
  return file.u32(LAST_SECTOR).fill(8).bytes();
}

function readSector(kind: Sector['kind'], data: Reader): Sector {
  if (kind === 'sysconfig' || kind === 'xn') return { kind, text: displayText(byteString(data.bytes)) };
  const [node, tile] = [data.u16(), data.u16()];
  if (kind === 'node') return { kind, node, jtagId: data.u32(), userId: data.u32() };
  const [address] = [data.u32(), data.u32()];
  if (kind === 'call' || kind === 'goto') return { kind, node, tile, address };
  return { kind, node, tile, address, bytes: data.bytes.subarray(data.at) };
}

export function isXe(bytes: Uint8Array): boolean {
  return byteString(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Leaves out the kinds of sector that it does not know. Throws a `Refusal` if the file is damaged. */
export function readXe(bytes: Uint8Array, path: string): Sector[] {
  if (!isXe(bytes)) throw new Refusal(wrongKindOfFile(path, 'an XE executable'));
  const file = new Reader(bytes, path);
  file.skip(MAGIC.length);
  if ((file.u32() & 0xff) !== VERSION)
    throw new Refusal(wrongKindOfFile(path, `in version ${VERSION} of the XE format`));
  const table = crcTable();
  const sectors: Sector[] = [];
  for (;;) {
    const start = file.at;
    const type = file.u32() & 0xffff;
    const length = file.u32() + file.u32() * 2 ** 32;
    if (type === LAST_SECTOR) return sectors;
    const body = file.part(length);
    if (type === SKIPPED_SECTOR || !length) continue;
    const padding = body.u32() & 0xff;
    const data = body.part(length - padding - 8);
    body.skip(padding);
    if (body.u32() !== sectorCrc(bytes.subarray(start, file.at - 4), table)) file.fail('a sector fails its checksum');
    const kind = kinds.find((name) => typeNumbers[name] === type);
    if (kind) sectors.push(readSector(kind, data));
  }
}
