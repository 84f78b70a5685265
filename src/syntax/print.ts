// Prints the syntax tree as JSON, for `--emit=ast`. Items from system headers are left out.

import { locate } from '../source/lines';
import type { Span } from '../source/span';
import type { TranslationUnit } from './ast';

const isSpan = (value: unknown): value is Span => value instanceof Object && 'file' in value && 'start' in value;

function plain(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return value > Number.MAX_SAFE_INTEGER ? String(value) : Number(value);
  if (Array.isArray(value) && !value.length) return undefined;
  if (!isSpan(value)) return value;
  const { path, line, column } = locate(value);
  return `${path}:${line}:${column}`;
}

export function printTree({ items }: TranslationUnit): string {
  const own = items.filter(({ span }) => !span.file.system);
  const json = JSON.stringify({ items: own }, plain, 1);
  return `${json.replace(/[^\0-~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)}\n`;
}
