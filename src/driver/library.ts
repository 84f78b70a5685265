// The library that comes with the package: an archive for the linker, and the same code as IR for the interpreter.
// `scripts/library.ts` makes both.

import type { Module } from '../ir/ir';
import { deserialiseModule } from '../ir/serialise';
import { Refusal } from '../source/diagnostic';
import { inFolder } from '../source/files';
import type { Host } from './host';
import * as messages from './messages';

export const ARCHIVE = 'dist/lib/libxc.a';
/** An archive too, so that a program's own `_start` replaces it. */
export const START_UP = 'dist/lib/libstart.a';
export const INTERMEDIATE = 'dist/lib/libxc.ir.json';

export interface StoredModule {
  readonly symbols: readonly string[];
  readonly text: string;
}

export function readInstalled(host: Host, path: string): Uint8Array {
  const bytes = host.read(inFolder(host.home, path));
  if (!bytes) throw new Refusal(messages.notBuilt(path));
  return bytes;
}

/** Finds the module that defines a symbol, reading each at most once. */
export function libraryModules(host: Host): (symbol: string) => Module | undefined {
  const stored = JSON.parse(new TextDecoder().decode(readInstalled(host, INTERMEDIATE))) as StoredModule[];
  const modules = new Map<StoredModule, Module>();
  return (symbol) => {
    const member = stored.find(({ symbols }) => symbols.includes(symbol));
    if (member && !modules.has(member)) modules.set(member, deserialiseModule(member.text));
    return member && modules.get(member);
  };
}
