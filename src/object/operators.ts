// The arithmetic of assembly expressions, on signed 32-bit values. The assembler and the linker both fold with it.

import { alignUp } from './bytes';

/** `?` selects; `$D` and the reductions over sets look at symbols rather than values, so only the linker knows them. */
export type Operator = keyof typeof arithmetic | '$D' | 'max_reduce' | 'sum_reduce';

const arithmetic = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': Math.imul,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => (b >>> 0 < 32 ? a << b : 0),
  '>>': (a, b) => a >> Math.min(b >>> 0, 31),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&&': (a, b) => +(a !== 0 && b !== 0),
  '||': (a, b) => +(a !== 0 || b !== 0),
  '<': (a, b) => +(a < b),
  '>': (a, b) => +(a > b),
  '<=': (a, b) => +(a <= b),
  '>=': (a, b) => +(a >= b),
  '==': (a, b) => +(a === b),
  '!=': (a, b) => +(a !== b),
  $M: (a, b) => Math.max(a, b),
  $A: alignUp,
  '?': (a, b, c) => (a ? b : c),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export function isArithmetic(operator: Operator): operator is keyof typeof arithmetic {
  return operator in arithmetic;
}

/** Undefined for a division by zero. */
export function apply(operator: keyof typeof arithmetic, values: readonly number[]): number | undefined {
  const result = arithmetic[operator](values[0] | 0, values[1] | 0, values[2] | 0);
  return Number.isFinite(result) ? result | 0 : undefined;
}
