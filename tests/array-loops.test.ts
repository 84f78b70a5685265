// The rewritten code must do what the engine does with the code as written.

import { expect, test } from 'vitest';
import { indexArrays } from '../scripts/array-loops';

test.for([
  'for (const x of [1, 2, 3]) out.push(x);',
  'for (const x of "ab") for (const [k, v] of new Map([[1, 2]])) out.push(x + k + v);',
  'const list = [3]; for (const x of list) if (x) list.push(x - 1); out.push(list);',
  'const set = new Set([3]); for (const x of set) if (x) set.add(x - 1); out.push([...set]);',
  'rows: for (const row of [[1, 0, 2], [3]]) for (const x of row) { if (!x) continue rows; out.push(x); }',
  'const late = []; for (const x of [1, 2]) late.push(() => x); out.push(late.map((f) => f()));',
  'for (const x of [1, 2]) { const x = 5; out.push(x); }',
  'if (out.length) for (const x of [1]) out.push(x); else out.push(0);',
  'let x; for (x of [1, 2]); out.push(x);',
  'const [a, , b, c] = [1, 2, 3]; out.push(a, b, c);',
  'function* all() { for (let n = 0; ; n++) yield n; } const [a, b] = all(); out.push(a, b);',
  'const [a] = (0, [1]), [b, ...c] = "xyz", [d = 4] = []; out.push(a, b, c, d);',
  'const [a] = [1].map((n) => { for (const x of [n]) return x; }); out.push(a);',
])('%s', (body) => {
  const run = (code) => new Function(`const out = []; ${code}\nreturn out;`)();
  expect(run(indexArrays(body))).toEqual(run(body));
});
