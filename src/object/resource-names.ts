// The names that a program gives to its ports and clock blocks, as an image stores them for simulators to show.

import { displayText } from '../source/decode';
import type { Strings, StringTable } from './bytes';
import { openVersionedTable, versionedTable } from './versions';

export const RESOURCES_SECTION = '.xc.resources';

/** `names` are byte strings, by resource identifier. */
export function writeResourceNames(names: ReadonlyMap<number, string>, strings: StringTable): Uint8Array {
  const table = versionedTable();
  for (const [id, name] of names) table.uleb(id).uleb(strings.add(name));
  return table.bytes();
}

export function readResourceNames(bytes: Uint8Array, strings: Strings, path: string): Map<number, string> {
  const table = openVersionedTable(bytes, path);
  const names = new Map<number, string>();
  while (!table.done) names.set(table.uleb(), displayText(strings(table.uleb())));
  return names;
}
