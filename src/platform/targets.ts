// Finds the platform that `-target=` names: an XN file in one of the user's folders, or else one of
// the boards and parts that we describe ourselves. The XML parser is loaded only for a file.

import { Refusal } from '../source/diagnostic';
import type { SourceFile } from '../source/span';
import { boardNames, boardNetwork } from './boards';
import * as messages from './messages';
import { laterArchitecture } from './later-chips';
import { completeNetwork } from './network';
import { chipNetwork, parts } from './parts';
import type { Platform } from './platform';

export const defaultTarget = 'XK-1';

/** What `-print-targets` lists. */
export function targetNames(): string[] {
  return [...boardNames(), ...parts().keys()];
}

export function builtInTarget(name: string): Platform | undefined {
  const board = boardNetwork(name);
  if (board) return completeNetwork(board);
  const chip = parts().get(name);
  return chip && completeNetwork(chipNetwork(name, chip));
}

export async function loadXn(file: SourceFile): Promise<Platform> {
  const { readXn } = await import('./xn/read');
  return readXn(file);
}

/** `findFile` looks for a file of the given name on the device path. Throws a Refusal if there is no such target. */
export async function findTarget(
  target: string,
  findFile: (name: string) => SourceFile | undefined,
): Promise<Platform> {
  const name = target.replace(/\.xn$/i, '');
  const file = findFile(name === target ? `${name}.xn` : target);
  if (file) return loadXn(file);
  const platform = builtInTarget(name.toUpperCase());
  if (platform) return platform;
  const architecture = laterArchitecture(name);
  throw new Refusal(
    architecture ? messages.laterChip(undefined, name, architecture) : messages.unknownTarget(name, targetNames()),
  );
}
