// What the effect analysis keeps of a program: what each function does, and the demands that the rules make of it.
//
// Nothing here refers to the typed tree. The compiler judges a file's demands with that file's functions; the summary
// then goes into the object file, and the linker judges them again, by the same code, with every function known.

import type { Location } from '../source/diagnostic';

/** A variable, or the object behind a pointer. */
export interface Datum {
  readonly name: string;
  /** Anything but `automatic` can be reached through calls. */
  readonly storage: 'automatic' | 'internal' | 'external';
  /** The tile that owns the ports and clocks in it. */
  tile?: number | undefined;
  /** The parts of it that may be reached only through a global pointer, and that pointer. */
  owners?: (Range & { readonly name: string; readonly at: Location })[];
  identifiers?: Identifier[];
}

/** A port or clock block that an initialiser names. */
export interface Identifier {
  readonly value: number;
  readonly name: string;
  readonly at: Location;
}

/** The end of an array whose length is not known. */
export const unbounded = 0x7fffffff;

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Bytes of a datum. Under an index that is not constant they are the whole array's, and `lane` narrows each element. */
export interface Region extends Range {
  readonly datum: Datum;
  readonly lane?: (Range & { readonly stride: number }) | undefined;
}

/** Uses of a resource that only one thread may make. */
export const resourceModes = ['port', 'timer', 'clock', 'chanend', 'interface'] as const;
/** Uses of a `chan` or a connection, whose ends a `par` deals out. `pair` is a use of both ends, by an inner `par`. */
const dealtModes = ['chan', 'client', 'server', 'pair'] as const;
/**
 * `lend` passes by a reference that is not `const`: a write to a `par`, but otherwise only if the callee makes it one.
 * `store` is the target of an assignment, as the rest of that assignment sees it.
 */
export const dataModes = ['read', 'write', 'lend', 'store'] as const;

export type Mode = (typeof dataModes | typeof resourceModes | typeof dealtModes)[number];

const among =
  (modes: readonly Mode[]) =>
  (mode: Mode): boolean =>
    modes.includes(mode);
export const isDataMode = among(dataModes);
export const isResourceMode = among(resourceModes);
export const isDealtMode = among(dealtModes);

export interface Parameter {
  readonly routine: Routine;
  readonly position: number;
}

export interface Access extends Region {
  readonly kind: 'access';
  readonly mode: Mode;
  readonly at: Location;
  readonly lentTo?: Parameter | undefined;
  /** Made through a pointer that may reach only some of the region, or none. */
  readonly vague?: boolean | undefined;
}

export interface Invocation {
  readonly kind: 'call';
  readonly routine: Routine;
  readonly at: Location;
}

/** An input or output, the declaration of a channel, or a call that ends the program. */
export interface Action {
  readonly kind: 'communication' | 'channel' | 'exit';
  readonly at: Location;
}

export type Effect = Access | Invocation | Action;

/** `end` closes a transaction. */
export const operationKinds = ['input', 'output', 'master', 'slave', 'end'] as const;

/** How sure a use is to happen when its function runs. `chosen`: it is a case of a `select`. */
export const likelihoods = ['always', 'sometimes', 'chosen'] as const;

/** Something that is done with a channel end, or with a range of the elements of an array of them. */
export interface EndUse extends Range {
  readonly deed:
    | { readonly kind: (typeof operationKinds)[number]; readonly size: number }
    | { readonly kind: 'passed'; readonly to: Parameter }
    | { readonly kind: 'unknown' };
  readonly when: (typeof likelihoods)[number];
  readonly at: Location;
}

/** One channel, and its one or two threads, each as a function whose first parameter is the channel's variable. */
export interface Conversation {
  readonly name: string;
  readonly element: number;
  readonly streaming: boolean;
  readonly ends: readonly { readonly routine: Routine; readonly at: Location }[];
}

/** A function that is not the library's. */
export interface Routine {
  readonly name: string;
  readonly external: boolean;
  /** False if it is in another file, or in C. */
  defined: boolean;
  /** Its own effects that a caller can see, each once. */
  effects: Effect[];
  /** The positions of the reference parameters that it changes itself. */
  readonly changes: number[];
  /** The reference parameters that it passes on. */
  readonly forwards: { readonly position: number; readonly to: Parameter }[];
  /** By position, all that it does with each parameter that is a channel end. */
  readonly ends: (EndUse[] | undefined)[];
}

export function newRoutine(name: string, external: boolean): Routine {
  return { name, external, defined: false, effects: [], changes: [], forwards: [], ends: [] };
}

/** A thread, an operand or any other stretch of one function. */
export interface Part {
  readonly at: Location;
  readonly effects: readonly Effect[];
  /** How a message tells it from its like, such as `i = 2` for a replicated thread. */
  readonly label?: string | undefined;
  readonly tile?: number | undefined;
}

export const ruleNames = ['par', 'order', 'alias', 'hidden', 'guard', 'transaction', 'tile'] as const;

/** Parts of a function that must keep a rule, whatever the functions that they call turn out to do. */
export interface Demand {
  readonly rule: (typeof ruleNames)[number];
  readonly at: Location;
  readonly parts: readonly Part[];
}

export interface Summary {
  readonly routines: readonly Routine[];
  readonly statics: readonly Datum[];
  readonly demands: readonly Demand[];
  readonly conversations: readonly Conversation[];
}

export function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Lists this short are compared pair by pair. */
const shortList = 12;

/** The first of each kind of effect, in an array with no spare room: a summary keeps thousands. */
export function distinct<Kept extends Effect>(effects: readonly Kept[]): Kept[] {
  if (effects.length < 2) return effects.slice();
  if (effects.length <= shortList)
    return effects.filter((effect, i) => effects.findIndex((other) => areAlike(other, effect)) === i).slice();
  const seen = new Map<unknown, Effect[]>();
  const isFirst = (effect: Effect): boolean => {
    const subject = effect.kind === 'access' ? effect.datum : effect.kind === 'call' ? effect.routine : effect.kind;
    const others = seen.get(subject);
    if (!others) return !!seen.set(subject, [effect]);
    // Repeats come close together; to look further back would be quadratic in the elements of a large array.
    for (let i = Math.max(others.length - 4 * shortList, 0); i < others.length; i++)
      if (areAlike(others[i], effect)) return false;
    return !!others.push(effect);
  };
  return effects.filter(isFirst).slice();
}

function areAlike(a: Effect, b: Effect): boolean {
  if (a.kind === 'call') return b.kind === 'call' && a.routine === b.routine;
  if (a.kind !== 'access' || b.kind !== 'access') return a.kind === b.kind;
  if (a.datum !== b.datum || a.mode !== b.mode || a.start !== b.start || a.end !== b.end) return false;
  const sameLane = a.lane?.start === b.lane?.start && a.lane?.end === b.lane?.end;
  return sameLane && a.lentTo?.routine === b.lentTo?.routine && a.lentTo?.position === b.lentTo?.position;
}
