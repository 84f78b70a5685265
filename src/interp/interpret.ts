// The way into the interpreter: from IR modules to a run that is ready to go.

import type { Module } from '../ir/ir';
import { Machine } from '../machine/machine';
import { Run, type RunOptions } from '../machine/run';
import type { Platform } from '../platform/platform';
import { TileImage } from './image';
import { selectNatives } from './select-functions';
import { REFERENCE_CLOCK, startUpNatives, tileMain } from './start-up';
import { type Library, Symbols } from './symbols';
import { Task } from './task';
import { contextNatives } from './threads';

export interface InterpretOptions extends RunOptions {
  readonly platform: Platform;
  readonly library: Library;
  /** The id of the clock block on which ports start. */
  readonly defaultClock?: number | undefined;
}

/** Throws a `Refusal` if the program reaches assembly or an undefined symbol. */
export function interpret(modules: readonly Module[], options: InterpretOptions): Run {
  const { platform, library, defaultClock = REFERENCE_CLOCK } = options;
  const machine = new Machine(platform);
  machine.network.configure();
  const symbols = new Symbols(modules, library);
  const natives = new Map([...startUpNatives(), ...selectNatives, ...contextNatives()]);

  const placed = machine.tiles.filter(({ index }) => symbols.find(`main.tile.${index}`));
  const images = new Map<number, TileImage>();
  for (const tile of placed.length ? placed : [machine.tiles[0]]) {
    const entry = placed.length ? `main.tile.${tile.index}` : 'main';
    const image = new TileImage(tile, { symbols, natives, defaultClock }, entry);
    images.set(tile.index, image);
    const [first] = tile.threads.map((thread) => (thread.runner = new Task(thread, image)));
    first.begin(tileMain(first, entry, defaultClock));
    first.thread.boot();
  }
  const portNames = (tileIndex: number): Map<number, string> => {
    const resources = images.get(tileIndex)?.constructors.flatMap(([constructor]) => constructor.resources);
    return new Map(resources?.map(({ id, name }) => [id, name]));
  };
  return new Run(machine, portNames, options);
}
