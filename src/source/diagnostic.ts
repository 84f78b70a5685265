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

/** A fault of the toolchain, and the part of the user's source that was being worked on. */
export class Fault extends Error {
  constructor(
    readonly at: Location,
    override readonly cause: unknown,
  ) {
    super(cause instanceof Error ? (cause.stack ?? cause.message) : String(cause), { cause });
  }
}

export function blamed(failure: unknown, at: Location | undefined): unknown {
  return !at || failure instanceof Refusal || failure instanceof Fault ? failure : new Fault(at, failure);
}

/** Runs some work, so that a fault within it can be reported at a position. The innermost position is kept. */
export function workingOn<T>(at: Location | undefined, work: () => T): T {
  try {
    return work();
  } catch (failure) {
    throw blamed(failure, at);
  }
}
