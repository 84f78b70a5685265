// One build under way: what each of its steps is given.

import type { Platform } from '../platform/platform';
import type { Diagnostic, Report } from '../source/diagnostic';
import type { Host } from './host';
import type { Options } from './options';

/** Takes each diagnostic, applies the `-W` flags, and keeps count. */
export interface Reporter {
  readonly report: Report;
  /** Takes a diagnostic to which another program has already applied the flags. */
  readonly relay: (diagnostic: Diagnostic) => void;
  errors(): number;
  /** From `-Wlarger-than-N`. */
  readonly largerThan: number | undefined;
}

/** What only tests, xmake and the library's own build ask for. */
export interface Switches {
  /** Runs the IR verifier after lowering and after each pass. */
  readonly verify?: boolean;
  /** If false, the IR stays as lowering gave it. */
  readonly optimise?: boolean;
  /** The library keeps its threads apart by locks, so the rules of XC are not applied to it. */
  readonly isLibrary?: boolean;
  /** Is told of each header that a source includes. */
  readonly foundHeader?: (path: string) => void;
}

export interface Job extends Reporter, Switches {
  readonly options: Options;
  readonly host: Host;
  readonly platform: Platform;
  /** The source text of the system headers that are made for this build, by name. */
  readonly madeHeaders: Readonly<Record<string, () => string>>;
  /** Says what is being done, for `-v`. */
  readonly log: (...words: string[]) => void;
}
