// A way into the code for one instruction in one fetch state.

import type { Core } from './core';

/** What the core does when translated code returns. */
export const OUTCOME = { carryOn: 0, step: 1, endTurn: 2 } as const;

/**
 * A core holds its next entry by number, since the host stores a number more cheaply than a reference. This one means
 * that the entry must be looked up.
 */
export const NO_ENTRY = 0;

/** Translated code may name an entry before that has a translation, and after it has lost it. */
export function untranslated(core: Core): number {
  core.entry = NO_ENTRY;
  return OUTCOME.carryOn;
}

export class Entry {
  /** Gives one of the outcomes. `label` chooses among the entries that share the function. */
  run: (core: Core, label: number) => number = untranslated;
  label = 0;

  constructor(readonly number: number) {}

  get translated(): boolean {
    return this.run !== untranslated;
  }
}
