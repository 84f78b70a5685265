// Interval arithmetic on signed words. A result that may wrap round becomes the whole range.

import type { Value } from '../../ir/ir';
import { covering, lowMask } from '../scalar/bits';

/** Both ends are included. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export const LEAST = -0x80000000;
export const MOST = 0x7fffffff;

export const anything: Interval = { low: LEAST, high: MOST };
export const boolean: Interval = { low: 0, high: 1 };

export function between(low: number, high: number): Interval {
  return low < LEAST || high > MOST || (low === LEAST && high === MOST) ? anything : { low: low | 0, high: high | 0 };
}

export const exactly = (number: number): Interval => ({ low: number, high: number });
export const includes = (outer: Interval, inner: Interval): boolean =>
  outer.low <= inner.low && inner.high <= outer.high;

export function union(a: Interval | undefined, b: Interval): Interval {
  if (!a || includes(b, a)) return b;
  return includes(a, b) ? a : between(Math.min(a.low, b.low), Math.max(a.high, b.high));
}

const signedBits = (bits: number): Interval => between(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1);
const hull = (a: number, b: number, c: number, d: number): Interval =>
  between(Math.min(a, b, c, d), Math.max(a, b, c, d));
const product = (x: Interval, low: number, high: number): Interval =>
  hull(x.low * low, x.low * high, x.high * low, x.high * high);
const magnitude = ({ low, high }: Interval): number => Math.max(-low, high);
const isCount = ({ low, high }: Interval): boolean => low >= 0 && high < 32;

export function unaryRange(op: Value['op'], x: Interval): Interval {
  switch (op) {
    case 'neg':
      return between(-x.high, -x.low);
    case 'not':
      return between(~x.high, ~x.low);
    case 'clz':
      return between(0, x.low > 0 ? Math.clz32(x.low) : 32);
    case 'mkmsk':
      return isCount(x) ? between(lowMask(x.low), lowMask(x.high)) : anything;
    default:
      return anything;
  }
}

export function binaryRange(op: Value['op'], x: Interval, y: Interval): Interval {
  switch (op) {
    case 'add':
      return between(x.low + y.low, x.high + y.high);
    case 'sub':
      return between(x.low - y.high, x.high - y.low);
    case 'mul':
      return product(x, y.low, y.high);
    case 'and':
      if (x.low < 0 && y.low < 0) return anything;
      return between(0, Math.min(x.low < 0 ? MOST : x.high, y.low < 0 ? MOST : y.high));
    case 'or':
    case 'xor':
      if (x.low < 0 || y.low < 0) return anything;
      return between(op === 'or' ? Math.max(x.low, y.low) : 0, Math.min(covering(x.high | y.high), x.high + y.high));
    case 'shl':
      return isCount(y) ? product(x, 2 ** y.low, 2 ** y.high) : anything;
    case 'shr':
      if (x.low >= 0) return isCount(y) ? between(x.low >> y.high, x.high >> y.low) : between(0, x.high);
      return y.low > 0 && y.low < 32 ? between(0, -1 >>> y.low) : anything;
    case 'ashr':
      if (!isCount(y)) return between(Math.min(x.low, 0), Math.max(x.high, 0));
      return hull(x.low >> y.low, x.low >> y.high, x.high >> y.low, x.high >> y.high);
    case 'sext':
      if (y.low !== y.high || y.low < 1 || y.low > 31) return anything;
      return includes(signedBits(y.low), x) ? x : signedBits(y.low);
    case 'divs':
      if (y.low < 0) return between(-magnitude(x), magnitude(x));
      return quotient(x, y);
    case 'divu':
      if (x.low >= 0) return y.low >= 0 ? quotient(x, y) : between(0, x.high);
      return y.low > 1 ? between(0, Math.floor(0xffffffff / y.low)) : anything;
    case 'rems': {
      const most = Math.max(0, magnitude(y) - 1);
      return between(Math.min(0, Math.max(x.low, -most)), Math.max(0, Math.min(x.high, most)));
    }
    case 'remu':
      if (x.low < 0 && y.low < 0) return anything;
      return between(0, Math.min(x.low < 0 ? MOST : x.high, y.low < 0 ? MOST : Math.max(0, y.high - 1)));
    default:
      return anything;
  }
}

/** For a divisor that is not negative. Zero traps, and so gives nothing. */
function quotient(x: Interval, y: Interval): Interval {
  const least = Math.max(1, y.low);
  const most = Math.max(1, y.high);
  return hull((x.low / least) | 0, (x.low / most) | 0, (x.high / least) | 0, (x.high / most) | 0);
}

const bytes = between(0, 255);

export function loadRange(width: number, signed: boolean): Interval {
  return width === 4 ? anything : signed ? signedBits(8 * width) : width === 1 ? bytes : between(0, 0xffff);
}
