// Turns what a program sends through xscope.h into signals of a trace.

import type { Machine } from '../../machine/machine';
import { handleProbeCalls, PROBE_CALL } from '../calls';
import type { Declaration, Setter, VcdWriter } from './writer';

type Kind = Pick<Declaration, 'type' | 'width'>;

interface Reading extends Kind {
  readonly value: string;
}

function reading(call: number, low: number, high: number): Reading | undefined {
  const binary = (word: number): string => (word >>> 0).toString(2).padStart(32, '0');
  const { buffer } = Int32Array.of(low, high);
  switch (call) {
    case PROBE_CALL.integer:
      return { type: 'integer', width: 32, value: binary(low) };
    case PROBE_CALL.longInteger:
      return { type: 'integer', width: 64, value: binary(high) + binary(low) };
    case PROBE_CALL.float:
      return { type: 'real', width: 64, value: String(new Float32Array(buffer)[0]) };
    case PROBE_CALL.double:
      return { type: 'real', width: 64, value: String(new Float64Array(buffer)[0]) };
    case PROBE_CALL.start:
    case PROBE_CALL.stop:
      return { type: 'wire', width: 1, value: call === PROBE_CALL.start ? '1' : '0' };
    default:
      return undefined;
  }
}

export function traceScope(vcd: VcdWriter, machine: Machine): void {
  const names = new Map<number, string>();
  /** A probe that sends values of several kinds has a signal for each. */
  const signals = new Map<number, Map<string, Setter>>();
  const signal = (probe: number, { type, width }: Kind): Setter => {
    const kinds = signals.get(probe) ?? new Map<string, Setter>();
    const name = (names.get(probe) ?? `probe_${probe}`) + (kinds.size ? `_${type}` : '');
    const set = kinds.get(type + width) ?? vcd.declare({ scope: ['xscope'], names: [name], type, width });
    signals.set(probe, kinds.set(type + width, set));
    return set;
  };
  handleProbeCalls(machine, ({ tile }, call, probe, low, high) => {
    if (call === PROBE_CALL.register) names.set(probe, tile.memory.readString(low) || `probe_${probe}`);
    const sent = reading(call, low, high);
    if (sent) signal(probe, sent)(sent.value);
    return call === PROBE_CALL.isScopeListening;
  });
}
