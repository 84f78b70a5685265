// The ways into a tile's translated code. An entry is an instruction in one fetch state, and goes by a number, which
// the host can store and follow more cheaply than a reference.

import type { Core } from './core';
import { FETCHED, type Operation } from './operation';

/** What the core does when translated code returns. */
export const OUTCOME = { carryOn: 0, step: 1, endTurn: 2 } as const;

/** Gives one of the outcomes. `label` chooses among the entries that share the function. */
export type Translation = (core: Core, label: number) => number;

export const NO_ENTRY = 0;

/** Translated code may name an entry before that has a translation, and after it has lost it. */
const untranslated: Translation = (core) => {
  core.entry = NO_ENTRY;
  return OUTCOME.carryOn;
};

export class Entries {
  readonly translations = [untranslated];
  readonly labels = [0];
  private readonly installed: number[] = [];

  numberOf(operation: Operation, state: number): number {
    const numbers = (operation.entries ??= new Array<number>(2 * FETCHED).fill(NO_ENTRY));
    if (numbers[state] === NO_ENTRY) {
      numbers[state] = this.translations.push(untranslated) - 1;
      this.labels.push(0);
    }
    return numbers[state];
  }

  /** The entry, if it has a translation. */
  find({ entries }: Operation, state: number): number {
    return entries === undefined || this.translations[entries[state]] === untranslated ? NO_ENTRY : entries[state];
  }

  install(operation: Operation, state: number, translation: Translation, label: number): void {
    const entry = this.numberOf(operation, state);
    this.installed.push(entry);
    this.translations[entry] = translation;
    this.labels[entry] = label;
    operation.misses = 0;
  }

  discardAll(): void {
    for (const entry of this.installed.splice(0)) this.translations[entry] = untranslated;
  }
}
