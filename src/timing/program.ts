// A linked program as the analyser sees it: for each tile its instructions, its marks, its clock and its threads.

import { decodeAt } from '../isa/decode';
import type { Instruction } from '../isa/forms';
import { type ElfSymbol, SHF_EXECINSTR } from '../object/elf';
import { Image } from '../object/image';
import { hex } from '../object/listing';
import { append } from '../object/lists';
import type { XtaMark } from '../object/marks';
import { readXe } from '../object/xe';
import { embeddedPlatform } from '../platform/embedded';
import { resourceCounts } from '../platform/resources';
import { Refusal } from '../source/diagnostic';
import type { Place } from '../source/span';
import { nothingToTime, stripped } from './messages';

export interface Program {
  readonly path: string;
  readonly tiles: readonly TileCode[];
  /** The embedded commands, in the order of the source. */
  readonly commands: readonly XtaMark[];
}

export const addressText = (address: number): string => `0x${hex(address, 5)}`;
export const placeText = ({ path, line }: Place): string => `${path}:${line}`;

export class TileCode {
  /** Those of code that the linker dropped have address 0. */
  readonly marks: readonly XtaMark[];
  readonly labels: readonly ElfSymbol[];
  /** The most that the program runs at once; all that the tile has, if the linker found no bound. */
  readonly threads: number;
  private readonly marksByAddress = new Map<number, XtaMark[]>();
  private readonly labelsByAddress = new Map<number, ElfSymbol[]>();

  constructor(
    readonly image: Image,
    /** The position in `tile[]`. */
    readonly index: number,
    readonly node: number,
    readonly hertz: number,
  ) {
    this.marks = image.xtaMarks();
    this.labels = image.symbols.filter(({ section }) => image.elf.sections[section]?.flags & SHF_EXECINSTR);
    const bound = image.symbol(`main.tile.${index}.maxthreads`) ?? image.symbol('main.maxthreads');
    this.threads = bound?.value ?? resourceCounts.threads;
    for (const mark of this.marks) append(this.marksByAddress, mark.address, mark);
    for (const label of this.labels) append(this.labelsByAddress, label.value, label);
  }

  get name(): string {
    return `tile[${this.index}]`;
  }

  /** The bytes from an address to the end of its segment. */
  bytesAt(address: number): Uint8Array {
    const segment = this.image.segments.find((part) => address >= part.address && address < part.address + part.size);
    return segment?.bytes.subarray(address - segment.address) ?? new Uint8Array();
  }

  instructionAt(address: number): Instruction | undefined {
    return address & 1 ? undefined : decodeAt(this.bytesAt(address), 0);
  }

  marksAt(address: number, kind: XtaMark['kind']): XtaMark[] {
    return this.marksByAddress.get(address)?.filter((mark) => mark.kind === kind) ?? [];
  }

  startsFunction(address: number): boolean {
    return !!this.labelsByAddress.get(address)?.some(({ type }) => type === 'function');
  }

  /** The name of the code at an address. */
  nameAt(address: number): string {
    return (this.labelsByAddress.get(address)?.[0] ?? this.image.functionAt(address))?.name ?? addressText(address);
  }

  /** The source line of an instruction, or failing that its address. */
  describe(address: number): string {
    const place = this.image.placeAt(address);
    return place ? placeText(place) : `${addressText(address)} in ${this.nameAt(address)}`;
  }
}

/** Every tile's image holds the commands of all the files that it was linked from. */
function embeddedCommands(tiles: readonly TileCode[]): XtaMark[] {
  const keyOf = ({ text, at }: XtaMark): string => JSON.stringify([text, at]);
  let commands: XtaMark[] = [];
  for (const { marks } of tiles) {
    const seen = new Set(commands.map(keyOf));
    commands = commands.concat(marks.filter((mark) => mark.kind === 'command' && !seen.has(keyOf(mark))));
  }
  return commands;
}

export async function loadProgram(bytes: Uint8Array, path: string): Promise<Program> {
  const sectors = readXe(bytes, path);
  const textOf = (kind: string): string | undefined =>
    sectors.flatMap((sector) => (sector.kind === kind && 'text' in sector ? sector.text : []))[0];
  const platform = await embeddedPlatform(path, textOf('sysconfig') ?? '', textOf('xn'));
  const tiles = platform.tiles.flatMap(({ node, number }, index) => {
    const own = sectors.filter((sector) => 'tile' in sector && sector.node === node && sector.tile === number);
    // Earlier images only set up the switches.
    const last = own.findLast(({ kind }) => kind === 'elf');
    if (last?.kind !== 'elf' || own.at(-1)?.kind !== 'goto') return [];
    return new TileCode(new Image(last.bytes, path), index, node, platform.nodes[node].systemHz);
  });
  if (!tiles.length) throw new Refusal(nothingToTime(path));
  if (tiles.every(({ labels }) => !labels.length)) throw new Refusal(stripped(path));
  return { path, tiles, commands: embeddedCommands(tiles) };
}
