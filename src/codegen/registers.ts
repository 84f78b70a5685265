// Sets of the twelve general registers, as bit masks, and the roles that the ABI gives them.

import { R11 } from '../isa/registers';

export type RegisterSet = number;

export const REGISTER_COUNT = 12;
export const NO_REGISTER = -1;

/** Arguments and results both use these, and then the stack. */
export const ARGUMENT_REGISTERS: readonly number[] = [0, 1, 2, 3];

export const ALL: RegisterSet = (1 << REGISTER_COUNT) - 1;
export const CALLER_SAVED: RegisterSet = 0b1111 | (1 << R11);
export const CALLEE_SAVED: RegisterSet = ALL & ~CALLER_SAVED;

export const has = (set: RegisterSet, register: number): boolean => register >= 0 && ((set >> register) & 1) === 1;

/** `NO_REGISTER` for the empty set. */
export const lowest = (set: RegisterSet): number => 31 - Math.clz32(set & -set);

export function setOf(registers: readonly number[]): RegisterSet {
  let set = 0;
  for (let index = 0; index < registers.length; index++) set |= 1 << registers[index];
  return set;
}

export function members(set: RegisterSet): number[] {
  const registers: number[] = [];
  for (let rest = set; rest; rest &= rest - 1) registers.push(lowest(rest));
  return registers;
}

export function sizeOf(set: RegisterSet): number {
  let size = 0;
  for (let rest = set; rest; rest &= rest - 1) size++;
  return size;
}
