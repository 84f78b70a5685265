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
}

export interface Job extends Reporter {
  readonly options: Options;
  readonly host: Host;
  readonly platform: Platform;
  /** Says what is being done, for `-v`. */
  readonly log: (...words: string[]) => void;
  /** Runs the IR verifier after lowering and after each pass. */
  readonly verify: boolean;
}
