// Writes the make rule for `-MD` and its kin.

import type { Preprocessed } from '../preprocess/preprocess';
import { forMake } from './flag-table';
import type { DependencyOptions } from './options';

export type Headers = Preprocessed['headers'];

export function makeRule(target: string, source: string, headers: Headers, options: DependencyOptions): string {
  const paths = headers.filter(({ system }) => options.systemHeaders || !system).map(({ path }) => forMake(path));
  const targets = options.targets.length ? options.targets.join(' ') : forMake(target);
  const phony = options.phonyTargets ? paths.map((path) => `\n${path}:\n`) : [];
  return `${targets}: ${[forMake(source), ...paths].join(' \\\n  ')}\n${phony.join('')}`;
}

/** The files after the colon of a rule that has one plain target. */
export function prerequisitesOf(rule: string): string[] {
  const words =
    rule
      .slice(rule.indexOf(':') + 1)
      .replace(/\\\r?\n/g, ' ')
      .match(/(?:\\ |\S)+/g) ?? [];
  return words.map((word) => word.replace(/\\([ #])/g, '$1').replace(/\$\$/g, '$'));
}
