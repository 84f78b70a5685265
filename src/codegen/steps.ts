// What a step does besides computing its results. Passes ask this before they move, drop or merge one.

import { LR, SP } from '../isa/registers';
import type { Operation, Step } from './code';
import { type RegisterSet, setOf } from './registers';

/** A `trap` may raise an exception. A `barrier` is anything else that has to stay where it is. */
export type Effect = 'none' | 'load' | 'store' | 'trap' | 'barrier';

const groups: Record<Exclude<Effect, 'barrier'>, string> = {
  none:
    'ADD ADDI SUB SUBI NEG MUL EQ EQI LSS LSU AND OR XOR NOT ANDNOT SHL SHLI SHR SHRI ASHR ASHRI MKMSK MKMSKI SEXT SEXTI ' +
    'ZEXT ZEXTI BITREV BYTEREV CLZ LDC LADD LSUB LMUL MACCU MACCS CRC CRC8 LDAWF LDAWB LDAWFI LDAWBI LDA16F LDA16B ' +
    'LDAWDP LDAWSP LDAWCP LDAPF',
  load: 'LDW LDWI LD16S LD8U LDWDP LDWSP LDWCP',
  store: 'STW STWI ST16 ST8 STWDP STWSP',
  trap: 'ECALLT ECALLF DIVS DIVU REMS REMU LDIVU',
};

const effects = new Map(
  Object.entries(groups).flatMap(([effect, names]) =>
    names.split(' ').map((name) => [name as Operation, effect as Effect]),
  ),
);

export function effectOf({ op, node, defs }: Step): Effect {
  const effect = effects.get(op) ?? 'barrier';
  if (effect === 'trap') return effect;
  // An access that keeps its node is volatile.
  return node || (defs.length && (defs[0] === SP || defs[0] === LR)) ? 'barrier' : effect;
}

/** Whether nothing is lost by dropping the step if its results are unused. */
export function isRemovable(step: Step): boolean {
  const effect = effectOf(step);
  return effect === 'none' || effect === 'load';
}

export const isMove = ({ op, immediate }: Step): boolean => op === 'ADDI' && immediate === 0;

/** After allocation: the registers that a step may change. */
export const writtenBy = ({ defs, constraints }: Step): RegisterSet => setOf(defs) | (constraints?.clobbers ?? 0);

export function sameImmediate({ immediate: a }: Step, { immediate: b }: Step): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || a === b) return a === b;
  if (a.kind === 'frame') return b.kind === 'frame' && a.area === b.area && a.word === b.word;
  if (a.kind === 'vector') return b.kind === 'vector' && a.select === b.select && a.index === b.index;
  return a.kind === b.kind && JSON.stringify(a) === JSON.stringify(b);
}
