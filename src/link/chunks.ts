// A piece as it lies in one tile's memory: its address, and how much its instructions have grown.

import type { Piece, Relocation } from '../object/model';
import { lastAtOrBefore } from '../object/search';

export interface Fixup {
  readonly relocation: Relocation;
  /** Whether the value has outgrown its field, so that the instruction has a prefix or branches by a trampoline. */
  grown: boolean;
  /** How many bytes the piece has gained before this instruction, and up to the end of it. */
  shift: number;
  shiftAfter: number;
}

export const TRAMPOLINE_SIZE = 4;

export class Chunk {
  address = 0;
  alignment: number;
  /** The chunk's place in the image's list of sections. */
  output = 0;
  /** An equal constant that is stored in place of this one. */
  twin: Chunk | undefined;
  /** Contents that the linker has written in place of the piece's. */
  replacement: Uint8Array | undefined;
  readonly fixups: Fixup[];
  private growth = 0;

  constructor(readonly piece: Piece) {
    this.alignment = piece.alignment;
    this.fixups = piece.relocations.map((relocation) => ({ relocation, grown: false, shift: 0, shiftAfter: 0 }));
  }

  get size(): number {
    return this.replacement?.length ?? this.piece.end - this.piece.start + this.growth;
  }

  /** Whether a fixup is the last entry of a jump table, after which the table's trampolines go. */
  endsTable(index: number): boolean {
    const [{ relocation }, next] = [this.fixups[index], this.fixups[index + 1]?.relocation];
    return (
      relocation.type.growth === 'trampoline' &&
      !(next?.type === relocation.type && next.offset === relocation.offset + 2)
    );
  }

  /** Brings the shifts up to date after fixups have grown. */
  measure(): void {
    let [shift, trampolines] = [0, 0];
    this.fixups.forEach((fixup, index) => {
      fixup.shift = shift;
      if (fixup.grown && fixup.relocation.type.growth === 'prefix') shift += 2;
      else if (fixup.grown) trampolines++;
      if (trampolines && this.endsTable(index)) [shift, trampolines] = [shift + TRAMPOLINE_SIZE * trampolines, 0];
      fixup.shiftAfter = shift;
    });
    this.growth = shift;
  }

  addressOfFixup({ relocation, shift }: Fixup): number {
    return this.address + relocation.offset - this.piece.start + shift;
  }

  /** `offset` counts from the start of the section, as the object has it. */
  addressOf(offset: number): number {
    const unshifted = (this.twin ?? this).address + offset - this.piece.start;
    if (!this.growth) return unshifted;
    const before = lastAtOrBefore(this.fixups, offset - 1, ({ relocation }) => relocation.offset);
    return unshifted + (this.fixups[before]?.shiftAfter ?? 0);
  }
}
