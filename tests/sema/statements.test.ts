// The rules of the book's A.8 and A.9.1, and of the tools guide's chapters 36 and 40, on statements.

import { describe, expect, test } from 'vitest';
import { analysed, rules } from './support';

const within = (rows) =>
  rules(
    rows.map(([rule, code, body, before = '']) => [
      rule,
      code,
      `struct s { int a; } s; int a[3]; {int, int} two(void); void work(int); void use(chanend); ${before}
       void test(int i, port p, in port n, out port o, in buffered port:8 b, timer t, chanend c, chanend d[2]) { ${body} }`,
    ]),
  );

describe('simple statements and jumps', () => {
  within([
    ['a resource is no statement', 'wrong-type', '«p¦i»;'],
    ['as many targets as results', 'result-count', '{i «¦, void»} = two();'],
    ['several targets need a call', 'result-count', '{i, void} += «1¦two()»;'],
    ['each target is assignable', 'wrong-type', '{i, s«¦.a»} = two();'],
    ['a condition is a number', 'wrong-type', 'if («s¦s.a») {}'],
    ['... in loops too', 'wrong-type', 'do {} while («c¦i»);'],
    ["a for's variable ends with it", 'undeclared-name', 'for (int k = 0; k < 2; k++) «;¦» work(k);'],
    ['continue needs a loop', 'misplaced-jump', '«¦for (;;)» switch (i) { default: continue; }'],
    ['break needs a target', 'misplaced-jump', '«if¦while» (i) break;'],
    ['break stays in its par', 'misplaced-jump', 'for (;;) par { «¦for (;;)» break; }'],
    [
      'continue stays in its par',
      'misplaced-jump',
      'for (;;) par { «switch (i) { default: continue; }¦while (i) continue;» }',
    ],
    ['no return from a par', 'misplaced-jump', '«par¦» { return; }'],
    ['break stays in its transaction', 'misplaced-jump', 'for (;;) master { c <: 1; «¦while (i)» break; }'],
    ['no return from a transaction', 'misplaced-jump', 'slave { c <: 1; «return; }¦} return;»'],
    ['void returns nothing', 'result-count', 'return «1¦work(1)»;'],
    ['no goto', 'not-in-xc', '«goto end; end:¦» return;'],
  ]);
  rules([
    ['as many values as results', 'result-count', '{int, int} f(void) { return {1 «¦, 2»}; }'],
    ['one value may have braces', 'result-count', 'int f(void) { return {1 «, 2¦»}; }'],
    ['a result converts', 'wrong-type', 'int f(int a[]) { return a«¦[0]»; }'],
  ]);
});

describe('switch', () => {
  within([
    ['on an integer', 'wrong-type', 'switch («1.0¦(char)i») { default: break; }'],
    ['cases are constants', 'not-constant', 'switch (i) { case «i¦1 + 1»: break; }'],
    ['cases are distinct once converted', 'duplicate-case', 'switch (i) { case -1: case «0xffffffff¦0xff»: break; }'],
    ['one default', 'duplicate-case', 'switch (i) { default: break; «default¦case 1»: break; }'],
    ['no case in a block', 'not-in-xc', 'switch (i) { case 0: { «case 1:¦» break; } }'],
    ['no ranges', 'not-in-xc', 'switch (i) { case 1 «... 3¦»: break; }'],
  ]);
  const fallsThrough = (body) =>
    analysed(`void exit(int); void g(void); void spin(void); void f(int i) { for (;;) switch (i) { case 0: ${body}
      case 1: g(); } } void spin(void) { while (1) g(); }`).diagnostics.some(
      ({ code }) => code === 'switch-fallthrough',
    );
  test.each([
    'g();',
    'if (i) break;',
    'while (i) {}',
    'for (;;) if (i) break;',
    'switch (i) { case 1: return; }',
    'do { break; } while (1);',
  ])('falls through after %s', (body) => expect(fallsThrough(body)).toBe(true));
  test.each([
    '',
    '{ g(); break; }',
    'continue;',
    'break; g();',
    'if (i) break; else return;',
    'if (1) break;',
    'exit(1);',
    'spin();',
    '__builtin_trap();',
    'while (1) g();',
    'do { return; } while (0);',
    'switch (i) { case 1: return; default: continue; }',
    'g();\n#pragma fallthrough\n',
  ])('does not after %s', (body) => expect(fallsThrough(body)).toBe(false));
});

describe('input and output', () =>
  within([
    ['input needs a resource', 'wrong-type', '«a[0]¦p» :> i;'],
    ['... that is not a clock', 'wrong-type', '«k¦c» <: 1;', 'clock k = CLOCK;'],
    ['no output to a timer', 'invalid-io', '«t¦p» <: 1;'],
    ['no input from an out port', 'port-direction', '«o¦n» :> i;'],
    ['no output to an in port', 'port-direction', '«n¦o» <: i;'],
    ['no input from a void timer', 'port-direction', 'v :> i;', '«void¦» timer v;'],
    ['no output to a void port', 'port-direction', 'v <: i;', '«void¦» port v = A;'],
    ['only a port is timed', 'invalid-io', '«t¦p» @ 1 :> i;'],
    ['... on output too', 'invalid-io', '«c¦p» @ 1 <: i;'],
    ['only a port is timestamped', 'invalid-io', '«c¦p» :> i @ a[0];'],
    ['... on output as well', 'invalid-io', '«c¦p» <: i @ a[0];'],
    ['an output has a time or a timestamp', 'invalid-io', 'p «@ 1¦» <: i @ a[0];'],
    ['a time is a number', 'wrong-type', 'p @ s«¦.a» <: i;'],
    ['a timestamp is a number', 'wrong-type', 'p :> i @ s«¦.a»;'],
    ['a timestamp is assignable', 'not-assignable', 'p <: i @ k;', '«const¦» int k = 0;'],
    ['a channel has no condition', 'invalid-io', '«c¦p» when pinseq(1) :> i;'],
    ['a timer waits for a time', 'invalid-io', 't when «pinseq¦timerafter»(1) :> void;'],
    ['a port waits for its pins', 'invalid-io', 'p when «work¦pinsneq»(1) :> void;'],
    ['the port is not an argument', 'invalid-call', 'p when pinseq(«2, ¦»1) :> void;'],
    ['@ with when needs buffering', 'needs-buffered', '«n¦b» @ 1 when pinseq(1) :> i;'],
    ['pinseq_at is for unbuffered ports', 'invalid-io', '«b¦n» when pinseq_at(1, 2) :> i;'],
    ['a port gives a number', 'invalid-io', '«p¦c» :> s;'],
    ['a timer gives a number', 'invalid-io', '«t¦c» :> struct s;'],
    ['a port takes a number', 'invalid-io', '«p¦c» <: s;'],
    ['a channel takes no array', 'invalid-io', 'c <: a«¦[0]»;'],
    ['a channel takes no resource', 'invalid-io', 'c <: k;', 'struct { «timer¦int» t; } k;'],
    ['a channel input has a size', 'invalid-io', 'c :> «void¦int»; c :> int _; c :> int _;'],
    ['a destination is assignable', 'not-assignable', 'c :> «k¦const int k»;', 'const int k = 0;'],
    ['a destination is no typedef', 'invalid-specifier', 'c :> «typedef¦» int k;'],
    ['a destination defines no type', 'invalid-declaration', 'c :> struct «{ int a; }¦s» k;'],
    [
      "an input's variable ends with it",
      'undeclared-name',
      '«c :> int k;¦select { case c :> int k:» work(k); «¦break; }»',
    ],
    ['only a port shifts in', 'invalid-io', '«c¦p» :> >> i;'],
    ['... into a variable', 'invalid-io', 'p :> >> «void¦i»;'],
    ['only a port shifts out', 'invalid-io', '«c¦p» <: >> i;'],
    ['... of a variable', 'not-assignable', 'p <: «>>¦» 1;'],
  ]));

describe('select', () => {
  within([
    ['a case ends in a jump', 'fall-through', 'select { case c :> i: «¦break;» case t :> i: return; }'],
    ['... the last one too', 'fall-through', 'select { case c :> i: «if (i)¦» break; }'],
    ['one default', 'duplicate-case', 'select { default: break; «default¦case c :> i»: break; }'],
    ['a guard is a number', 'wrong-type', 'select { case s«¦.a» => c :> i: break; i => default: break; }'],
    [
      'a call is to a handler',
      'invalid-case',
      'select { case h(c): break; }',
      '«¦\n#pragma select handler\n» void h(chanend c);',
    ],
    ['... or a transaction', 'invalid-case', 'select { case h(c): break; }', '«void¦transaction» h(chanend c);'],
    ['a select function ends in ;', 'invalid-case', 'select { case h(c) «: break¦»; }', 'select h(chanend c);'],
    ['... and only that does', 'invalid-case', 'select { case h(c); }', '«void¦select» h(chanend c);'],
    [
      'a step is a constant',
      'invalid-replicator',
      'select { case (int k = 0; k < i; k += «i¦1») d[k] :> a[0]: break; }',
    ],
    ['a step adds', 'invalid-replicator', 'select { case (int k = 1; k != i; k = k «*¦-» 2) d[k] :> a[0]: break; }'],
    ['an index is not changed', 'not-assignable', 'select { case (int k = 0; k < 2; k++) d[k] :> i: «k¦i»++; break; }'],
    [
      '... through a reference',
      'not-assignable',
      'select { case d[int k] :> i: f(k); break; }',
      'void f(«¦const» int &k);',
    ],
    [
      'constant bounds make it a constant',
      'not-constant',
      'select { case (int k = 0; k < «i¦2»; k++) d[k] :> i: int v[k + 1]; break; }',
    ],
    [
      'no replicator in a select function',
      'invalid-case',
      '',
      'select h(chanend c[2]) { case «(int k = 0; k < 2; k++) c[k]¦c[0]» :> int _: break; }',
    ],
    [
      'no transaction in one',
      'invalid-case',
      '',
      'select h(chanend c) { case «slave { c :> int _; }¦c :> int _»: break; }',
    ],
  ]);
  test('XS1-G selects only on whole streamed words', () => {
    const codes = (type, wordSelectOnly) =>
      analysed(`void f(streaming chanend c) { select { case c :> ${type} _: break; } }`, { wordSelectOnly }).errors.map(
        ({ code }) => code,
      );
    expect([codes('short', true), codes('int', true), codes('short', false)]).toEqual([['subword-select'], [], []]);
  });
});

describe('par', () => {
  within([
    ['the start is constant', 'not-constant', 'par (int k = «i¦0»; k < 2; k++) work(k);'],
    ['the limit is constant', 'not-constant', 'par (int k = 0; «i¦2» > k; k++) work(k);'],
    ['the test is an order', 'invalid-replicator', 'par (int k = 0; k «!=¦<» 2; k++) work(k);'],
    ['the test can hold', 'invalid-replicator', 'par (int k = 0; k > «0x7fffffff¦5»; k--) work(k);'],
    ['the replicator ends', 'invalid-replicator', 'par («unsigned¦int» k = 2; k >= 0; k--) work(k);'],
    ['the count has a limit', 'limit', 'par (int k = 0; k < «1000000000¦8»; k++) work(k);'],
    [
      '... when nested too',
      'limit',
      'par (int k = 0; k < «4000¦2»; k++) { par (int l = 0; l < 4000 / «1¦1000»; l++) work(k); }',
    ],
    ['the index is a constant', 'not-assignable', 'par (int k = 0; k < 2; k++) {{ int v[k + 1]; «k¦v[k]» = 1; }}'],
    ['each copy stays in bounds', 'index-out-of-bounds', 'par (int k = 0; k < 4; k++) «¦if (k < 2)» use(d[k]);'],
    ['a thread is no declaration', 'invalid-declaration', 'par { «¦{» int k = 1; work(k); «¦}» }'],
  ]);
  rules([
    ['on is for a par', 'invalid-placement', 'void f(void); int main(void) { «¦par» { on tile[0]: f(); } }'],
    [
      '... of main',
      'invalid-placement',
      'void f(void); int «g¦main»(void) { par { on tile[0]: f(); on tile[1]: f(); } }',
    ],
    [
      '... that is all it does',
      'invalid-placement',
      'void f(void); int main(void) { chan c; «f();¦» par { on tile[0]: f(); } return 0; }',
    ],
    [
      '... with no effects before it',
      'invalid-placement',
      'int f(int); int main(void) { int n = «f¦»(1); par { on tile[0]: f(n); } }',
    ],
    [
      '... and it returns 0',
      'invalid-placement',
      'void f(void); int main(void) { par { on tile[0]: f(); } return 1 «¦- 1»; }',
    ],
    [
      'a tile is a constant',
      'not-constant',
      '«¦const» int n = 1; void f(void); int main(void) { par { on tile[n]: f(); } }',
    ],
    [
      'a thread has one tile',
      'invalid-placement',
      'void f(void); int main(void) { par { on tile[0]: par { on tile[«1¦0»]: f(); } } }',
    ],
  ]);
});

describe('transactions', () =>
  within([
    ['a transaction function is called in one', 'invalid-transaction', '«¦master» h(c);', 'transaction h(chanend c);'],
    ['it has one channel end', 'invalid-transaction', '', 'transaction h(chanend c, «chanend¦int» d);'],
    ['... and not none', 'invalid-transaction', '', 'transaction h(«int¦chanend» c);'],
    ['... nor an array', 'invalid-transaction', '', 'transaction h(chanend c«[]¦»);'],
    ['a transaction uses a channel', 'invalid-transaction', 'master { p <: 1; «¦c <: 1;» }'],
    ['... and only one', 'invalid-transaction', 'master { d[0] <: 1; d[«1¦0»] :> i; }'],
    ['... as an argument too', 'invalid-transaction', 'master { c <: 1; h(«d[0]¦c»); }', 'transaction h(chanend c);'],
    ['its index does not change', 'invalid-transaction', 'slave { d[i] :> «i¦a[0]»; d[i] <: 1; }'],
    ['... and is one expression', 'invalid-transaction', 'slave { d[i + 1] <: 1; d[i «-¦+» 1] <: 1; }'],
    ['it does not stream', 'invalid-transaction', '«streaming¦» chan e; master { e <: 1; }'],
    ['it goes only to transaction functions', 'invalid-transaction', 'master { c <: 1; «use(c)¦work(1)»; }'],
    ['... in their bodies too', 'invalid-transaction', '', 'transaction h(chanend c) { «use¦h»(c); }'],
    ['transactions do not nest', 'invalid-transaction', 'master { c <: 1; «slave¦» { c :> i; } }'],
  ]));

describe('asm', () =>
  within([
    ['an output has =', 'invalid-asm', 'asm("" : "«¦=&»r"(i));'],
    ['an output is assignable', 'not-assignable', 'asm("" : "=r"(«1¦a[1]») : "r"(a), "r"(p), "0"(i));'],
    ['constraints are known', 'invalid-asm', 'asm("" :: "«m¦r»"(i));'],
    ['n is a constant', 'not-constant', 'asm("" :: "n"(«i¦4»));'],
    ['operands fit a register', 'invalid-asm', 'asm("" :: "r"(1«LL¦L»));'],
    ['operands exist', 'invalid-asm', 'asm("%«1¦0» %% %= %[v]" :: [v] "r"(i));'],
    ['clobbers are registers', 'invalid-asm', 'asm("" ::: "r«12¦11»", "memory");'],
  ]));
