// How the library speaks to probes: through the system call that asks "is this a simulation?", with a mark in its
// first argument. Any other host answers that question as usual, and the program carries on.
// runtime/xs1/probe-calls.h has the other side. Executables keep these numbers, so they never change.

import type { Machine } from '../machine/machine';
import { SYSCALL } from '../machine/syscalls';
import type { Thread } from '../machine/thread';

export const PROBE_CALL = {
  traceStart: 1,
  traceStop: 2,
  isScopeListening: 3,
  /** The address of a name, and the event type plus the data type times 256. */
  register: 4,
  /** These give the low and the high word of a value. */
  integer: 5,
  longInteger: 6,
  float: 7,
  double: 8,
  start: 9,
  stop: 10,
} as const;

const MARK = 0x7863;
const HEARD = 2;

/** Gets the number of the call, the number of an xSCOPE probe, and two words. Says whether the call was its own. */
type Handler = (thread: Thread, call: number, probe: number, a: number, b: number) => boolean;

export function handleProbeCalls({ syscalls }: Machine, handler: Handler): void {
  const others = syscalls.get(SYSCALL.isSimulation);
  syscalls.set(SYSCALL.isSimulation, (thread, word, a, b) => {
    const result = others?.(thread, word, a, b) ?? 1;
    return word >>> 16 === MARK && handler(thread, (word >> 8) & 0xff, word & 0xff, a, b) ? HEARD : result;
  });
}
