// What the linker is given: objects, which it takes whole, and archives, from which it takes the members it needs.

import { Archive, isArchive } from '../object/archive';
import type { ObjectFile } from '../object/model';
import { readObject } from '../object/read-object';

export type LinkInput = ObjectFile | Archive;

/** Throws a `Refusal` if the file is neither. */
export function readLinkInput(bytes: Uint8Array, path: string): LinkInput {
  return isArchive(bytes) ? new Archive(bytes, path) : readObject(bytes, path);
}

/** The archives of one link. Each member is read at most once, however many tiles use it. */
export class Libraries {
  private readonly members: Map<number, ObjectFile>[];

  constructor(private readonly archives: readonly Archive[]) {
    this.members = archives.map(() => new Map());
  }

  /** The position of the first archive that defines a symbol, or -1. */
  rank(name: string): number {
    return this.archives.findIndex((archive) => archive.symbols().has(name));
  }

  memberDefining(name: string, rank: number): ObjectFile {
    const archive = this.archives[rank];
    const offset = archive.symbols().get(name)!;
    let file = this.members[rank].get(offset);
    if (!file) {
      const member = archive.member(offset);
      this.members[rank].set(offset, (file = readObject(member.bytes, `${archive.path}(${member.name})`)));
    }
    return file;
  }

  names(): string[] {
    return this.archives.flatMap((archive) => [...archive.symbols().keys()]);
  }
}
