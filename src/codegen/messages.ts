// What the code generator can refuse.

import { type Diagnostic, error } from '../source/diagnostic';
import type { Span } from '../source/span';

export const tooManyOperands = (at: Span | undefined, needed: number, available: number): Diagnostic =>
  error('asm-registers', at, `this asm statement needs ${needed} registers, but only ${available} are not clobbered`, {
    help: 'split the statement, or pass some operands through an array',
  });

export const frameTooLarge = (at: Span | undefined, name: string, bytes: number): Diagnostic =>
  error('frame-size', at, `the local variables of '${name}' take ${bytes} bytes, more than a tile's memory`);

export const variadicResults = (at: Span | undefined, name: string): Diagnostic =>
  error('variadic-results', at, `'${name}' takes a variable number of arguments, so it can return at most four words`);
