// Rewrites a bundle so that `for…of` and array patterns index an array rather than iterate over it. Until V8 has
// optimised a function, each step of an iterator is a call and an allocation, and most of a compiler never gets hot
// enough. Anything but an array is still iterated, but its iterator is not closed by an early exit.

import { parse, type ForOfStatement, type VariableDeclarator } from 'acorn';
import { simple } from 'acorn-walk';
import MagicString from 'magic-string';

const HELPERS = `"use strict";
var $isArray = Array.isArray;
function $first(items, count) {
  if ($isArray(items)) return items;
  const first = [];
  for (const item of items) if (first.push(item) >= count) break;
  return first;
}
`;

/** The result is in strict mode, as a bundle of modules is. */
export function indexArrays(source: string): string {
  const text = new MagicString(source);
  const replace = (start: number, end: number, by: string): unknown => text.update(start, end, by);
  let loops = 0;

  // The index is -1 for anything but an array.
  const loop = ({ start, left, right, body, await: awaits }: ForOfStatement): void => {
    if (awaits) return;
    const [items, index, step] = ['$items', '$index', '$step'].map((name) => name + loops);
    loops++;
    replace(start, right.start, `for(let ${items}=(`);
    replace(
      right.end,
      body.start,
      `),${index}=$isArray(${items})?0:(${items}=${items}[Symbol.iterator](),-1),${step};` +
        `${index}<0?!(${step}=${items}.next()).done:${index}<${items}.length;){` +
        `${source.slice(left.start, left.end)}=${index}<0?${step}.value:${items}[${index}++];{`,
    );
    text.appendLeft(body.end, '}}');
  };

  const pattern = ({ id, init }: VariableDeclarator): void => {
    if (id.type !== 'ArrayPattern' || !init || id.elements.some((part) => part && part.type !== 'Identifier')) return;
    const fields = id.elements.flatMap((part, index) => (part ? `${index}:${source.slice(part.start, part.end)}` : []));
    replace(id.start, id.end, `{${fields.join()}}`);
    text.prependRight(init.start, '$first((').appendLeft(init.end, `),${id.elements.length})`);
  };

  simple(parse(source, { ecmaVersion: 'latest' }), { ForOfStatement: loop, VariableDeclarator: pattern });
  return HELPERS + text.toString();
}
