import { rule } from './support';

/** The gap is two bodies, split by `|`, for the two ends of `c`. */
function ends(expected, rows, streaming = '') {
  const program = `#include <stdlib.h>
    int unknown(void); void elsewhere(${streaming} chanend c); void finish(void) { exit(0); }
    void send(${streaming} chanend c, int n) { for (int i = 0; i < n; i++) c <: i; }
    int receive(${streaming} chanend c) { int x; c :> x; return x; }
    $
    void top(int n) { ${streaming} chan c; par { left(c, n); right(c, n); } }`;
  const side = (name, body) => `void ${name}(${streaming} chanend c, int n) { int x = 0; char b; ${body} }`;
  const both = (texts) =>
    [texts].flat().map((text) => side('left', text.split('|')[0]) + side('right', text.split('|')[1]));
  rule(
    expected,
    program,
    rows.map(([name, wrong, right]) => [name, both(wrong), both(right)]),
  );
}

ends('channel-protocol both ends', [
  ['output', ['c <: 1; | c <: 2;', 'send(c, 2); | receive(c); c <: 1;'], 'c <: 1; c :> x; | c :> x; c <: 2;'],
  [
    'input',
    ['c :> x; | x = 1 + receive(c);', 'c <: 1; c :> x; | while (1) c :> x;'],
    'while (1) c <: 1; | while (1) c :> x;',
  ],
  ['in loops of unknown length', 'send(c, n); | while (unknown()) c <: 1;', 'send(c, n); | while (unknown()) c :> x;'],
  ['in cases', 'select { case c :> x: break; } | c :> x;', 'select { case c :> x: break; } | c <: x;'],
  ['masters', 'master { c <: 1; } | master { c :> x; }', 'master { c <: 1; } | slave { c :> x; }'],
  ['slaves', 'slave { c <: 1; } | slave { c :> x; }', 'master { c :> x; } | slave { c <: 1; }'],
  [
    'within a transaction',
    'master { c <: 1; } | slave { c <: 1; }',
    'master { c <: 1; c :> x; } | slave { c :> x; c <: x; }',
  ],
  [
    'after a choice that is known',
    'if (x) c :> x; else c <: 1; | switch (x) { case 0: c <: 1; break; default: c :> x; break; }',
    'if (n) c :> x; else c <: 1; | if (n) c <: 1; else c :> x;',
  ],
  ['a value that is input is not known', [], 'c :> x; if (x) c <: 1; else c :> x; | c <: 1; c :> x;'],
  [
    'nor one that is changed through a pointer',
    [],
    'unsafe { int *unsafe p = &x; *p = 1; } if (x) c :> x; else c <: 1; | c <: 1;',
  ],
  [
    'ends that cannot be followed',
    [],
    ['c <: 1; | elsewhere(c); c <: 2;', 'c <: 1; | __builtin_inct(c); c <: 1;', 'c <: 1; | asm("" :: "r"(c));'],
  ],
]);

ends('channel-protocol sizes', [
  [
    'of values',
    ['c <: 1; | c :> b;', "c <: 1; c <: 'a'; | c :> x; c :> b;", 'send(c, n); | while (n--) c :> b;'],
    'c <: (char) 1; | c :> b;',
  ],
  [
    'of transactions',
    'master { c <: 1; c <: 2; } | slave { c :> x; }',
    'master { c <: 1; } | slave { for (int i = 0; i < 4; i++) c :> b; }',
  ],
]);

ends('channel-protocol a transaction meets a plain', [
  ['input', 'master { c <: 1; } | c :> x;', 'master { c <: 1; } c <: 1; | slave { c :> x; } c :> x;'],
  ['output', 'c <: 1; | slave { c :> x; }', 'c <: 1; | c :> x;'],
]);

ends('channel-protocol never used', [
  [
    'by its thread',
    ['c <: 1; |', '| receive(c);', 'c <: 1; | while (1) x++;', 'send(c, n); |'],
    ['|', 'select { case c :> x: break; default: break; } |'],
  ],
]);

ends('channel-protocol has stopped', [
  [
    'counts',
    ['send(c, 3); | c :> x; c :> x;', 'send(c, 99); | for (int i = 100; i > 0; i -= 1) receive(c);'],
    ['send(c, 3); | int i = 0; do { c :> x; } while (++i < 3);', 'send(c, n); | c :> x;'],
  ],
  ['unless the program ends', [], 'while (1) c <: 1; | c :> x; finish();'],
]);

ends(
  'channel-protocol',
  [
    [
      'a stream is only bytes',
      ['c <: 1; | c <: 2;', 'c :> x; | c :> x;', 'c <: (char) 1; | c :> x;'],
      ['c <: 1; c :> x; | c <: 2; c :> x;', 'c <: 1; | c :> b; c :> b; c :> b; c :> b;'],
    ],
  ],
  'streaming',
);

rule('channel-protocol never used', 'void idle(void) {} void f(void) { chan c; $ }', [
  ['by any thread', ['par { c <: 1; idle(); }', 'c <: 1;'], 'par { c <: 1; { idle(); par { c :> int x; idle(); } } }'],
]);

rule(
  'channel-deadlock',
  `void pass(chanend from, chanend to) { int x; from :> x; to <: x; } void start(chanend from, chanend to) { to <: 1; from :> int x; }
  void node(chanend from, chanend to, int first) { if (first) start(from, to); else pass(from, to); }
  void f(void) { chan a, b, ring[4]; streaming chan s, t; $ }`,
  [
    ['two threads', 'par { pass(a, b); pass(b, a); }', 'par { pass(a, b); start(b, a); }'],
    [
      'a ring',
      'par (int i = 0; i < 4; i++) node(ring[i], ring[(i + 1) % 4], 1);',
      'par (int i = 0; i < 4; i++) node(ring[i], ring[(i + 1) % 4], i == 0);',
    ],
    [
      'streams have buffers',
      'par { { a <: 1; b <: 2; } { b :> int x; a :> int y; } }',
      'par { { s <: 1; t <: 2; } { t :> int x; s :> int y; } }',
    ],
  ],
);
