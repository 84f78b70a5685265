// Gives each long-lived web a home: a register that no weightier web, and no instruction, needs during its life.
//
// A home is advice. The walk that assigns registers follows it where it can, so that webs need no moves; it alone deals
// with short-lived values, and with the webs that find no home.

import { numberTable } from '../../ir/tables';
import { R11 } from '../../isa/registers';
import { type Code, endOf } from '../code';
import { ALL, CALLER_SAVED, has, lowest, NO_REGISTER, type RegisterSet, sizeOf } from '../registers';
import { CLOBBER, type Liveness, positionOf, type Ranges } from './liveness';
import type { Webs } from './webs';

const CHUNK_BITS = 5;
const CHUNK = 1 << CHUNK_BITS;

/** A set of registers for each position. */
class Timeline {
  private readonly sets: number[];
  /** The union of each chunk of `sets`. */
  private readonly chunks: number[];

  constructor(length: number) {
    this.sets = numberTable(length);
    this.chunks = numberTable((length >> CHUNK_BITS) + 1);
  }

  add(first: number, last: number, set: RegisterSet): void {
    for (let at = first; at <= last; at++) this.sets[at] |= set;
    for (let chunk = first >> CHUNK_BITS; chunk <= last >> CHUNK_BITS; chunk++) this.chunks[chunk] |= set;
  }

  addAll(ranges: Ranges, set: RegisterSet): void {
    for (let index = 0; index < ranges.length; index += 2) this.add(ranges[index], ranges[index + 1], set);
  }

  at(position: number): RegisterSet {
    return this.sets[position];
  }

  between(first: number, last: number): RegisterSet {
    let union = 0;
    for (let at = first; at <= last && union !== ALL;) {
      const isWholeChunk = at % CHUNK === 0 && at + CHUNK - 1 <= last;
      union |= isWholeChunk ? this.chunks[at >> CHUNK_BITS] : this.sets[at];
      at += isWholeChunk ? CHUNK : 1;
    }
    return union;
  }

  during(ranges: Ranges): RegisterSet {
    let union = 0;
    for (let index = 0; index < ranges.length; index += 2) union |= this.between(ranges[index], ranges[index + 1]);
    return union;
  }
}

export interface Homes {
  /** By web. */
  readonly registers: number[];
  /** The registers that are a home or are clobbered, and those that are clobbered. */
  readonly taken: Timeline;
  readonly clobbered: Timeline;
  /** The registers that cost nothing to use: the caller-saved ones, and those that the function saves anyway. */
  paid: RegisterSet;
}

/** The instructions that save and restore one more register. */
export const SAVING_COST = 2;

export function findHomes(code: Code, { starts, pressure }: Liveness, webs: Webs): Homes {
  const { blocks, recipes } = code;
  const length = starts[blocks.length];
  const homes: Homes = {
    registers: numberTable(recipes.length, NO_REGISTER),
    taken: new Timeline(length),
    clobbered: new Timeline(length),
    paid: blocks.some((block) => endOf(block).op === 'return') ? CALLER_SAVED : ALL,
  };
  // A value is short-lived if no block begins and no call happens during its life.
  const barriers = new Timeline(length);
  for (const { index, steps } of blocks) {
    barriers.add(starts[index], starts[index], ALL);
    for (let at = 0; at < steps.length; at++) {
      const clobbers = steps[at].constraints?.clobbers;
      if (!clobbers) continue;
      const position = positionOf(starts[index], at) + CLOBBER;
      homes.taken.add(position, position, clobbers);
      homes.clobbered.add(position, position, clobbers);
      if (clobbers !== 1 << R11) barriers.add(position, position, ALL);
    }
  }

  // For size, a constant with one use is held through a loop only in a register that is free.
  const isCramped = code.goal === 'size' && pressure.some((needed) => needed > sizeOf(homes.paid));
  const wanted = new Timeline(length);
  const candidates: number[] = [];
  webs.ranges.forEach((ranges, web) => {
    if (!ranges) return;
    // Only r11 can be given these addresses directly.
    const op = recipes[web]?.op;
    if ((op === 'LDAWCP' || op === 'LDAPF') && webs.hints[web] === NO_REGISTER) webs.hints[web] = R11;
    if (webs.hints[web] === NO_REGISTER && !barriers.during(ranges)) return;
    // Making a value once is no saving.
    if (recipes[web]) webs.weights[web] -= 1;
    if (isCramped && webs.weights[web] < 0.5 && webs.hints[web] === NO_REGISTER) return;
    candidates.push(web);
    if (has(~homes.clobbered.during(ranges), webs.hints[web])) wanted.addAll(ranges, 1 << webs.hints[web]);
  });

  for (const web of candidates.sort((a, b) => webs.weights[b] - webs.weights[a])) {
    const ranges = webs.ranges[web]!;
    const free = ALL & ~homes.taken.during(ranges);
    const paid = free & homes.paid;
    const isWorthSaving = webs.weights[web] > SAVING_COST || (webs.joined[web] && webs.weights[web] > 1);
    const choice = free & webs.wanted[web] || paid & ~wanted.during(ranges) || paid || (isWorthSaving ? free : 0);
    const register = has(free, webs.hints[web]) ? webs.hints[web] : preferred(choice);
    if (register === NO_REGISTER) continue;
    homes.registers[web] = register;
    homes.taken.addAll(ranges, 1 << register);
    homes.paid |= 1 << register;
  }
  return homes;
}

/** The caller-saved registers come first, which leaves the others for values that outlive calls. */
export const preferred = (set: RegisterSet): number => lowest(set & CALLER_SAVED || set);
