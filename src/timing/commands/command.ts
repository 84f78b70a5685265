// What a command is. Each family of commands is a table of these, by name.

import type { Place } from '../../source/span';
import { badChoice } from '../messages';
import type { Session } from '../session';

export interface Invocation {
  readonly session: Session;
  /** Absent for a command that was typed. */
  readonly at: Place | undefined;
}

type Lines = readonly string[] | undefined;

export interface Command {
  /** `<required>` and `[optional]` arguments; `...` lets the last repeat. */
  readonly usage: string;
  readonly about: string;
  /** Gives the lines to print. */
  run(invocation: Invocation, ...args: string[]): Lines | Promise<Lines>;
}

export type Commands = Readonly<Record<string, Command>>;

export function arity({ usage }: Command): [least: number, most: number] {
  const count = (opener: string): number => usage.split(opener).length - 1;
  return [count('<'), usage.includes('...') ? Infinity : count('<') + count('[')];
}

export function choice<T extends string>(word: string, ...choices: T[]): T {
  const found = choices.find((one) => one === word.toLowerCase());
  if (!found) throw badChoice(word, choices);
  return found;
}
