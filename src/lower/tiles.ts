// A `main` that places threads on several tiles becomes one function for each, `main.tile.N`.
//
// Each begins by getting its ends of the channels and connections that cross to other tiles. An end is known to
// its peer by its position in that list.

import type { Value } from '../ir/ir';
import type { FunctionSymbol, Par, Statement, Thread, Variable } from '../sema/tree';
import type { Context } from './context';
import { defineFunction, headerOf } from './functions';
import { serviceUnreachable, unsupported } from './messages';
import type { ModuleBuilder } from './module';
import { soleCall } from './par';
import { sharingOf } from './sharing';
import { lowerStatement } from './statements';

/** What one tile's copy of `main` does differently from a function that runs its whole `par`. */
export interface TilePlan {
  runs(thread: Thread): boolean;
  /** For each element of a channel or connection: wholly here, this tile's end of it, or not here at all. */
  readonly links: ReadonlyMap<Variable, readonly ('local' | Value | undefined)[]>;
}

const noPeer = 0xff;
const mostTiles = 32;

const isService = (thread: Thread): boolean => !!soleCall(thread.body)?.callee.service;
const tileOf = (thread: Thread): number | undefined => (isService(thread) ? undefined : (thread.tile ?? 0));

/** The `par` of a function that needs more than tile 0. */
export function placedPar(body: Statement): Par | undefined {
  if (body.kind === 'block') return body.body.map(placedPar).find((par) => par);
  return body.kind === 'par' && body.threads.some((thread) => tileOf(thread) !== 0) ? body : undefined;
}

export function lowerPlacedMain(module: ModuleBuilder, main: FunctionSymbol, { threads, span }: Par): void {
  if (main.name !== 'main') throw unsupported(span, "placing threads with 'on' outside main");
  for (const thread of threads.filter(isService)) module.report(serviceUnreachable(soleCall(thread.body)!));
  const tiles = [...new Set(threads.map(tileOf))].filter((tile) => tile !== undefined).sort((a, b) => a - b);
  if (tiles.some((tile) => tile >= mostTiles)) throw unsupported(span, `a program on more than ${mostTiles} tiles`);

  const sharing = sharingOf(threads);
  const peers = new Map(tiles.map((tile) => [tile, [] as number[]]));
  const positions = new Map<readonly Thread[], Map<number, number>>();
  for (const { users } of sharing.values())
    for (const element of users) {
      const [a, b] = element.map(tileOf);
      if (element.length < 2 || a === b) continue;
      const ends = new Map([a, b].filter((tile) => tile !== undefined).map((tile) => [tile, peers.get(tile)!.length]));
      positions.set(element, ends);
      for (const [tile, other] of [
        [a, b],
        [b, a],
      ])
        if (tile !== undefined) peers.get(tile)!.push(other === undefined ? noPeer : (other << 8) | ends.get(other)!);
    }

  for (const tile of tiles) {
    const header = { ...headerOf(main, main.definition!), name: `main.tile.${tile}` };
    defineFunction(module, header, main, (cx) => {
      const ends = connect(cx, peers.get(tile)!, tiles);
      const linkOf = (element: readonly Thread[]): 'local' | Value | undefined => {
        if (!element.some((thread) => tileOf(thread) === tile)) return undefined;
        return positions.has(element) ? cx.loadWord(ends, positions.get(element)!.get(tile)) : 'local';
      };
      const links = new Map([...sharing].map(([variable, { users }]) => [variable, users.map(linkOf)]));
      cx.tile = { runs: (thread) => tileOf(thread) === tile, links };
      lowerStatement(cx, main.definition!.body);
    });
  }
}

function connect(cx: Context, peers: readonly number[], tiles: readonly number[]): Value {
  const [ends, table] = ['ends', 'peers'].map((name) => cx.slot(name, 4 * peers.length));
  cx.storeWords(table, peers);
  cx.call('__xc_connect_tiles', [ends, table, peers.length, tiles.reduce((mask, tile) => mask | (1 << tile), 0)]);
  cx.hold('chanends', peers.length);
  return ends;
}
