// What the code generator can refuse.

import { type Diagnostic, error } from '../source/diagnostic';
import type { Span } from '../source/span';

export const tooManyOperands = (at: Span | undefined, needed: number, available: number): Diagnostic =>
  error('asm-registers', at, `this asm statement needs ${needed} registers, but only ${available} are not clobbered`, {
    help: 'split the statement, or pass some operands through an array',
  });

export const operandNotConstant = (at: Span | undefined, operand: number): Diagnostic =>
  error('asm-template', at, `operand %${operand} of this asm statement must be a constant`, {
    help: 'use the constraint "r" to pass it in a register',
  });

export const badEscape = (at: Span | undefined, escape: string): Diagnostic =>
  error('asm-template', at, `'${escape}' in this asm statement names no operand`, {
    help: "operands are numbered from %0, outputs first; write '%%' for a percent sign",
  });

export const frameTooLarge = (at: Span | undefined, name: string, bytes: number): Diagnostic =>
  error('frame-size', at, `the local variables of '${name}' take ${bytes} bytes, more than a tile's memory`);

export const variadicResults = (at: Span | undefined, name: string): Diagnostic =>
  error('variadic-results', at, `'${name}' takes a variable number of arguments, so it can return at most four words`);
