// What probes need from the run and from the computer that it runs on.

import type { Diagnostic } from '../source/diagnostic';
import type { PortNames } from '../machine/run';
import type { Platform } from '../platform/platform';

export interface ProbeContext {
  readonly platform: Platform;
  readonly portNames: PortNames;
  /** Writes to the run's standard output. */
  print(bytes: Uint8Array): void;
  report(diagnostic: Diagnostic): void;
}

/** A file that appears, whole, when it is closed. Its head may depend on what its body turned out to hold. */
export interface OutputFile {
  append(text: string): void;
  close(head: string): void;
}
