// The arithmetic that is too long to write out for each use. The stepper and translated code share it.

export function bitReverse(x: number): number {
  x = ((x >>> 1) & 0x55555555) | ((x & 0x55555555) << 1);
  x = ((x >>> 2) & 0x33333333) | ((x & 0x33333333) << 2);
  return byteReverse(((x >>> 4) & 0x0f0f0f0f) | ((x & 0x0f0f0f0f) << 4));
}

export function byteReverse(x: number): number {
  return (x << 24) | ((x & 0xff00) << 8) | ((x >>> 8) & 0xff00) | (x >>> 24);
}

export function crc(checksum: number, data: number, polynomial: number, steps: number): number {
  for (let bit = 0; bit < steps; bit++) {
    checksum = ((checksum >>> 1) | ((data >>> bit) << 31)) ^ (polynomial & -(checksum & 1));
  }
  return checksum;
}

/** The high word of a 64-bit value, from its exact low word and a double that is within 2^30 of the whole. */
export function highWord(approximate: number, low: number): number {
  return Math.floor((approximate - (low >>> 0)) / 0x100000000 + 0.5) | 0;
}

/** The quotient of `high:low`, where `high` is below the divisor. Two steps of 16 bits keep the doubles exact. */
export function longQuotient(high: number, low: number, divisor: number): number {
  const upper = (high >>> 0) * 0x10000 + (low >>> 16);
  const first = Math.floor(upper / (divisor >>> 0));
  const lower = (upper - first * (divisor >>> 0)) * 0x10000 + (low & 0xffff);
  return (first << 16) | Math.floor(lower / (divisor >>> 0));
}
