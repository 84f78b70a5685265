// How options and benches name tiles and pins, and how traces name ports.

import { pinsOf, type Pin } from '../platform/pins';
import { portId, portIds, portName } from '../platform/resources';
import { Refusal } from '../source/diagnostic';
import type { ProbeContext } from './context';
import * as messages from './messages';

type Names = Pick<ProbeContext, 'platform' | 'portNames'>;

interface FoundPort {
  readonly tile: number;
  readonly id: number;
}

/** The index of a tile named `tile[1]`, `stdcore[1]` or as in its XN file. */
export function findTile({ platform: { tiles } }: Names, name: string): number | undefined {
  const subscript = /^(?:tile|stdcore)\[(\d+)\]$/.exec(name);
  const index = subscript ? Number(subscript[1]) : tiles.findIndex(({ reference }) => reference === name);
  return index >= 0 && index < tiles.length ? index : undefined;
}

export function requireTile(names: Names, name: string): number {
  const tile = findTile(names, name);
  if (tile === undefined) throw new Refusal(messages.unknownTile(name, names.platform));
  return tile;
}

/** The program's names for ports, then the board's. */
function givenNames({ platform, portNames }: Names): (FoundPort & { readonly name: string })[] {
  const program = platform.tiles.flatMap((_, tile) => [...portNames(tile)].map(([id, name]) => ({ name, tile, id })));
  return [...program, ...platform.ports];
}

/** What the program, or else the board, calls a port. */
export function labelOf(names: Names, tile: number, id: number): string | undefined {
  return givenNames(names).find((port) => port.tile === tile && port.id === id)?.name;
}

function findPort(names: Names, tile: number | undefined, name: string): FoundPort | undefined {
  const given = givenNames(names).filter((port) => port.tile === (tile ?? port.tile));
  const named = given.find((port) => port.name === name) ?? given.find((port) => port.name === `PORT_${name}`);
  if (named) return named;
  const id = /^(\d+|0x[\da-f]+)$/i.test(name) ? Number(name) : portId(name.toUpperCase().replace(/^PORT_/, ''));
  return id !== undefined && portIds().includes(id) ? { tile: tile ?? 0, id } : undefined;
}

function pinsOfPort({ tile, id }: FoundPort): Pin[] {
  return pinsOf(id).map((number) => ({ tile, number }));
}

/** The pins of a port, of one bit of a port (`PORT_4A[2]`), or a single pin (`X0D12`); least significant first. */
export function findPins(names: Names, name: string, tile?: number): Pin[] | undefined {
  const pin = /^X(\d+)D(\d+)$/.exec(name);
  if (pin) {
    const [index, number] = [Number(pin[1]), Number(pin[2])];
    const exists = index < names.platform.tiles.length && portIds().some((id) => pinsOf(id).includes(number));
    return exists ? [{ tile: index, number }] : undefined;
  }
  const whole = findPort(names, tile, name);
  if (whole) return pinsOfPort(whole);
  const [, stem, bit] = /^(.+)\[(\d+)\]$/.exec(name) ?? [];
  const port = stem ? findPort(names, tile, stem) : undefined;
  const one = port && pinsOfPort(port).at(Number(bit));
  return one && [one];
}

/** As `findPins`, where the name may follow a tile and a colon. */
export function requirePins(names: Names, text: string): Pin[] {
  const colon = text.indexOf(':');
  const tile = colon < 0 ? undefined : requireTile(names, text.slice(0, colon));
  const name = text.slice(colon + 1);
  const pins = findPins(names, name, tile);
  if (pins?.length) return pins;
  if (pins) throw new Refusal(messages.noPins(text));
  const known = [...givenNames(names).map((port) => port.name), ...portIds().flatMap((id) => portName(id) ?? [])];
  throw new Refusal(messages.unknownPort(text, name, known));
}

export function pinName({ tile, number }: Pin): string {
  return `X${tile}D${String(number).padStart(2, '0')}`;
}
