// What xobjdump prints of an executable, an archive or an ELF file: sections, symbols, sizes and disassembly.

import { displayText } from '../source/decode';
import { Archive, isArchive } from './archive';
import {
  type Elf,
  ET_EXEC,
  readElf,
  readSymbols,
  SHF_ALLOC,
  SHF_EXECINSTR,
  SHN_ABS,
  SHN_UNDEF,
  SHT_NOBITS,
} from './elf';
import { Image } from './image';
import { hex, listImage, listObject, type SourceLines } from './listing';
import { readObject } from './read-object';
import { isXe, readXe, type Sector } from './xe';

export interface DumpOptions {
  readonly sectionHeaders?: boolean | undefined;
  readonly syms?: boolean | undefined;
  readonly size?: boolean | undefined;
  readonly disassemble?: boolean | undefined;
  readonly sourceLines?: SourceLines | undefined;
}

interface Part {
  readonly title: string;
  readonly bytes: Uint8Array;
}

type ImageSector = Extract<Sector, { bytes: Uint8Array }>;

/** An image that is called, rather than started for good, sets up the switches. */
function imagesOf(sectors: readonly Sector[]): (ImageSector & { readonly isProgram: boolean })[] {
  const images = sectors.filter((sector): sector is ImageSector => sector.kind === 'elf');
  const starts = (image: ImageSector): string | undefined =>
    sectors
      .slice(sectors.indexOf(image) + 1)
      .find((sector) => 'tile' in sector && sector.node === image.node && sector.tile === image.tile)?.kind;
  return images.map((image) => ({ ...image, isProgram: starts(image) !== 'call' }));
}

function partsOf(bytes: Uint8Array, path: string): Part[] {
  if (isArchive(bytes))
    return [...new Archive(bytes, path).members().values()].map(({ name, bytes }) => ({
      title: `${path}(${name})`,
      bytes,
    }));
  if (!isXe(bytes)) return [{ title: path, bytes }];
  return imagesOf(readXe(bytes, path))
    .filter(({ isProgram }) => isProgram)
    .map(({ node, tile, bytes }) => ({ title: `${path}, node ${node}, tile ${tile}`, bytes }));
}

function sectionLines({ sections }: Elf): string[] {
  const rows = sections
    .slice(1)
    .map(({ address, size, name }) => `${hex(address)} ${`${size}`.padStart(8)}  ${displayText(name)}`);
  return ['', 'Address      Size  Section'].concat(rows);
}

function symbolLines(elf: Elf): string[] {
  const rows = readSymbols(elf)
    .symbols.filter(({ name }) => name)
    .map(({ name, value, size, binding, type, section }) => {
      const where =
        section === SHN_UNDEF
          ? '*undefined*'
          : section === SHN_ABS
            ? '*absolute*'
            : (elf.sections[section]?.name ?? '');
      return `${hex(value)} ${`${size}`.padStart(8)}  ${binding.padEnd(8)}${type.padEnd(10)}${displayText(where).padEnd(14)} ${displayText(name)}`;
    });
  return ['', 'Value        Size  Binding Type      Section        Name'].concat(rows);
}

function sizeLines({ sections }: Elf): string[] {
  const sizes = { text: 0, data: 0, bss: 0 };
  for (const { flags, type, size } of sections)
    if (flags & SHF_ALLOC) sizes[flags & SHF_EXECINSTR ? 'text' : type === SHT_NOBITS ? 'bss' : 'data'] += size;
  const columns = Object.entries({ ...sizes, total: sizes.text + sizes.data + sizes.bss });
  return ['', ...[0, 1].map((row) => columns.map((column) => `${column[row]}`.padStart(8)).join(''))];
}

/** Throws a `Refusal` if the file is damaged or of another kind. */
export function dump(file: Uint8Array, path: string, options: DumpOptions): string {
  const partLines = ({ title, bytes }: Part): string[] => {
    const name = isXe(file) ? path : title;
    const elf = readElf(bytes, name);
    const listing = (): string[] =>
      elf.type === ET_EXEC
        ? listImage(new Image(bytes, name), options.sourceLines)
        : listObject(readObject(bytes, name), options.sourceLines);
    return [`${title}:`].concat(
      options.sectionHeaders ? sectionLines(elf) : [],
      options.syms ? symbolLines(elf) : [],
      options.size ? sizeLines(elf) : [],
      options.disassemble ? listing() : [],
      '',
    );
  };
  return partsOf(file, path).flatMap(partLines).join('\n');
}

/** The files inside an executable, by the names that `xobjdump --split` gives them. */
export function splitXe(bytes: Uint8Array, path: string): Map<string, Uint8Array | string> {
  const sectors = readXe(bytes, path);
  const files = new Map<string, Uint8Array | string>();
  imagesOf(sectors).forEach(({ node, tile, bytes, isProgram }, index) =>
    files.set(`${isProgram ? 'image' : `setup${index}`}_n${node}c${tile}.elf`, bytes),
  );
  for (const sector of sectors)
    if ('text' in sector) files.set(sector.kind === 'xn' ? 'platform_def.xn' : 'config.xml', sector.text);
  return files;
}
