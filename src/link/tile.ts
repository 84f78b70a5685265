// A linked tile, and what it uses of the hardware.

import type { ObjectSymbol, Resource } from '../object/model';
import { ramBase, ramSize, resourceCounts } from '../platform/resources';
import { type Layout, STACK_TOP } from './layout';
import type { Reach } from './reach';
import type { SymbolTable } from './symbol-table';
import type { Value, Values } from './values';

export interface Tile {
  readonly index: number;
  /** Such as `tile[0]`. */
  readonly name: string;
  readonly table: SymbolTable;
  readonly reach: Reach;
  readonly values: Values;
  readonly layout: Layout;
  readonly start: ObjectSymbol;
  /** `main` or its like; `_start` in a program that has its own start-up code. */
  readonly entry: ObjectSymbol;
  readonly usage: Readonly<Record<Resource, Value>>;
}

export const limits = {
  maxthreads: resourceCounts.threads,
  maxtimers: resourceCounts.timers,
  maxchanends: resourceCounts.chanends,
} as const;
export type Counted = keyof typeof limits;

/** What the main thread's stack takes of memory, with the words above its first frame. */
export const stackBytes = ({ usage }: Tile): number => 4 * usage.nstackwords.number + ramBase + ramSize - STACK_TOP;
export const memoryBytes = (tile: Tile): number => tile.layout.end - ramBase + stackBytes(tile);
