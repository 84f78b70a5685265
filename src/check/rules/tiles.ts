// A port or clock that `on` places can be used only by threads of that tile. What is not placed runs on tile 0.

import type { Report } from '../../source/diagnostic';
import type { Span } from '../../source/span';
import type { Context, LocalEffect, ThreadStretch } from '../effects/context';
import type { CallGraph } from '../graph/call-graph';
import { intersection } from '../graph/cell-set';
import { wrongTile } from '../messages/threads';
import { distinct, type Datum, type Demand, type Routine } from '../summary';

export function demandThreadsOnTiles(cx: Context, threads: readonly ThreadStretch[]): void {
  if (threads.every(({ tile }) => tile === undefined)) return;
  cx.placesThreads = true;
  const matters = (effect: LocalEffect): boolean =>
    effect.kind === 'access' ? effect.datum.storage !== 'automatic' : effect.kind === 'call';
  for (const { at, label, effects, tile = 0 } of threads)
    cx.unit.demands.push({
      rule: 'tile',
      at,
      parts: [{ at, label, tile, effects: distinct(effects.filter(matters)) }],
    });
}

export function demandMainOnFirstTile(cx: Context, routine: Routine, at: Span): void {
  if (!cx.placesThreads)
    cx.unit.demands.push({ rule: 'tile', at, parts: [{ at, tile: 0, effects: [{ kind: 'call', routine, at }] }] });
}

export function judgeTiles({ parts }: Demand, graph: CallGraph, report: Report, statics: readonly Datum[]): void {
  for (const part of parts) {
    const foreign = statics.filter(({ tile }) => tile !== undefined && tile !== part.tile);
    const touched = foreign.length ? graph.footprintOf(part.effects).touched : 0;
    for (const datum of foreign) {
      const cells = intersection(touched, graph.cells.ofWhole(datum));
      if (cells) report(wrongTile(part, graph.explainAccess(part.effects, 'touched', cells)));
    }
  }
}
