// The static rules of modern XC: array bounds, references, pointers, interfaces and tasks.

import { describe } from 'vitest';
import { rules } from './support';

describe('array parameters and references', () =>
  rules([
    ['a length parameter is an integer', 'invalid-declaration', 'void f(int a[n], «port¦unsigned» n);'],
    ['the array is that long', 'argument-mismatch', 'void f(int a[n], int n); void g(void) { int a[2]; f(a, «3¦2»); }'],
    ['only of an array of data', 'unsupported', 'void f(int n, «chanend¦int» a[2][n], int b[n + 1]);'],
    ['its size is known', 'incomplete-type', 'int f(int a[«¦n»], int n) { return sizeof a; }'],
    ['a static parameter is const', 'invalid-declaration', 'void f(static «¦const» int n);'],
    [
      'its argument is constant',
      'not-constant',
      'void f(static const int n); void g(«¦static const» int n) { f(n + 1); }',
    ],
    ['only it sizes an array', 'not-constant', 'void f(«¦static» const int n) { int a[n * 2] = {0}; }'],
    ['... that is not static', 'unsupported', 'static void f(static const int n) { «static¦» int a[n]; }'],
    ['declarations agree on it', 'redeclared', 'void f(«¦static» const int n); void f(static const int n) {}'],
    [
      'a par bounded by one is called here',
      'unsupported',
      'void f(static const int n) { par (int i = 0; i < n; i++) {} } «¦void g(void) { f(2); }»',
    ],
    [
      'copies have a limit',
      'limit',
      'void f(static const int n) { par (int i = n; i < n; i++) {} if (n < «999¦9») f(n + 1); } void g(void) { f(0); }',
    ],
    ['a local reference is bound', 'invalid-initialiser', 'void f(int a) { int &r «¦= a»; }'],
    ['... to a variable', 'argument-mismatch', 'void f(int a) { const int &r = a «+ 1¦»; }'],
    [
      '... of its type',
      'argument-mismatch',
      'void f(int *p, int a[3]) { int (&r)[«4¦3»] = a; int (& restrict s)[9] = p; }',
    ],
  ]));

describe('pointers', () =>
  rules([
    ['targets agree', 'wrong-type', 'void f(int *p) { «char¦void» *q = p; }'],
    ['const is kept', 'wrong-type', 'void f(const int *p) { «¦const» int *q = p; }'],
    ['a number is no pointer', 'wrong-type', 'void f(void) { int *q = «1¦0»; }'],
    ['& needs a variable', 'wrong-type', 'void f(int a) { int *q = &«1¦a»; }'],
    ['-> needs a pointer', 'wrong-type', 'struct s { int a; }; int f(struct s «&¦*»p) { return p->a; }'],
    ['void has no size', 'incomplete-type', 'void f(«void¦char» *p) { p++; }'],
    ['a result states its kind', 'pointer-kind', 'int * «¦alias» f(int * alias p);'],
    ['a restricted pointer keeps its object', 'pointer-kind', 'void f(int *p, int *q) { p = «q¦p» + 1; p++; }'],
    ['a global is restricted', 'pointer-kind', 'int a; int * «¦unsafe» p; void f(void) { p = &a; }'],
    ['it is not copied', 'pointer-kind', 'void f(int *p) { int * «restrict¦» q = p + 1; }'],
    ['... within a structure', 'pointer-kind', 'struct s { int * «¦unsafe» p; } a, b; void f(void) { a = b; }'],
    ['no global alias', 'pointer-kind', 'int * «alias¦movable» p;'],
    ['no alias member', 'pointer-kind', 'struct s { int * «alias¦movable» p; };'],
    ['no pointer to an alias', 'pointer-kind', 'void f(int * «alias¦movable» * p);'],
    ['a movable is moved', 'pointer-kind', 'void f(int * movable p) { int *r = p; int * movable q = «p¦move(p)»; }'],
    ['... to a parameter', 'pointer-kind', 'void f(int * movable p) { f(«p¦null»); }'],
    ['... and as a result', 'pointer-kind', 'int * movable f(int * movable p) { return «p¦move(p)»; }'],
    [
      '... and in a structure',
      'pointer-kind',
      'struct s { int * movable p; } a, b; void f(void) { «a = b¦a.p = move(b.p)»; }',
    ],
    ['it gets its object when declared', 'pointer-kind', 'void f(void) { int a; int * movable p «; p¦» = &a; }'],
    ['only a movable is moved', 'wrong-type', 'void f(int * «¦movable» p) { move(p); }'],
    ['move may be a name', 'invalid-call', '«¦void move(int, int);» void f(void) { move(1, 2); }'],
    [
      'an unsafe pointer is followed in an unsafe block',
      'unsafe-operation',
      'void f(int * unsafe p) { p++; «¦unsafe» { p[1] = 1; } }',
    ],
    ['... or function', 'unsafe-operation', '«¦unsafe» int f(int * unsafe p) { return *p; }'],
    [
      'an unsafe function is called from one',
      'unsafe-operation',
      'unsafe void g(void); «¦unsafe» void f(void) { g(); }',
    ],
    ['an unsafe pointer is not safe', 'pointer-kind', 'unsafe void f(int * unsafe p) { int *q = «¦(int *)» p; }'],
    ['... without an unsafe cast', 'unsafe-operation', '«¦unsafe» void f(int * unsafe p) { int *q = (int *) p; }'],
    [
      'an unsafe resource is used in a region',
      'unsafe-operation',
      'unsafe chanend u; «¦unsafe» void f(chanend c) { u = (unsafe chanend) c; u <: 1; }',
    ],
    [
      'C takes arrays, strings, addresses and null',
      'wrong-type',
      'extern "C" void g(const void *p); void f(int a[], int b) { g(a); g("s"); g(«¦&»b); g(null); }',
    ],
    ['no safe pointer over a channel', 'invalid-io', 'void f(chanend c, int * «¦unsafe» p) { c <: p; }'],
  ]));

const store = `interface store { void put(int a[n], unsigned n); int get(void); [[guarded]] void stop(void);
  [[notification]] slave void ready(void); };`;
const withStore = (rows) => rules(rows.map(([rule, code, text]) => [rule, code, store + text]));
const serve = (text) =>
  `void f(server interface store s, server interface store ?t, int x) { select { case ${text}: break; } }`;

describe('interfaces', () =>
  withStore([
    ['members are functions', 'invalid-interface', 'interface i { int a«¦(void)»; };'],
    ['... with distinct names', 'redeclared', 'interface i { void a(void); void «a¦b»(int x); };'],
    ['a notification is a slave', 'invalid-interface', 'interface i { [[notification]] «¦slave» void a(void); };'],
    ['... and carries nothing', 'invalid-interface', 'interface i { [[notification]] slave void a(«int x¦void»); };'],
    ['no resource passes', 'invalid-interface', 'interface i { void a(port «¦* movable» p); };'],
    ['no alias passes', 'invalid-interface', 'interface i { void a(int * «alias¦movable» p); };'],
    ['a connection is local', 'resource-declaration', '«interface store s;¦void f(void) { interface store s[2]; }»'],
    ['a parameter is an end', 'resource-declaration', 'void f(interface store «¦client» s);'],
    ['an end is a parameter', 'resource-declaration', 'void f(void) { «client¦» interface store s; }'],
    [
      'ends are not swapped',
      'argument-mismatch',
      'void g(client interface store s); void f(«server¦client» interface store s) { g(s); }',
    ],
    ['the client calls', 'invalid-interface', 'void f(«server¦client» interface store s) { s.get(); }'],
    ['the server notifies', 'invalid-interface', 'void f(«client¦server» interface store s) { s.ready(); }'],
    ['a function exists', 'undeclared-name', 'void f(client interface store s) { s.«got¦get»(); }'],
    ['the server waits for calls', 'invalid-interface', serve('s.«ready¦stop»()')],
    ['a case has the same parameters', 'invalid-interface', serve('s.put(int v[«¦m»], unsigned m)')],
    ['... and names the result', 'invalid-interface', serve('s.get() «¦-> int r»')],
    ['a guard is a number', 'wrong-type', serve('«t¦x && !isnull(t)» => t.get() -> int r')],
    [
      'an extension is of the client',
      'invalid-interface',
      'extends «server¦client» interface store : { void g(client interface store s); }',
    ],
    [
      '... and takes it first',
      'invalid-interface',
      'extends client interface store : { void g(«¦client interface store s,» int x); }',
    ],
    [
      'it is called as a member',
      'undeclared-name',
      'extends client interface store : { void g(client interface store s); } void f(client interface store s) { «g(s)¦s.g()»; }',
    ],
  ]));

const loop = 'while (1) select { case t :> void: return; }';

describe('tasks', () =>
  withStore([
    ['a combinable task ends in its loop', 'invalid-task', `[[combinable]] void f(timer t) { ${loop} «t :> void;¦» }`],
    [
      '... which holds only the select',
      'invalid-task',
      '[[combinable]] void f(timer t) { for (;;) { «t :> void;¦» select { case t :> void: break; } } }',
    ],
    [
      '... or in a combined par',
      'invalid-task',
      '[[combinable]] void g(void); [[combinable]] void f(void) { «¦[[combine]]» par { g(); g(); } }',
    ],
    ['it returns void', 'invalid-task', '[[combinable]] «int¦void» f(void);'],
    [
      'a distributable task serves only interfaces',
      'invalid-task',
      `[[«distributable¦combinable»]] void f(timer t) { ${loop} }`,
    ],
    [
      'only combinable tasks combine',
      'invalid-task',
      '«¦[[combinable]]» void g(void); void f(void) { [[combine]] par (int i = 0; i < 2; i++) g(); }',
    ],
    [
      'only distributable tasks distribute',
      'invalid-task',
      '[[«combinable¦distributable»]] void g(void); void f(void) { par { [[distribute]] g(); } }',
    ],
    [
      '[[combine]] marks a par',
      'invalid-task',
      '[[combinable]] void g(void); void f(void) { [[combine]] «¦par» { g(); } }',
    ],
    [
      'tasks that share a core combine',
      'invalid-task',
      '[[combinable]] void g(void); void h(void); int main(void) { par { on tile[0].core[1]: g(); on tile[0].core[«1¦2»]: h(); } }',
    ],
    [
      'a tile has eight cores',
      'invalid-placement',
      'void h(void); int main(void) { par { on tile[0].core[«8¦7»]: h(); } }',
    ],
    [
      'a combined par has one tile',
      'invalid-placement',
      '[[combinable]] void g(void); int main(void) { [[combine]] par { on tile[0]: g(); on tile[«1¦0»]: g(); } }',
    ],
  ]));

rules([
  [
    'a later case cannot use a reference',
    'misplaced-jump',
    'void f(int k) { int v; switch (k) { case 0: int «&r¦r» = v; break; case 1: r = 5; break; } }',
  ],
  [
    'nor a movable pointer',
    'misplaced-jump',
    'void f(int k) { int v; switch (k) { case 0: int *«movable¦alias» p = &v; break; case 1: p = null; break; } }',
  ],
  [
    'a reference takes channels only once they are dealt',
    'unsupported',
    'void f(void) { chan c[2]; «{ chan (&r)[2] = c; }¦par { { chanend (&r)[2] = c; } {} }» }',
  ],
  [
    'the condition that chooses a transactor is steady',
    'invalid-transaction',
    'void f(chanend c, chanend d, int k) { master { (k ? c : d) <: 1; «k = !k;¦» (k ? c : d) <: 2; } }',
  ],
  [
    'a restricted member keeps its own object',
    'pointer-kind',
    'struct s { int *p; }; void f(struct s a[], int i, int j) { a[i + 1].p = a[«j¦i» + 1].p + 1; }',
  ],
  [
    'a condition does not copy a movable pointer',
    'pointer-kind',
    'struct s { int *movable p; }; struct s make(void); void f(struct s &a, int k) { struct s b = k ? «a¦make()» : make(); }',
  ],
  ['unsafe resources have no order', 'wrong-type', 'int f(unsafe chanend a, unsafe chanend b) { return a «<¦!=» b; }'],
]);

rules([
  [
    'a row is exactly as long as its parameter says',
    'argument-mismatch',
    'void g(int v[n][m], int n, int m); void f(void) { int v[2][4]; g(v, 2, «3¦4»); }',
  ],
  ['an inner length is a parameter by itself', 'unsupported', 'void g(int v[n][«m + 1¦m»], int n, int m);'],
  [
    'declarations agree on it',
    'redeclared',
    'void g(int v[2][m], int n, int m); void g(int v[2][«n¦m»], int n, int m);',
  ],
  [
    'a pointer cannot step by such a row',
    'incomplete-type',
    'int g(int v[2][m], int m) { return «(*(v + 1))¦v[1]»[0]; }',
  ],
  ['a local reference cannot check it', 'argument-mismatch', 'void g(int v[2][«m¦4»], int m) { int (&r)[2][4] = v; }'],
  [
    'a port is reconfigured through its owner',
    'pointer-kind',
    'void f(port *movable p) { p = __builtin_reconfigure_port(«p¦move(p)», (port *unsafe)0); }',
  ],
]);
