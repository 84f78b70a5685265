// What every command shares: how it starts and ends, and how it prints diagnostics. No failure leaves a stack trace.

import { fstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { version } from '../../package.json';
import { styler } from '../driver/colour';
import { print, readIfPresent } from '../driver/disk';
import { explainFailure } from '../driver/failures';
import { textsIn } from '../driver/quoting';
import type { Diagnostic } from '../source/diagnostic';
import { renderDiagnostic } from '../source/render';

export { version };

/** The package's folder. Every command is bundled into `dist/`. */
export const home = (): string => dirname(__dirname);

/** Whether to colour standard error, by the conventions of NO_COLOR and FORCE_COLOR. */
export function wantsColour(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return TERM !== 'dumb' && fstatSync(2).isCharacterDevice();
}

export const textOf = textsIn(readIfPresent);

export function printDiagnostic(program: string, diagnostic: Diagnostic, colour = wantsColour()): void {
  print('stderr', renderDiagnostic(diagnostic, { program, style: styler(colour), textOf }));
}

/** Runs a command's body, which gives the exit status. A `Refusal` that it throws is printed, and the status is 1. */
export function runCommand(program: string, main: (args: string[]) => number | Promise<number>): void {
  Promise.resolve(process.argv.slice(2))
    .then(main)
    .catch((failure: unknown) => {
      if (process.env.XCC_DEBUG) throw failure;
      printDiagnostic(program, explainFailure(failure));
      return 1;
    })
    .then((status) => (process.exitCode = status));
}
