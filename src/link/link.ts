// Objects, archives and a platform to an XE executable. Each tile is linked apart, from its own entry function; then
// the rules that span files are checked, and the images are packed with what a loader needs to start them.

import { assembleText } from '../asm/assemble';
import type { ObjectFile } from '../object/model';
import { type Sector, writeXe } from '../object/xe';
import { families, type Platform } from '../platform/platform';
import { setupStages } from '../platform/setup';
import { writeSysConfig, writeXn } from '../platform/xn/write';
import { Refusal, type Report } from '../source/diagnostic';
import { sourceFile } from '../source/span';
import { checkTypes } from './check-types';
import { GENERATED_PATH } from './generated';
import { Libraries, type LinkInput } from './inputs';
import { linkTile, type TileJob } from './link-tile';
import { duplicateSymbol, noSuchTile } from './messages';
import { Program } from './program';
import { checkRules } from './rules/rules';
import type { Tile } from './tile';

export interface LinkOptions {
  /** Leave out symbols and debug information. */
  readonly strip?: boolean | undefined;
  /** The identifier of the clock block that start-up code starts, and that ports are first attached to. */
  readonly defaultClock?: number | undefined;
}

export interface Linked {
  readonly xe: Uint8Array;
  /** For `printReport` and `printMap`. */
  readonly tiles: readonly Tile[];
}

const REFERENCE_CLOCK_BLOCK = 0x6;

/** A `main` that places threads has become one function for each tile that it uses. */
function entries(
  objects: readonly ObjectFile[],
  libraries: Libraries,
  platform: Platform,
  report: Report,
): [number, string][] {
  const mains = objects.flatMap(({ symbols }) =>
    symbols.filter(({ name, piece, binding }) => piece && binding !== 'local' && /^main(\.tile\.\d+)?$/.test(name)),
  );
  const plain = mains.find(({ name }) => name === 'main');
  for (const main of mains) {
    const tile = Number(main.name.split('.')[2]);
    if (plain && tile >= 0) report(duplicateSymbol(main, plain));
    else if (tile >= platform.tiles.length) report(noSuchTile(main, tile, platform.name));
  }
  const placed = platform.tiles
    .map((_, tile): [number, string] => [tile, `main.tile.${tile}`])
    .filter(([, name]) => (mains.length ? mains.some((main) => main.name === name) : libraries.rank(name) >= 0));
  return placed.length ? placed : [[0, 'main']];
}

/** Programs that set up the switches. Each stage is loaded on all nodes, and then run on all. */
function setupSectors(job: Omit<TileJob, 'index' | 'entryName'>, report: Report): Sector[] {
  return setupStages(job.platform).flatMap((stage) => {
    const images = stage.map(({ node, assembly }): Sector => {
      const objects = [assembleText(sourceFile(GENERATED_PATH, assembly), report)!];
      const setup = {
        ...job,
        objects,
        libraries: new Libraries([]),
        index: 0,
        entryName: '_start',
        shared: false,
        strip: true,
      };
      return { kind: 'elf', node, tile: 0, address: 0, bytes: linkTile(setup, report)!.image! };
    });
    return images.concat(stage.map(({ node }) => ({ kind: 'call', node, tile: 0, address: 0 })));
  });
}

function linkProgram(
  inputs: readonly LinkInput[],
  platform: Platform,
  options: LinkOptions,
  report: Report,
  hasFailed: () => boolean,
): Linked | undefined {
  const objects = inputs.filter((input) => input.kind === 'object');
  const libraries = new Libraries(inputs.filter((input) => input.kind === 'archive'));
  const mains = entries(objects, libraries, platform, report);
  if (hasFailed()) return undefined;
  const { strip = false, defaultClock = REFERENCE_CLOCK_BLOCK } = options;
  const job = { platform, objects, libraries, shared: mains.length > 1, strip, defaultClock };
  const results = mains.flatMap(([index, entryName]) => linkTile({ ...job, index, entryName }, report) ?? []);
  if (results.length < mains.length) return undefined;

  const program = new Program(results.map(({ tile }) => tile));
  checkTypes(program.files, (symbol) => program.resolve(symbol), report);
  checkRules(program, report);
  if (hasFailed()) return undefined;

  const placed = results.map(({ tile, image }) => ({
    node: platform.tiles[tile.index].node,
    tile: platform.tiles[tile.index].number,
    address: 0,
    bytes: image!,
  }));
  const xe = writeXe([
    ...platform.nodes.map((_, node): Sector => ({
      kind: 'node',
      node,
      jtagId: families[platform.family].jtagId,
      userId: 0,
    })),
    ...setupSectors(job, report),
    ...placed.map((image): Sector => ({ kind: 'elf', ...image })),
    ...placed.map(({ node, tile }): Sector => ({ kind: 'goto', node, tile, address: 0 })),
    { kind: 'sysconfig', text: writeSysConfig(platform) },
    { kind: 'xn', text: writeXn(platform) },
  ]);
  return { xe, tiles: program.tiles };
}

/** Gives nothing if it reported an error. The inputs are not changed. */
export function link(
  inputs: readonly LinkInput[],
  platform: Platform,
  options: LinkOptions,
  report: Report,
): Linked | undefined {
  let failed = false;
  // Tiles share code, and so may meet the same fault.
  const said = new Set<string>();
  const reportOnce: Report = (diagnostic) => {
    const { message, at, severity } = diagnostic;
    const key = JSON.stringify([message, at && 'path' in at ? at : undefined]);
    failed ||= severity === 'error';
    if (!said.has(key)) report(diagnostic);
    said.add(key);
  };
  try {
    return linkProgram(inputs, platform, options, reportOnce, () => failed);
  } catch (failure) {
    if (!(failure instanceof Refusal)) throw failure;
    return void report(failure.diagnostic);
  }
}
