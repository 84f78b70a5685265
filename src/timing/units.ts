// Lengths of time: as the user writes them, as thread cycles, and as they are printed.

import { PIPELINE_STAGES } from '../isa/timing';
import { badNumber, badUnit } from './messages';
import type { Case, Times } from './paths';

/** A time in `cycles` depends on the tile, so it is kept as written. */
export interface Duration {
  readonly amount: number;
  readonly unit: 'ns' | 'cycles';
  readonly text: string;
}

/** The nanoseconds of a thread cycle in each case, and how many threads may compete. */
export interface Pace extends Times {
  readonly hertz: number;
  readonly threads: number;
}

const PERIODS: Readonly<Record<string, number>> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9 };
const RATES: Readonly<Record<string, number>> = { hz: 1e9, khz: 1e6, mhz: 1e3 };

export function readNumber(word: string, least: number, most = Number.MAX_SAFE_INTEGER, whole = true): number {
  const value = Number(word.replace(/^\((.*)\)$/, '$1') || NaN);
  if (value >= least && value <= most && (!whole || Number.isInteger(value))) return value;
  throw badNumber(word, whole, least, most);
}

export function readDuration(value: string, mode: string): Duration {
  const [amount, name, text] = [readNumber(value, 0, undefined, false), mode.toLowerCase(), `${value} ${mode}`];
  if (name === 'cycles') return { amount, unit: name, text };
  if (Object.hasOwn(PERIODS, name)) return { amount: amount * PERIODS[name], unit: 'ns', text };
  if (!Object.hasOwn(RATES, name)) throw badUnit(mode);
  return { amount: RATES[name] / readNumber(value, 1e-9, undefined, false), unit: 'ns', text };
}

/** A program's count of threads is only the most that run. A configured count holds in the best case too. */
export function paceOf(hertz: number, threads: number, allRun: boolean): Pace {
  const cycle = (running: number): number => (Math.max(running, PIPELINE_STAGES) * 1e9) / hertz;
  return { hertz, threads, best: cycle(allRun ? threads : 1), worst: cycle(threads) };
}

export function cyclesOf({ amount, unit }: Duration, pace: Pace, which: Case): number {
  return unit === 'cycles' ? amount : amount / pace[which];
}

export const rounded = (value: number): string => `${Number(value.toFixed(3))}`;

export function timeText(nanoseconds: number, scale = true): string {
  const [unit, size] = Object.entries(PERIODS).findLast(([, size]) => scale && nanoseconds >= size) ?? ['ns', 1];
  const text = `${Number((nanoseconds / size).toFixed(size > 1 ? 6 : 3))}`;
  return `${text.includes('.') ? text : `${text}.0`} ${unit}`;
}
