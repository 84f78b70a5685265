// Where control goes after each instruction, for those who follow code without running it.

import type { Opcode } from './table';

/**
 * `branch` may go to its target or on; `jump` always goes. The `indirect` kinds take the target from a register or from
 * memory; `table` is `bru`. `wait` leaves for an event vector, `maybe-wait` only on a condition. `stop` ends the thread.
 */
export type Flow =
  | 'next'
  | 'branch'
  | 'jump'
  | 'call'
  | 'indirect-jump'
  | 'indirect-call'
  | 'table'
  | 'return'
  | 'wait'
  | 'maybe-wait'
  | 'stop';

const flows: Partial<Record<Opcode, Flow>> = {
  BRFT: 'branch',
  BRBT: 'branch',
  BRFF: 'branch',
  BRBF: 'branch',
  BRFU: 'jump',
  BRBU: 'jump',
  BLRF: 'call',
  BLRB: 'call',
  BAU: 'indirect-jump',
  BLA: 'indirect-call',
  BLACP: 'indirect-call',
  BLAT: 'indirect-call',
  BRU: 'table',
  RETSP: 'return',
  KRET: 'return',
  DRET: 'return',
  WAITEU: 'wait',
  WAITET: 'maybe-wait',
  WAITEF: 'maybe-wait',
  FREET: 'stop',
};

export function flowOf(name: Opcode): Flow {
  return flows[name] ?? 'next';
}
