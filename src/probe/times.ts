// Times as people write them.

import type { Time } from '../machine/time';

const units = [
  ['s', 1e9],
  ['ms', 1e6],
  ['µs', 1e3],
  ['ns', 1],
] as const;

/** Reads `25us` or `1.5ms`; a bare number is in nanoseconds. Gives NaN for anything else. */
export function parseTime(text: string): Time {
  const [, number, unit] = /^(\d+\.?\d*)\s*(\D*)$/.exec(text) ?? [];
  return Number(number) * (units.find(([name]) => name === (unit || 'ns').replace('u', 'µ'))?.[1] ?? NaN);
}

/** In the largest unit that does not exceed `scale`. */
export function formatTime(time: Time, scale = time): string {
  const [name, size] = units.find(([, size]) => size <= scale) ?? units[3];
  return `${Number((time / size).toPrecision(12))} ${name}`;
}
