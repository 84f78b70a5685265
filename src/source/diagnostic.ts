// What a stage says about its input. Each stage builds these in its own `messages.ts`.

import type { Place, Span } from './span';

export type Location = Span | Place;

export interface Note {
  readonly message: string;
  readonly at?: Location | undefined;
}

export interface Diagnostic extends Note {
  readonly severity: 'error' | 'warning';
  /** A stable name, explained in `docs/diagnostics/`. A warning's code is its flag without `-W`. */
  readonly code: string;
  readonly notes?: readonly Note[] | undefined;
  readonly help?: string | undefined;
}

/** Stages report every warning; the driver applies the `-W` flags. */
export type Report = (diagnostic: Diagnostic) => void;

type Extras = Pick<Diagnostic, 'notes' | 'help'>;

export function error(code: string, at: Location | undefined, message: string, extras: Extras = {}): Diagnostic {
  return { severity: 'error', code, at, message, ...extras };
}

export function warning(code: string, at: Location | undefined, message: string, extras: Extras = {}): Diagnostic {
  return { severity: 'warning', code, at, message, ...extras };
}

/** Thrown for bad input after which a stage cannot go on. Any other exception is a fault of the toolchain. */
export class Refusal extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}
