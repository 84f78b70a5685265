// The format version of everything that is our own in objects and images. Each such section opens with it.

import { Refusal } from '../source/diagnostic';
import { Reader, Writer } from './bytes';
import { newerFormat } from './messages';

const FORMAT_VERSION = 1;

export const versionedTable = (): Writer => new Writer().u32(FORMAT_VERSION);

export function openVersionedTable(bytes: Uint8Array, path: string): Reader {
  const reader = new Reader(bytes, path);
  const version = reader.u32();
  if (version > FORMAT_VERSION) throw new Refusal(newerFormat(path, version));
  return reader;
}
