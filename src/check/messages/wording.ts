// Phrases that the checkers' messages share.

import type { Location, Note } from '../../source/diagnostic';
import type { CallGraph, Witness } from '../graph/call-graph';
import type { Access, Mode, Part } from '../summary';

const longestChain = 8;

/** Such as `, through outer -> inner`. */
export function through(names: readonly string[]): string {
  const half = longestChain / 2;
  const shown = names.length > longestChain ? [...names.slice(0, half), '...', ...names.slice(-half)] : names;
  return names.length ? `, through ${shown.join(' -> ')}` : '';
}

export const viaCalls = ({ chain }: Witness): string => through(chain.map(({ routine }) => routine.name));

/** Where a witness stands in the function that is being checked. */
export const startOf = ({ chain, effect }: Witness): Location => (chain.at(0) ?? effect).at;

export const copyOf = ({ label }: Pick<Part, 'label'>): string => (label ? ` (${label})` : '');

export const resourceNouns: Readonly<Partial<Record<Mode, string>>> = {
  port: 'port',
  timer: 'timer',
  clock: 'clock',
  chanend: 'channel end',
  interface: 'interface end',
  chan: 'channel',
  client: 'interface',
  server: 'interface',
};

export function verbOf(access: Access, graph: CallGraph): string {
  if (access.mode === 'store') return 'assigned';
  if (graph.changes(access)) return 'changed';
  return access.mode === 'lend' ? 'passed by reference' : access.mode === 'read' ? 'read' : 'used';
}

export function accessNote(witness: Witness<Access>, graph: CallGraph, suffix = ''): Note {
  const { effect } = witness;
  const callee = effect.lentTo && graph.changes(effect) ? ` by '${effect.lentTo.routine.name}'` : '';
  const how = effect.vague ? ' through a pointer' : '';
  return { at: effect.at, message: `${verbOf(effect, graph)} here${how}${callee}${viaCalls(witness)}${suffix}` };
}

export function wholeArrayNote(accesses: readonly Access[]): Note[] {
  const indexed = accesses.find(({ lane }) => lane);
  return indexed
    ? [{ message: `an index that is not constant counts as a use of every element of '${indexed.datum.name}'` }]
    : [];
}
