// Links one tile: binds symbols, keeps what the tile reaches, sizes its stack, lays it out and writes its image.

import { append } from '../object/lists';
import type { ObjectFile, ObjectSymbol, Resource } from '../object/model';
import type { Platform } from '../platform/platform';
import { ramBase, ramSize } from '../platform/resources';
import type { Report } from '../source/diagnostic';
import { nearestNames } from '../source/nearest';
import { explainExhaustion, explainFault, explainMemory } from './explain';
import { boundaryNames, fragmentFrame, GENERATED_PATH, linkerDefinitions, MAIN_ALIAS } from './generated';
import type { Libraries } from './inputs';
import { Layout } from './layout';
import { noMain, noStart, onlyCopies, undefinedSymbol } from './messages';
import { placeAt } from './places';
import { type Missing, Reach, tableOf } from './reach';
import { Relocator } from './relocate';
import { symbolIn, SymbolTable } from './symbol-table';
import { isFromC } from './thunks';
import { type Counted, limits, memoryBytes, type Tile } from './tile';
import { type Value, Values } from './values';
import { writeImage } from './write-image';

export interface TileJob {
  readonly platform: Platform;
  /** An index into the platform's tiles. */
  readonly index: number;
  readonly entryName: string;
  readonly objects: readonly ObjectFile[];
  readonly libraries: Libraries;
  /** Whether other tiles share the objects. If not, the tile keeps all that lies outside elimination blocks. */
  readonly shared: boolean;
  readonly defaultClock: number;
  readonly strip: boolean;
}

const MAX_MISSING = 20;
const MAX_OTHER_USES = 2;

function takesArguments({ typeString, file }: ObjectSymbol): boolean {
  return typeString === undefined ? isFromC(file) : !/\}\(0?\)$/.test(typeString);
}

function loadObjects(
  { objects, libraries, platform, entryName, defaultClock }: TileJob,
  report: Report,
): [SymbolTable, ObjectFile[]] {
  const table = new SymbolTable(libraries, report);
  const frames = (['.init', '.fini'] as const)
    .filter((name) => objects.some(({ sections }) => sections.some((section) => section.name === name)))
    .map(fragmentFrame);
  const files = [...frames.map(([opening]) => opening), ...objects, ...frames.map(([, closing]) => closing)];
  for (const file of files) table.add(file, 'object');
  const main = table.require(entryName);
  const called = main && entryName === 'main' && takesArguments(main) ? '__xc_main_with_arguments' : entryName;
  table.add(linkerDefinitions(platform, called, defaultClock), 'fallback');
  return [table, files];
}

function reportMissing(missing: readonly Missing[], table: SymbolTable, report: Report): void {
  const uses = new Map<string, Missing[]>();
  for (const use of missing) append(uses, use.symbol.name, use);
  const known = [...table.definitions.keys()].concat(table.libraries.names());
  for (const [name, [first, ...others]] of [...uses].slice(0, MAX_MISSING)) {
    if (first.symbol.file.path === GENERATED_PATH && name === 'main') report(noMain());
    else {
      const hidden = [...table.files].map((file) => symbolIn(file, name)).find((symbol) => symbol?.piece);
      const places = [first, ...others.slice(0, MAX_OTHER_USES)].map(({ piece, offset }) =>
        placeAt(piece.section, offset),
      );
      const isCopy = (symbol: ObjectSymbol): boolean =>
        !!symbol.piece && symbol.name.replace(/(\.m?\d+)+$/, '') === name;
      const copy = hidden
        ? undefined
        : [...table.files].flatMap((file) => file.symbols.filter(isCopy)).find(({ type }) => type === 'function');
      report(
        copy ? onlyCopies(name, places[0], copy) : undefinedSymbol(name, places, hidden, nearestNames(name, known)[0]),
      );
    }
  }
}

/** Constructors run one after another on the main thread, and keep the timers and chanends that they take. */
function measureUsage(
  first: ObjectSymbol,
  { table, reach, values }: Pick<Tile, 'table' | 'reach' | 'values'>,
): Tile['usage'] {
  const listed = [...reach.pieces].filter(({ section, relocations }) => relocations.length && tableOf(section));
  const others = listed
    .flatMap(({ relocations }) => relocations.map(({ symbol }) => table.bind(symbol)))
    .filter((each) => each !== undefined);
  const total = (resource: Resource, combine: (a: number, b: number) => number): Value =>
    [first, ...others]
      .map((symbol) => values.of(values.needs.of(symbol, resource)))
      .reduce((a, b) => ({ number: combine(a.number, b.number), unknown: a.unknown ?? b.unknown }));
  const sum = (a: number, b: number): number => a + b;
  return {
    nstackwords: total('nstackwords', Math.max),
    maxthreads: total('maxthreads', Math.max),
    maxtimers: total('maxtimers', sum),
    maxchanends: total('maxchanends', sum),
  };
}

function relax(tile: Tile, relocator: Relocator, boundaries: readonly ObjectSymbol[]): void {
  const { layout, values, usage } = tile;
  values.addressOf = (piece, offset) => layout.addressOf(piece, offset);
  do {
    layout.place();
    const addresses = layout.boundaries(4 * usage.nstackwords.number, !usage.nstackwords.unknown);
    boundaryNames.forEach((name, index) => (boundaries[index].value = addresses[name]));
    values.addressesChanged();
    // A program that is far too large is not worth measuring exactly.
  } while (layout.end < ramBase + 2 * ramSize && relocator.grow());
}

/** Gives no image if it reported an error, and nothing at all if symbols are missing. */
export function linkTile(job: TileJob, report: Report): { tile: Tile; image: Uint8Array | undefined } | undefined {
  const [table, objects] = loadObjects(job, report);
  const generated = [...table.files].at(-1)!;
  const start = table.require('_start');
  if (!start?.piece) return void report(noStart());
  const reach = new Reach(table, job.index);
  reach.keep(start.piece);
  reach.keepFile(generated);
  for (const file of objects) reach[job.shared ? 'watch' : 'keepFile'](file);
  reach.close();
  if (reach.missing.length) return void reportMissing(reach.missing, table, report);

  const boundaries = boundaryNames.map((name) => symbolIn(generated, name)!);
  const values = new Values(table, reach, new Set(boundaries));
  const main = table.definitions.get(job.entryName);
  const usesStartUp = symbolIn(start.file, MAIN_ALIAS) !== undefined;
  const first = usesStartUp
    ? table.bind(symbolIn(generated, MAIN_ALIAS)!.formula!.operands[0] as ObjectSymbol)!
    : start;
  const usage = measureUsage(first, { table, reach, values });
  const layout = new Layout(
    [...table.files].filter((file) => reach.files.has(file)),
    reach,
    values,
    start.piece.section,
  );
  const { index } = job;
  const name = job.platform.tiles[index].reference;
  const tile: Tile = { index, name, table, reach, values, layout, start, entry: (usesStartUp && main) || start, usage };

  let failed = false;
  const fail: Report = (diagnostic) => {
    failed = true;
    report(diagnostic);
  };
  const relocator = new Relocator(layout, values, (chunk, fixup, fault) =>
    fail(explainFault(tile, chunk, fixup, fault)),
  );
  relax(tile, relocator, boundaries);
  for (const resource of Object.keys(limits) as Counted[])
    if (usage[resource].number > limits[resource]) fail(explainExhaustion(tile, resource));
  const fits = memoryBytes(tile) <= ramSize && usage.nstackwords.number >= 0;
  if (!fits) fail(explainMemory(tile));
  const image = fits ? writeImage(tile, relocator, job.strip) : undefined;
  return { tile, image: failed ? undefined : image };
}
