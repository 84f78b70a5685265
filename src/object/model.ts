// An object file in memory: what the assembler makes and the linker takes.
//
// Code shrinks and grows at link time, so a section is a list of pieces, each placed on its own. A new piece starts at
// every `.align`, `.cc_top` and `.cc_bottom`. Symbols belong to pieces, since an offset alone could not tell a label at
// the end of one piece from a label at the start of the next. All offsets count from the start of the section.

import type { Binding, SymbolType } from './elf';
import type { MarkContent } from './marks';
import type { Operator } from './operators';
import type { RelocationType } from './relocations';

export interface ObjectFile {
  readonly kind: 'object';
  /** For messages. */
  readonly path: string;
  /** What `.file` said. */
  sourceName: string | undefined;
  readonly notes: Note[];
  readonly sections: Section[];
  /** Includes every symbol that the rest of the object refers to. */
  symbols: ObjectSymbol[];
  readonly facts: Fact[];
  readonly marks: Mark[];
}

export const noteKinds = ['ident', 'core', 'corerev'] as const;

export interface Note {
  readonly kind: (typeof noteKinds)[number];
  readonly text: string;
}

export interface Section {
  readonly file: ObjectFile;
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly entrySize: number;
  /** Empty for SHT_NOBITS. */
  bytes: Uint8Array;
  /** At least one, in order. What lies between two pieces is padding. */
  readonly pieces: Piece[];
}

export const MAX_ALIGNMENT = 0x10000;
/** The most that an object's sections may hold together. */
export const MAX_MEGABYTES = 32;

export interface Piece {
  readonly section: Section;
  readonly start: number;
  end: number;
  alignment: number;
  block: Block | undefined;
  /** In order of offset. */
  relocations: Relocation[];
}

/** Pieces that are kept or eliminated together. They are kept if referred to, or if the predicate is kept. */
export interface Block {
  readonly pieces: Piece[];
  predicate: ObjectSymbol | undefined;
}

export interface Relocation {
  readonly offset: number;
  readonly type: RelocationType;
  readonly symbol: ObjectSymbol;
  readonly addend: number;
}

export interface ObjectSymbol {
  readonly file: ObjectFile;
  /** Empty for a part of an expression. */
  readonly name: string;
  binding: Binding;
  type: SymbolType;
  size: number;
  /** A label has a `piece`, and `value` is its offset. A constant is `absolute`. So is a symbol with a `formula`. */
  piece: Piece | undefined;
  absolute: boolean;
  value: number;
  formula: Formula | undefined;
  typeString: string | undefined;
}

export interface Formula {
  readonly operator: Operator;
  readonly operands: readonly (ObjectSymbol | number)[];
}

export type FactKind =
  | 'assert'
  | 'call'
  | 'globpassesref'
  | 'globread'
  | 'globwrite'
  | 'par'
  | 'parwrite'
  | 'add_to_set'
  | 'globalresource'
  | 'parbranch'
  | 'declared'
  | 'fact';

/** A directive that tells the linker something about the program. It keeps nothing from being eliminated. */
export interface Fact {
  readonly file: ObjectFile;
  readonly kind: FactKind;
  /** As written, except that the range of a read or write comes last. Strings are byte strings. */
  readonly operands: readonly Operand[];
}

export type Operand = ObjectSymbol | number | string;

export interface Mark {
  readonly content: MarkContent;
  readonly piece: Piece;
  readonly offset: number;
  readonly targets: readonly ObjectSymbol[];
}

export function newObjectFile(path: string): ObjectFile {
  return { kind: 'object', path, sourceName: undefined, notes: [], sections: [], symbols: [], facts: [], marks: [] };
}

export function newSymbol(file: ObjectFile, name: string): ObjectSymbol {
  return {
    file,
    name,
    binding: 'local',
    type: 'none',
    size: 0,
    piece: undefined,
    absolute: false,
    value: 0,
    formula: undefined,
    typeString: undefined,
  };
}

export function isDefined(symbol: ObjectSymbol): boolean {
  return symbol.absolute || symbol.piece !== undefined;
}

export function sectionSize({ pieces }: Section): number {
  return pieces[pieces.length - 1].end;
}

export function isCSource(name: string | undefined): boolean {
  return name !== undefined && /\.(c|i|cc|cpp|cxx|c\+\+|ii)$/i.test(name);
}

/** What the ABI's symbols `f.nstackwords` and so on measure. */
export type Resource = 'nstackwords' | 'maxthreads' | 'maxtimers' | 'maxchanends';

/** Splits a name such as `f.maxtimers`. Later tools say `maxcores` for `maxthreads`. */
export function resourceOf(name: string): { owner: string; resource: Resource } | undefined {
  const dot = name.lastIndexOf('.');
  if (dot <= 0) return undefined;
  const suffix = name.slice(dot + 1);
  const resource = suffix === 'maxcores' ? 'maxthreads' : suffix;
  const known =
    resource === 'nstackwords' || resource === 'maxthreads' || resource === 'maxtimers' || resource === 'maxchanends';
  return known ? { owner: name.slice(0, dot), resource } : undefined;
}
