import { expect, test } from 'vitest';
import { checked, rendered, rule } from './support';

rule(
  'shared-variable',
  `struct point { int x, y; }; union both { int word; char bytes[4]; };
  int g, table[4], grid[2][2]; struct point origin; const int fixed[2] = {1, 2};
  void set(int &x) { x = 1; } void look(const int &x) {} void borrow(int &x) {}
  void fill(int a[]) {} void sum(const int a[]) {}
  void writes(void) { g = 1; } int reads(void) { return g; }
  void first(void) { table[0] = 1; } void second(void) { table[1] = 1; } void any(int i) { table[i] = 1; }
  void counts(void) { static int n; n++; } void local(void) { int n = 0; n++; }
  void odd(int n); void even(int n) { if (n) odd(n - 1); } void odd(int n) { if (n) even(n - 1); else g++; }
  void lends(void) { borrow(g); } void forks(void) { par { writes(); local(); } }
  {int, int} two(void) { return {1, 2}; }
  void f(int &r, int v[], chanend c) { int i = 0, j = 0, a[4]; struct point p; union both u; $ }`,
  [
    ['a write and a read', 'par { i = 1; j = i; }', 'par { i = g; j = g; }'],
    ['two writes', ['par { i = 1; i = 2; }', 'par { i++; --i; }'], 'par { i = 1; j = 2; }'],
    ['an input changes its target', 'par { c :> i; j = i; }', 'par { c <: i; j = i; }'],
    ['so does a multiple assignment', 'par { {i, j} = two(); g = j; }', 'par { {i, void} = two(); g = j; }'],
    ['constant indices', 'par { a[1] = 1; j = a[2 - 1]; }', 'par { a[0] = 1; j = a[1]; }'],
    ['other indices', ['par { a[1] = 1; a[i] = 2; }', 'par { a[j] = 1; i = a[0]; }'], 'par { g = a[i]; j = a[i]; }'],
    ['an index is read', 'par { a[i] = 1; i = 2; }', 'par { a[i] = 1; j = i; }'],
    ['rows', 'par { grid[0][i] = 1; grid[0][1] = 1; }', 'par { grid[0][i] = 1; grid[1][i] = 1; }'],
    ['members', 'par { p.x = 1; origin = p; }', 'par { p.x = 1; p.y = 2; }'],
    ['unions', 'par { u.word = 1; j = u.bytes[3]; }', 'par { u.bytes[0] = 1; j = u.bytes[3]; }'],
    ['reinterpretation', 'par { (a, char[])[7] = 1; j = a[1]; }', 'par { (a, char[])[8] = 1; j = a[1]; }'],
    ['replicators', 'par (int k = 0; k < 4; k++) a[k / 2] = k;', 'par (int k = 0; k < 4; k++) a[3 - k] = k;'],
    [
      'variables of a replicated thread',
      'par (int k = 0; k < 2; k++) { { static int n; n = k; } }',
      'par (int k = 0; k < 2; k++) { { int n; n = k; } }',
    ],
    ['a reference is a write unless const', 'par { borrow(i); j = i; }', 'par { look(i); look(i); }'],
    [
      'so is an array',
      ['par { fill(a); fill(a); }', 'par { fill(a); sum(a); }'],
      'par { sum(a); sum(a); sum(fixed); }',
    ],
    ['parameters', ['par { r = 1; j = r; }', 'par { v[9] = 1; sum(v); }'], 'par { r = 1; v[0] = 1; v[9] = 2; }'],
    ['local references', 'int &s = a[1]; par { s = 1; j = a[1]; }', 'int &s = a[1]; par { s = 1; j = a[2]; }'],
    ['globals in callees', ['par { writes(); reads(); }', 'par { g = 1; reads(); }'], 'par { reads(); j = reads(); }'],
    [
      'elements in callees',
      ['par { first(); any(1); }', 'par { second(); j = table[1]; }'],
      'par { first(); second(); j = table[2]; }',
    ],
    ['static locals', 'par { counts(); counts(); }', 'par { local(); local(); counts(); }'],
    ['recursion', ['par { even(4); reads(); }', 'par { reads(); odd(3); }'], 'par { even(4); first(); }'],
    ['references in callees', 'par { lends(); reads(); }', 'par { lends(); first(); }'],
    [
      'nested pars',
      ['par { { j = 1; par { i = 1; g = 1; } } r = i; }', 'par { forks(); reads(); }'],
      'par { { par { i = 1; g = 1; } j = i; } r = 1; }',
    ],
    ['pars in sequence', [], 'par { i = 1; j = 2; } par { j = i; g = i; }'],
  ],
);

rule(
  'shared-variable',
  `#include <stdio.h>
  #include <string.h>
  char text[8], other[8]; int main(void) { $ return 0; }`,
  [
    ['the library guards itself', [], 'par { printf("a"); printf("%s", text); puts(text); }'],
    [
      'but not the buffers that it is given',
      'par { memset(text, 0, 8); puts(text); }',
      'par { memcpy(text, other, 8); puts(other); }',
    ],
  ],
);

rule(
  'shared-resource',
  `#include <xs1.h>
  port p = XS1_PORT_1A, q = XS1_PORT_1B, ports[2] = {XS1_PORT_1C, XS1_PORT_1D}; clock k = XS1_CLKBLK_1; timer shared;
  struct bus { port data; port strobe; } bus = {XS1_PORT_4A, XS1_PORT_1E};
  void drive(port p) { p <: 1; } void named(void) { q <: 1; } void talk(chanend c) {} void all(const struct bus &b) {}
  void f(chanend c, chanend d, chanend e[2], int i) { timer t, u; $ }`,
  [
    ['ports', ['par { p <: 1; p :> void; }', 'par { drive(q); named(); }'], 'par { drive(p); named(); }'],
    ['arrays of them', 'par { ports[0] <: 1; ports[i] <: 1; }', 'par (int n = 0; n < 2; n++) drive(ports[n]);'],
    [
      'in structures',
      ['par { all(bus); bus.data <: 1; }', 'par { all(bus); all(bus); }'],
      'par { bus.strobe <: 1; bus.data <: 1; }',
    ],
    [
      'timers',
      ['par { t :> void; t :> void; }', 'par { shared :> void; shared :> void; }'],
      'par { t :> void; u :> void; }',
    ],
    [
      'clocks',
      ['par { start_clock(k); stop_clock(k); }', 'par { start_clock(k); set_port_clock(p, k); }'],
      'par { set_port_clock(p, k); set_port_clock(q, k); }',
    ],
    [
      'channel ends',
      ['par { c <: 1; c :> i; }', 'par { talk(e[0]); talk(e[i]); }'],
      'par { talk(c); talk(d); talk(e[0]); talk(e[1]); }',
    ],
  ],
);

rule(
  'channel-ends',
  `void use(chanend c); void link(chanend a, chanend b); void all(chanend c[]); void other(void);
  void f(int i) { chan c, d, e[3]; $ }`,
  [
    ['three threads', 'par { use(c); use(c); use(c); }', 'par { use(c); link(c, d); use(d); }'],
    ['a thread counts once', [], 'par { { use(c); use(c); } use(c); } par { use(c); use(c); }'],
    [
      'elements',
      'par (int k = 0; k < 3; k++) link(e[k], c);',
      'par (int k = 0; k < 3; k++) link(e[k], e[(k + 1) % 3]);',
    ],
    ['whole arrays', 'par { all(e); use(e[0]); use(e[i]); }', 'par { all(e); use(e[0]); use(e[1]); use(e[2]); }'],
    [
      'inner pars',
      'par { use(c); { other(); par { use(c); use(c); } } }',
      ['par { use(c); { other(); par { use(c); use(d); } } }', 'par { other(); { other(); par { use(c); use(c); } } }'],
    ],
  ],
);

const tiles = `extern tileref tile[2];
  on tile[0]: port near = 0x10200; on tile[1]: port far = 0x10200; port anywhere = 0x10000;
  void drive(port p) { p <: 1; } void named(void) { far <: 1; } void outer(void) { named(); }`;

rule('wrong-tile', `${tiles} int main(void) { $ return 0; }`, [
  ['by name', 'par { on tile[0]: far <: 1; }', 'par { on tile[1]: far <: 1; on tile[0]: near <: 1; }'],
  ['as an argument', 'par { on tile[1]: drive(near); }', 'par { on tile[1]: drive(anywhere); }'],
  ['through calls', 'par { on tile[0]: outer(); }', 'par { on tile[1]: outer(); }'],
  ['what is not placed is on tile 0', 'outer();', 'drive(near);'],
]);

rule('duplicate-resource', '#include <xs1.h>\nextern tileref tile[2]; $', [
  ['ports', 'port a = XS1_PORT_1A; out port b = XS1_PORT_1A;', 'port a = XS1_PORT_1A; port b = XS1_PORT_1B;'],
  [
    'within one variable',
    ['port a[2] = {XS1_PORT_1A, XS1_PORT_1A};', 'struct { port p; int n; port q; } s = {XS1_PORT_1A, 0, XS1_PORT_1A};'],
    'struct { port p; int n; } s = {XS1_PORT_1A, XS1_PORT_1A};',
  ],
  ['clocks', 'clock a = XS1_CLKBLK_1, b = XS1_CLKBLK_1;', 'clock a = XS1_CLKBLK_REF, b = XS1_CLKBLK_REF;'],
  [
    'tiles',
    'on tile[1]: port a = XS1_PORT_1A; on tile[1]: port b = XS1_PORT_1A;',
    'on tile[0]: port a = XS1_PORT_1A; on tile[1]: port b = XS1_PORT_1A;',
  ],
]);

rule(
  'transaction-channel',
  `void use(chanend c); void forks(void) { chan d; par { use(d); use(d); } } void outer(void) { forks(); } void plain(void) {} $`,
  [
    [
      'in a statement',
      'void f(chanend c) { master { c <: 1; outer(); } }',
      'void f(chanend c) { master { c <: 1; plain(); } outer(); }',
    ],
    ['in a function', 'transaction t(chanend c) { c <: 1; outer(); }', 'transaction t(chanend c) { c <: 1; plain(); }'],
  ],
);

test('a clash names the variable, both uses and the calls that lead to them', () => {
  const text = `int total;
void add(void) { total++; }
void indirect(void) { add(); }
int read(void) { return total; }
void f(int &seen) {
  par {
    indirect();
    seen = read();
  }
}`;
  expect(
    rendered(checked(text))
      .split('\n')
      .filter((line) => /^\S/.test(line)),
  ).toEqual([
    "main.xc:7:5: error: 'total' is changed in one thread of this par and read in another [shared-variable]",
    'main.xc:2:18: note: changed here, through indirect -> add',
    'main.xc:4:25: note: read here, through read',
    'main.xc:8:12: note: the other thread makes that call here',
    'main.xc:6:3: note: this par runs both at once',
    "help: keep 'total' in one thread and send its value over a channel",
  ]);
});

test('a use that both threads reach in the same way is shown once', () => {
  const [{ notes }] = checked('int total; void add(void) { total++; } void f(void) { par { add(); add(); } }');
  expect(notes.filter(({ message }) => message === 'changed here, through add')).toHaveLength(1);
});

test('each shared variable is reported', () => {
  const text = 'int a, b, c; void f(void) { a++; b++; c++; } void g(void) { par { f(); { a = b; } } }';
  expect(
    checked(text)
      .map(({ message }) => message.slice(0, 3))
      .sort(),
  ).toEqual(["'a'", "'b'"]);
});

test('a chain of calls may be deeper than the host stack', () => {
  const count = 12_000;
  const chain = Array.from({ length: count }, (_, i) => `void f${i + 1}(){f${i}();}`).join('\n');
  const [{ notes }, ...rest] = checked(`int g; void f0(){g++;}\n${chain}\nvoid top(int &x){par{f${count}(); x=g;}}`);
  expect(notes[0].message).toBe(
    'changed here, through f12000 -> f11999 -> f11998 -> f11997 -> ... -> f3 -> f2 -> f1 -> f0',
  );
  expect(rest).toEqual([]);
});
