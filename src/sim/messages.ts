// What is said about an executable that cannot be run.

import { hex } from '../machine/trap';
import type { TileAddress } from '../object/xe';
import { type Diagnostic, error } from '../source/diagnostic';

const unrunnable = (path: string, why: string): Diagnostic =>
  error('cannot-run', { path }, `this executable cannot be run: ${why}`, { help: 'build it again with xcc' });

export const noSystem = (path: string): Diagnostic =>
  unrunnable(path, 'it does not describe the system that it runs on');

export const noSuchTile = (path: string, { node, tile }: TileAddress): Diagnostic =>
  unrunnable(path, `it has a program for tile ${tile} of node ${node}, which its system lacks`);

export const nothingLoaded = (path: string, tile: string): Diagnostic =>
  unrunnable(path, `it starts ${tile} without loading a program`);

export const outsideMemory = (path: string, address: number, length: number): Diagnostic =>
  unrunnable(path, `it loads ${length} bytes at ${hex(address)}, outside the tile's memory`);

export const nothingToRun = (path: string): Diagnostic => unrunnable(path, 'it starts no tile');
