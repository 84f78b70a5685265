// Code references: the names, lines and addresses by which commands point at instructions. A reference is a base,
// after a back trail of the calls that must lead to it.

import type { XtaMark } from '../object/marks';
import { simplified } from '../source/files';
import { badReference } from './messages';
import type { TileCode } from './program';

export type ReferenceClass = 'ANY' | 'ENDPOINT' | 'FUNCTION' | 'CALL';
type Type = 'ENDPOINT' | 'CALL' | 'SRCLABEL' | 'FUNCTION' | 'LABEL' | 'PC';

/** The types that each class takes, in the order in which they are tried. */
export const CLASSES: Readonly<Record<ReferenceClass, readonly Type[]>> = {
  ANY: ['ENDPOINT', 'CALL', 'SRCLABEL', 'FUNCTION', 'LABEL', 'PC'],
  ENDPOINT: ['ENDPOINT', 'CALL', 'FUNCTION', 'LABEL', 'SRCLABEL', 'PC'],
  FUNCTION: ['FUNCTION', 'LABEL', 'PC'],
  CALL: ['CALL', 'LABEL', 'PC'],
};

const MARKS: Partial<Record<Type, XtaMark['kind']>> = { ENDPOINT: 'endpoint', CALL: 'call', SRCLABEL: 'label' };

interface Part {
  readonly types: readonly Type[];
  readonly name: string;
  /** Whether any source line will do, or only one with a mark. */
  readonly anyLine: boolean;
}

export interface Reference {
  readonly text: string;
  readonly trail: readonly Part[];
  readonly base: Part;
}

/** What a reference means on one tile. */
export interface Site {
  readonly trail: readonly ReadonlySet<number>[];
  readonly addresses: ReadonlySet<number>;
  /** A pragma stands at one place in a loop's body. A line or an address may as well be the loop's test. */
  readonly isPragma: boolean;
}

export function readReference(text: string, wanted: ReferenceClass): Reference {
  const parts = text.split(',').map((word, index, all): Part => {
    const [, type, name] = /^(?:(PC|LABEL|FUNCTION|ENDPOINT|SRCLABEL|CALL):)?(.*)$/s.exec(word)!;
    const kind = index === all.length - 1 ? wanted : 'CALL';
    if (!name || (type && !CLASSES[kind].includes(type as Type))) throw badReference(text, kind);
    const anyLine = kind === 'ANY' && (!type || type === 'SRCLABEL');
    return { types: type ? [type as Type] : CLASSES[kind], name, anyLine };
  });
  return { text, trail: parts.slice(0, -1), base: parts.at(-1)! };
}

function addressesOfLine(tile: TileCode, { types, anyLine }: Part, file: string, line: number): number[] {
  const wanted = simplified(file);
  const matches = (at: XtaMark['at']): boolean =>
    at?.line === line && (simplified(at.path) === wanted || at.path.endsWith(`/${wanted}`));
  const kinds = types.map((type) => MARKS[type]);
  const marked = tile.marks.filter(({ kind, at, address }) => address && kinds.includes(kind) && matches(at));
  const rows = marked.length || !anyLine ? marked : tile.image.lines.filter(({ place }) => matches(place));
  return rows.map(({ address }) => address);
}

function lookUp(tile: TileCode, part: Part): { addresses: number[]; isPragma: boolean } {
  const { types, name } = part;
  const [, file, line] = /^(.+):(\d+)$/.exec(name) ?? [];
  if (file) return { addresses: addressesOfLine(tile, part, file, Number(line)), isPragma: false };
  if (/^0x[\da-f]+$/i.test(name)) {
    const address = Number(name);
    const isCode = tile.image.functionAt(address) && tile.instructionAt(address);
    return { addresses: isCode ? [address] : [], isPragma: false };
  }
  for (const type of types) {
    const kind = MARKS[type];
    const addresses = kind
      ? tile.marks
          .filter((mark) => mark.address && mark.kind === kind && mark.text === name)
          .map((mark) => mark.address)
      : tile.labels.filter((label) => type !== 'PC' && label.name === name).map(({ value }) => value);
    if (addresses.length) return { addresses, isPragma: !!kind };
  }
  return { addresses: [], isPragma: false };
}

/** Gives nothing if some part of the reference is not on the tile. */
export function resolve(tile: TileCode, { trail, base }: Reference): Site | undefined {
  const { addresses, isPragma } = lookUp(tile, base);
  const calls = trail.map((part) => new Set(lookUp(tile, part).addresses));
  if (!addresses.length || calls.some(({ size }) => !size)) return undefined;
  return { trail: calls, addresses: new Set(addresses), isPragma };
}

/** Whether a reference names a pragma in code that the program does not use. */
export function isDropped(tiles: readonly TileCode[], reference: Reference): boolean {
  const isNamed = ({ kind, text }: XtaMark): boolean => kind !== 'command' && text === reference.base.name;
  const marks = tiles.flatMap((tile) => tile.marks.filter(isNamed));
  return marks.length > 0 && marks.every(({ address }) => !address);
}

export function namesOn({ marks, labels }: TileCode): string[] {
  const pragmas = marks.filter(({ kind, text }) => kind !== 'command' && text);
  return [...pragmas.map(({ text }) => text), ...labels.map(({ name }) => name)];
}
