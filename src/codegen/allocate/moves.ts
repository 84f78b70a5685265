// Turns a set of simultaneous moves between registers and spill slots into a sequence of instructions.

import { R11 } from '../../isa/registers';
import { type Area, createStep, inFrame, moveStep, type Recipe, type Step } from '../code';
import { has, lowest, type RegisterSet } from '../registers';
import { fromPool } from '../select/recipes';
import type { Expression } from '../../asm/statement';

/** A register or a spill slot. */
export type Place = number | Area;

export interface Move {
  readonly to: Place;
  from: Place | Recipe;
}

export const storeStep = (area: Area, register: number): Step => createStep('STWSP', [], [register], inFrame(area));

const needsR11 = (from: Place | Recipe): boolean =>
  typeof from === 'object' && 'op' in from && (from.op === 'LDAWCP' || from.op === 'LDAPF');

/** `mayUseR11` says whether r11 is free to serve the instructions that can write no other register. */
export function load(out: Step[], register: number, from: Place | Recipe, mayUseR11: boolean): void {
  if (typeof from === 'number') out.push(moveStep(register, from));
  else if ('kind' in from) out.push(createStep('LDWSP', [register], [], inFrame(from)));
  else if (register === R11 || !needsR11(from)) out.push(createStep(from.op, [register], [], from.immediate));
  else if (mayUseR11) out.push(createStep(from.op, [R11], [], from.immediate), moveStep(register, R11));
  else load(out, register, fromPool(from.immediate as Expression), false);
}

/** Two slots for when no register is free: one to break a cycle, and one to free a register for a moment. */
export interface Emergency {
  readonly cycle: Area;
  readonly borrowed: Area;
}

/** `spare` holds the registers that need no particular value afterwards, and cost nothing to use. */
export function sequence(out: Step[], moves: Move[], spare: RegisterSet, emergency: Emergency): void {
  let pending = moves.filter(({ to, from }) => to !== from);
  // Most sets need no ordering.
  const isPlain = ({ to, from }: Move, index: number): boolean =>
    typeof to === 'number' && !needsR11(from) && pending.every((later, at) => at <= index || later.from !== to);
  if (pending.every(isPlain)) return pending.forEach(({ to, from }) => load(out, to as number, from, false));

  const readers = new Map<Place | Recipe, number>();
  let unread = spare;
  for (const { to } of pending) if (typeof to === 'number') unread |= 1 << to;
  // The registers that are yet to get their last value, or need none.
  let unsettled = unread;
  const count = (from: Place | Recipe, change: number): void => {
    const left = (readers.get(from) ?? 0) + change;
    readers.set(from, left);
    if (typeof from === 'number') unread = left ? unread & ~(1 << from) : unread | (1 << from);
  };
  for (const { from } of pending) count(from, 1);

  const emit = (to: Place, from: Place | Recipe): void => {
    const scratch = unread & unsettled;
    if (typeof to === 'number') return load(out, to, from, has(scratch, R11));
    if (typeof from === 'number') return void out.push(storeStep(to, from));
    const register = scratch ? lowest(scratch) : R11;
    if (!scratch) out.push(storeStep(emergency.borrowed, register));
    load(out, register, from, false);
    out.push(storeStep(to, register));
    if (!scratch) load(out, register, emergency.borrowed, false);
  };

  const done = new Set<Move>();
  const redirect = (from: Place, copy: Place): void => {
    for (const move of pending) {
      if (move.from !== from || done.has(move)) continue;
      count(from, -1);
      count((move.from = copy), 1);
    }
  };

  // Stores go first, while registers are free to carry them. Loads go last, since they free nothing.
  const rank = ({ to, from }: Move): number => (typeof to !== 'number' ? 0 : typeof from === 'number' ? 1 : 2);
  pending.sort((a, b) => rank(a) - rank(b));
  while (pending.length) {
    const blocked = pending.filter((move) => {
      const { to, from } = move;
      if (readers.get(to)) return true;
      done.add(move);
      emit(to, from);
      count(from, -1);
      if (typeof to !== 'number') return false;
      unsettled &= ~(1 << to);
      // Others can now read the copy, which may open a cycle.
      if (typeof from === 'number' && readers.get(from)) redirect(from, to);
      return false;
    });
    if (blocked.length === pending.length) {
      // Only cycles are left. Setting one value aside opens its cycle, which is then finished before the next.
      const [{ to: held }] = blocked;
      const aside = unread & unsettled ? lowest(unread & unsettled) : emergency.cycle;
      emit(aside, held);
      redirect(held, aside);
    }
    pending = blocked;
  }
}
