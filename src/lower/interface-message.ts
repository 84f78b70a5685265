// A call through an interface is a message in the client's memory: the arguments, then room for the results.
// Structures are held in it by value; an array or reference is its address, and any hidden words.

import { hasHiddenBound, type Method, type Type } from '../sema/types';
import { wordCount } from './scalars';

interface MessageLayout {
  /** The word at which each starts. */
  readonly parameters: readonly number[];
  readonly results: readonly number[];
  readonly argumentWords: number;
  readonly words: number;
}

export const messageWords = (type: Type): number => wordCount(type) + +hasHiddenBound(type);

export function messageLayout({ type }: Method): MessageLayout {
  let words = 0;
  const place = (item: Type): number => (words += messageWords(item)) - messageWords(item);
  const parameters = type.parameters.map(place);
  const argumentWords = words;
  return { parameters, results: type.results.map(place), argumentWords, words };
}

/** A notification's bit: its position among the notifications of its interface. */
export function notificationNumber(end: Type, method: Method): number {
  const methods = end.kind === 'interface' ? (end.definition.methods ?? []) : [];
  return methods.filter(({ notification, index }) => notification && index < method.index).length;
}
