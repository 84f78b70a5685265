// Reads a value change dump: which signals it has, and when each takes which value.

import type { Time } from '../../machine/time';
import { Refusal } from '../../source/diagnostic';
import type { SourceFile, Span } from '../../source/span';
import * as messages from '../messages';

export interface Variable {
  readonly scope: readonly string[];
  /** With its bit, if it has one: `data[2]`. */
  readonly name: string;
  readonly width: number;
  readonly code: string;
  readonly at: Span;
}

interface Change {
  readonly time: Time;
  readonly code: string;
  /** Of 0, 1, x and z; perhaps fewer than the signal's width. */
  readonly digits: string;
}

interface Dump {
  readonly variables: Variable[];
  readonly changes: Change[];
}

const femtoseconds = new Map(['fs', 'ps', 'ns', 'us', 'ms', 's'].map((unit, index) => [unit, 1000 ** index]));
const wrappers = ['$dumpvars', '$dumpall', '$dumpon', '$dumpoff', '$end'];

export function readVcd(file: SourceFile): Dump {
  const words = file.text.matchAll(/\S+/g);
  const dump: Dump = { variables: [], changes: [] };
  const codes = new Set<string>();
  const scope: string[] = [];
  let [unit, time] = [1e6, 0];

  for (let word = words.next(); !word.done; word = words.next()) {
    const { 0: text, index: start } = word.value;
    const at = { file, start, end: start + text.length };
    const refuse = (expected: string): Refusal => new Refusal(messages.badVcd(at, expected));
    const next = (expected: string): string => {
      const { done, value } = words.next();
      if (done) throw refuse(`${expected} after this`);
      return value[0];
    };
    const section = (): string[] => {
      const parts: string[] = [];
      for (let part = next('$end'); part !== '$end'; part = next('$end')) parts.push(part);
      return parts;
    };
    const change = (digits: string, code: string): void => {
      if (!codes.has(code)) throw refuse('the code of a signal that a $var has declared');
      dump.changes.push({ time, code, digits: digits.toLowerCase() });
    };

    if (text === '$timescale') {
      const [, count, name] = /^(\d+)([a-z]+)$/.exec(section().join('')) ?? [];
      unit = Number(count) * (femtoseconds.get(name) ?? NaN);
      if (!(unit > 0)) throw refuse('a time such as 1 ns');
    } else if (text === '$scope') {
      scope.push(section().at(-1) ?? '');
    } else if (text === '$upscope') {
      scope.pop();
    } else if (text === '$var') {
      const [, width, code, ...name] = section();
      if (!name.length || !/^[1-9]\d*$/.test(width)) throw refuse('a type, a width, a code and a name');
      codes.add(code);
      dump.variables.push({
        scope: [...scope],
        name: name.join('').replace(/\[\d+:\d+\]$/, ''),
        width: +width,
        code,
        at,
      });
    } else if (text.startsWith('$')) {
      if (!wrappers.includes(text)) section();
    } else if (/^#\d+$/.test(text)) {
      const later = (Number(text.slice(1)) * unit) / 1e6;
      if (later < time) throw refuse('times that never decrease');
      time = later;
    } else if (/^[01xz]./i.test(text)) {
      change(text[0], text.slice(1));
    } else if (/^b[01xz]+$/i.test(text)) {
      change(text.slice(1), next("a signal's code"));
    } else if (/^[rs]/i.test(text) && codes.size) {
      next("a signal's code");
    } else {
      throw refuse('a $keyword, a #time or a value');
    }
  }
  return dump;
}
