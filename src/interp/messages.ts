// Why a program cannot be interpreted.

import { type Diagnostic, error } from '../source/diagnostic';
import type { Span } from '../source/span';

const useSimulator = 'use --run to simulate the machine code instead';

export const inlineAssembly = (at: Span | undefined, functionName: string): Diagnostic =>
  error('cannot-interpret', at, `'${functionName}' has an asm statement, and the interpreter cannot run assembly`, {
    help: useSimulator,
  });

export const undefinedSymbol = (at: Span | undefined, name: string): Diagnostic =>
  error('cannot-interpret', at, `undefined reference to '${name}': no XC file defines it`, {
    help: `if it is written in C or assembly, ${useSimulator}`,
  });

export const definedTwice = (at: Span | undefined, name: string, first: Span | undefined): Diagnostic =>
  error('cannot-interpret', at, `multiple definitions of '${name}'`, {
    notes: [{ message: 'also defined here', at: first }],
  });

export const tooMuchData = (at: Span | undefined, name: string, tile: string, limit: number): Diagnostic =>
  error('cannot-interpret', at, `'${name}' does not fit in the ${limit} bytes of memory of ${tile}`);

export const unexpectedEvent = `an event or interrupt outside a select needs machine code; ${useSimulator}`;
