import { expect, test } from 'vitest';
import { checked, rule } from './support';

// Without xs1.h, which takes longer to read than these programs do to check.
const declarations = `void pinseq(unsigned), pinsneq(unsigned), timerafter(unsigned);
  struct queue { int items[4]; int count; }; union both { int word; short halves[2]; };
  int g, h, table[4], grid[2][4]; struct queue queues[2]; port p = 0x80000, q = 0x80100;
  int next(void) { return ++g; } int outer(void) { return next(); } int reads(void) { return g; } int other(void) { return ++h; }
  int bump(int &x) { return ++x; } int forward(int &x) { return bump(x); } int borrow(int &x) { return x; }
  int pop(struct queue &q) { return q.count--; } int add(int a, int b) { return a + b; }
  int receive(chanend c) { int x; c :> x; return x; }
  {int, int} two(int a) { return {a, a}; } {int, int} twoOf(int &a) { a++; return {1, 2}; }
  void swap(int &a, int &b) {} void compare(const int &a, const int &b) {} void assign(int &a, const int &b) {}
  void copy(int to[], const int from[]) {} void find(int all[], int &one) {} void within(struct queue &q, int &n) {}
  void mixed(short &a, int &b) {} void halves(short &a, short &b) {} void ports(port a, port b) {} void ends(chanend a, chanend b) {}
  void setsG(const int &x) { g = 1; } void readsG(int &x) { x = reads(); } void onlyReads(const int &x) { h = g; }
  void setsFirst(int &x) { table[0] = 1; } void drivesP(port a) { p <: 1; }`;
const program = `${declarations}
  {int, int} f(chanend c, chanend d, int i, int j) { int x = 0, a[4]; struct queue s; union both u; timer t; $ return {0, 0}; }`;

rule('unordered-effects', program, [
  ['operands', ['x = i++ + i;', 'x = i < --i;', 'x = j + (i = 1) * 2 + j + i;'], 'x = i++ + j++;'],
  [
    'callees',
    ['x = outer() + g;', 'x = next() - next();', 'x = reads() + g++;'],
    'x = reads() + reads() + g + other();',
  ],
  ['references that are changed', ['x = bump(i) + i;', 'x = i * forward(i);'], 'x = borrow(i) + borrow(i) + i;'],
  ['elements', ['x = a[0]++ + a[0];', 'x = a[i]++ + a[j];'], 'x = a[0]++ + a[1];'],
  [
    'members of elements',
    'x = queues[i].count++ + queues[j].count;',
    'queues[i].items[queues[i].count++] = queues[j].items[0];',
  ],
  [
    'logical and conditional operators are in order',
    'x = (i++ && j) + i;',
    ['x = i++ && i || i--;', 'x = next() ? g : next();'],
  ],
  [
    'arguments',
    ['add(i++, i);', 'add(g, outer());', 'assign(i, i++);'],
    ['add(i++, j);', 'add(bump(i), j);', 'x = reads() + add(g, g);'],
  ],
  ['a callee runs after its arguments', [], 'setsG(g + 1);'],
  ['subscripts', 'x = grid[i++][i];', 'x = grid[i++][j];'],
  [
    'a target may be read but not changed',
    ['i = i++;', 'g = next();', 'i += bump(i);'],
    ['i = i + 1;', 'g += reads();', 'x = i = x + 1;', 's.items[0] = pop(s);'],
  ],
  [
    'the index of a target',
    ['a[i] = i++;', 'a[i++] = i;', 'table[g] = next();'],
    ['a[i++] = j++;', 'a[a[0]] = a[1];', 'a[i] = a[j] = 0;'],
  ],
  ['channels are not variables', [], 'x = receive(c) << 8 | receive(c);'],
  ['returned lists', 'return {i++, i};', 'return {i++, j};'],
  [
    'a multiple assignment and its call',
    ['{i, j} = twoOf(i);', '{a[i], j} = two(i++);', '{g, j} = two(next());'],
    '{i, j} = two(i + j);',
  ],
  [
    'its subscripts',
    ['{a[i++], x} = two(i);', '{i, a[i]} = two(1);', '{g, a[reads()]} = two(1);'],
    '{a[i++], x} = two(j);',
  ],
  [
    'inputs',
    ['p @ i++ :> i;', 'p when pinseq(i++) :> a[i];', 't when timerafter(next()) :> g;'],
    ['t when timerafter(i) :> i;', 'p @ i :> a[i];', 'c :> a[i++];'],
  ],
  ['timestamps', ['p :> a[i] @ i;', 'p :> i @ a[i];'], 'p when pinsneq(i) :> i @ j;'],
  [
    'outputs',
    ['p @ i++ <: i;', 'p <: i++ @ i;', 'p @ i <: >> i;', 'p <: >> i @ i;'],
    ['p <: i @ i;', 'p @ j <: >> i;', 'c <: i++;'],
  ],
]);

rule('overlapping-targets', program, [
  ['one variable', ['{i, i} = two(1);', '{u.word, u.halves[1]} = two(1);'], '{i, j} = two(1);'],
  [
    'elements',
    ['{a[1], a[1]} = two(1);', '{a[i], a[i]} = two(1);'],
    ['{a[0], a[1]} = two(1);', '{a[i], a[j]} = two(1);'],
  ],
  ['a value and its timestamp', 'p :> i @ i;', 'p :> a[0] @ a[1];'],
]);

rule('aliased-arguments', program, [
  [
    'one object',
    ['swap(i, i);', 'assign(i, i);', 'copy(a, a);'],
    ['swap(i, j);', 'compare(i, i);', 'assign(i, i + 0);', 'copy(a, table);'],
  ],
  [
    'a whole and a part',
    ['find(a, a[2]);', 'find(a, a[i]);', 'within(s, s.count);', 'within(queues[i], queues[i].items[j]);'],
    ['find(s.items, s.count);', 'find(grid[0], grid[1][i]);'],
  ],
  [
    'elements',
    ['swap(a[1], a[1]);', 'swap(a[i + 1], a[i + 1]);'],
    ['swap(a[0], a[1]);', 'swap(a[i], a[j]);', 'swap(a[0], a[i]);', 'copy(grid[i], grid[j]);'],
  ],
  ['members of a union', 'mixed(u.halves[i], u.word);', 'halves(u.halves[0], u.halves[1]);'],
  ['reinterpretation', 'mixed((i, short), i);', 'mixed((a, short[])[2], a[0]);'],
  ['local references', 'int &r = i; swap(r, i);', 'int &r = i; swap(r, j);'],
  ['resources', ['ports(p, p);', 'ends(c, c);'], ['ports(p, q);', 'ends(c, d);']],
]);

rule('aliased-global', program, [
  ['the callee reads it', 'readsG(g);', ['readsG(h);', 'onlyReads(g);']],
  ['the callee changes it', 'setsG(g);', 'setsG(h);'],
  ['elements', ['setsFirst(table[0]);', 'setsFirst(table[i]);'], 'setsFirst(table[1]);'],
  ['ports', 'drivesP(p);', 'drivesP(q);'],
]);

rule(
  'guard-effect',
  `#include <xs1.h>
  ${declarations}
  int scratch(void) { int n = 0; bump(n); return n; } int now(void) { timer t; int n; t :> n; return n; }
  select take(chanend c, int n) { case c :> int x: break; }
  void f(chanend c, chanend d, chanend e[2], int i) { int x, a[4]; timer t; select { $ } }`,
  [
    ['a change', ['case i++ => c :> x: break;', 'case (g = 1) => c :> x: break;'], 'case i + g => c :> x: i++; break;'],
    [
      'in a callee',
      ['case outer() => c :> x: break;', 'case forward(i) => c :> x: break;'],
      'case reads() + borrow(i) + scratch() => c :> x: break;',
    ],
    [
      'input or output',
      ['case receive(d) => c :> x: break;', 'case now() => c :> x: break;', 'case inuint(d) => c :> x: break;'],
      'case peek(p) => c :> x: break;',
    ],
    [
      'in the input',
      ['case e[i++] :> x: break;', 'case t when timerafter(next()) :> x: break;', 'case c :> a[i++]: break;'],
      'case t when timerafter(reads()) :> a[i]: break;',
    ],
    ['arguments of a select function', 'case take(c, i++);', 'case take(c, i + 1);'],
  ],
);

rule(
  'repeated-case',
  `#include <xs1.h>
  port p = XS1_PORT_1A, led = XS1_PORT_1B;
  select take(chanend c, port shown) { case c :> int x: shown <: x; break; } select pressed(void) { case p :> void: break; }
  select elsewhere(chanend c);
  void f(chanend c, chanend d, chanend e[2], int i, int j) { unsigned x; timer t, u; select { $ } }`,
  [
    ['channel ends', 'case c :> x: break; case i => c :> j: break;', 'case c :> x: c :> j; break; case d :> x: break;'],
    [
      'timers',
      'case t when timerafter(i) :> x: break; case t when timerafter(j) :> x: break;',
      'case t when timerafter(i) :> x: break; case u when timerafter(j) :> x: break;',
    ],
    [
      'elements',
      ['case e[0] :> x: break; case e[0] :> j: break;', 'case e[i] :> x: break; case e[i] :> j: break;'],
      'case e[i] :> x: break; case e[j] :> x: break;',
    ],
    [
      'transactions and handlers',
      ['case slave { c :> x; }: break; case c :> x: break;', 'case inuint_byref(c, x): break; case c :> x: break;'],
      'case slave { c :> x; }: break; case inuint_byref(d, x): break;',
    ],
    [
      'select functions',
      [
        'case take(c, led); case c :> x: break;',
        'case pressed(); case p :> x: break;',
        'case elsewhere(c); case elsewhere(c);',
      ],
      'case take(c, led); case take(d, led); case pressed();',
    ],
    ['replicators', 'case (int k = 0; k < 2; k++) c :> x: break;', 'case (int k = 0; k < 2; k++) e[k] :> x: break;'],
  ],
);

test.each(['+', '=='])('an expression may have 10,000 terms joined by %s', (operator) => {
  const chain = Array(10_000).fill('i').join(operator);
  const codes = checked(`int f(int i, int *p) { return *(p ${'+i'.repeat(10_000)}) + (${chain} + i++); }`).map(
    ({ code }) => code,
  );
  expect(codes).toEqual(['unordered-effects']);
});
