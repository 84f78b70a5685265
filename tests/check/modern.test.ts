import { rule } from './support';

const pointers = `struct pair { int a, b; }; struct holder { int *movable p; }; int g, h;
  void put(int *p) { *p = 1; } int get(const int *p) { return *p; } void two(int *p, int *q) {} void mixed(int &r, const int *q) {}
  void aliases(int *alias p, int *alias q) { g = 1; } void setsG(int *p) { g = 1; } void keep(int *movable p) {}
  int *alias same(int *alias p) { return p; } int *alias global(void) { return &g; } void viaGlobal(void) { *global() = 1; }
  void inside(const struct holder &s) {}`;
const inFunction = `${pointers} void f(int *r, struct pair *s, int *alias any, struct holder &held) { int x = 0, y = 0, a[4]; $ }`;

rule('shared-variable', inFunction, [
  [
    'a local pointer stands for its objects',
    ['int *p = &x; par { *p = 1; y = x; }', 'int *p = &x, *q = p; par { put(p); y = *q; }'],
    'int *p = &x, *q = &y; par { put(p); *q = 1; }',
  ],
  [
    'wherever it is assigned',
    'int *p = &y; while (h) { par { *p = 1; g = x; } p = &x; }',
    'int *p = &y; while (h) { par { *p = 1; g = x; } p = a; }',
  ],
  [
    'an address reaches its whole array',
    ['par { put(&a[0]); a[1] = 1; }', 'par { put(&x); get(&x); }'],
    'par { get(&a[0]); get(a); y = a[1]; }',
  ],
  [
    'restricted parameters',
    ['par { *r = 1; y = r[0]; }', 'par { put(r); put(r + 1); }'],
    'par { r[0] = 1; r[1] = 2; s->a = 1; s->b = 2; }',
  ],
  [
    'movable pointers',
    'int *movable m = &x; par { keep(move(m)); y = *m; }',
    'int *movable m = &x; par { g = *m; y = *m; }',
  ],
  [
    'pointers in structures',
    ['par { *held.p = 1; y = *held.p; }', 'par { inside(held); inside(held); }'],
    'par { x = *held.p; y = *held.p; }',
  ],
  ['results', ['par { *same(&x) = 1; y = x; }', 'par { viaGlobal(); y = g; }'], 'par { *same(&x) = 1; y = g; }'],
  ['unsafe pointers are exempt', [], 'unsafe { int *unsafe p = &x; par { *p = 1; *p = 2; y = x; } }'],
]);

rule('alias-in-par', inFunction, [
  [
    'a parameter',
    ['par { *any = 1; g = 1; }', 'int *p = any; par { put(p); g = 1; }'],
    'x = *any; par { y = x; g = 1; }',
  ],
  ['a result', 'int *p = global(); par { *p = 1; g = 1; }', 'par { { int *p = global(); *p = 1; } h = 1; }'],
]);

rule('aliased-arguments', inFunction, [
  [
    'addresses',
    ['two(&x, &x);', 'two(&a[2], &a[2]);', 'two(&r[x], r + x);', 'two(a, &a[2]);', 'mixed(x, &x);'],
    ['two(&a[0], &a[2]);', 'two(&r[0], r + 1);', 'two(&x, &y);', 'two(&s->a, &s->b);', 'aliases(&x, &x);'],
  ],
  [
    'pointers',
    ['two(r, r + 1);', 'int *p = a; two(p, a);', 'mixed(*r, r);'],
    'int *p = &x, *q = &y, *t = p; p = q; q = t; two(p, q);',
  ],
]);

rule(
  'aliased-global',
  `${pointers} void relay(int *alias p) { setsG(p); } void further(int *alias p) { relay(p); h = 1; } void f(void) { $ }`,
  [['an alias parameter that is passed on', ['relay(&g);', 'further(&g);'], 'further(&h);']],
);

rule('aliased-global', inFunction, [
  ['an address', ['setsG(&g);', 'int *p = &g; setsG(p);'], ['setsG(&h);', 'aliases(&g, &h);']],
]);

rule('unordered-effects', inFunction, [
  [
    'through pointers',
    ['int *p = &x; y = x++ + *p;', 'y = s->a++ + s->a;', 'int *p = a; *p = *p++;'],
    ['int *p = a, *q = a + 2; *p++ = (*q++)++;', 'a[s->a++] = s->b++;'],
  ],
]);

rule('hidden-object', `${pointers} int reads(void) { return g; } $`, [
  [
    'by a local pointer',
    'int f(void) { int x = 1; int *movable m = &x; return x; }',
    'int f(void) { int x = 1; { int *movable m = &x; *m = 2; } return x; }',
  ],
  [
    'from its callees too',
    'int f(void) { int *movable m = &g; return reads(); }',
    'int f(void) { int *movable m = &h; return reads(); }',
  ],
  [
    'from a second pointer',
    [
      'void f(void) { int x; int *movable m = &x; int *movable n = &x; }',
      'int z; int *movable m = &z, *movable n = &z;',
    ],
    'int z[2][2]; int *movable m = z[0], *movable n = z[1];',
  ],
  [
    'by a global pointer',
    ['int z; int *p = &z; int f(void) { return z; }', 'int z; int *movable p = &z; void f(void) { z = 1; }'],
    'int z; int *p = &z; int f(void) { return *p; }',
  ],
]);

rule('alias-in-par', `void step(int *&p) { *p = 1; p++; } void f(void) { int x, a[2], *p = a; $ }`, [
  ['a pointer passed by reference', 'step(p); par { *p = 1; x = 1; }', 'par { *p = 1; x = 1; }'],
]);

rule('dangling-pointer', `${pointers} int *alias f(int v, int &r, int *alias q) { static int kept; int x, *p; $ }`, [
  ['returned', ['return &x;', 'return &v;', 'p = &x; return p;'], ['return &kept;', 'return q;', 'return &r;']],
  [
    'assigned',
    ['{ int y; p = &y; } return q;', '{ int y[2]; q = y; } return null;'],
    '{ int y, *n; n = &y; n = &x; p = &x; } return q;',
  ],
]);

rule('shared-resource', 'unsafe chanend shared; void f(chanend c) { unsafe { $ } }', [
  [
    'unsafe resources are exempt',
    'par { shared = (unsafe chanend) c; c <: 1; }',
    'par { shared = (unsafe chanend) c; shared <: 1; }',
  ],
]);

const interfaces = `interface store { void put(int v[n], unsigned n); int get(void); void both(int &a, int &b); [[notification]] slave void ready(void); };
  void serve(server interface store s); void serveAll(server interface store s[n], unsigned n); void use(client interface store s);
  void loop(client interface store c, server interface store s);
  [[combinable]] void task(chanend c); [[combinable]] void keeper(server interface store s); [[combinable]] void user(client interface store s);`;
const tasks = `${interfaces} void f(client interface store c, server interface store s) { interface store i, j[2]; chan d; int x, a[2]; $ }`;

rule('interface-ends', tasks, [
  [
    'two clients',
    ['par { serve(i); use(i); use(i); }', 'par { serveAll(j, 2); use(j[0]); j[0].get(); }'],
    'par { serveAll(j, 2); use(j[0]); j[1].get(); }',
  ],
  ['two servers', 'par { serve(i); serve(i); }', 'par { serve(i); use(i); }'],
]);
rule('unserved-interface', tasks, [
  ['a client alone', 'par { use(i); use(c); }', 'par { serveAll(j, 2); use(j[0]); }'],
]);
rule('shared-resource', tasks, [
  ['an end is in one task', ['par { use(c); c.get(); }', 'par { serve(s); s.ready(); }'], 'par { use(c); serve(s); }'],
]);
rule('shared-variable', tasks, [
  ['what a call lends', 'par { c.put(a, 2); x = a[0]; }', 'par { c.put(a, 2); x = 1; }'],
]);
rule('aliased-arguments', tasks, [['of a call', 'c.both(x, x);', 'c.both(a[0], a[1]);']]);
rule('guard-effect', tasks, [
  [
    'a call is input and output',
    'select { case c.get() => c.ready(): break; }',
    'select { case c.ready(): c.get(); break; }',
  ],
]);
rule('repeated-case', tasks, [
  [
    'one function of one end',
    'select { case c.ready(): break; case c.ready(): break; }',
    'select { case c.ready(): break; }',
  ],
]);
rule('combined-channel', tasks, [
  [
    'tasks on one thread',
    '[[combine]] par { task(d); task(d); }',
    ['par { task(d); task(d); }', '[[combine]] par { keeper(i); user(i); }'],
  ],
]);

rule('shared-variable', inFunction, [
  [
    'an array of alias pointers',
    ['int *ps[1] = {&x}; par { *ps[0] = 1; x = 2; }', 'int *ps[2]; ps[1] = &x; par { put(ps[1]); y = x; }'],
    'int *ps[1] = {&x}; par { *ps[0] = 1; y = 2; }',
  ],
]);
rule('alias-in-par', '{int *alias, int} two(void); void f(void) { int x, y, *p = &x; $ par { *p = 1; y = 2; } }', [
  ['a pointer among several results', '{p, x} = two();', '{void, x} = two();'],
]);
rule('dangling-pointer', 'void f(int *&p, int &r) { int x, *ps[2]; $ }', [
  ["the caller's pointer", 'p = &x;', 'p = &r;'],
  ['an element of an array', '{ int y; ps[0] = &y; }', '{ int y; ps[0] = &x; }'],
]);
rule(
  'guard-effect',
  `${interfaces}
  #pragma select handler
  void take(chanend c, int v);
  void f(chanend c[2], server interface store s[2], int i) { select { case $: break; } }`,
  [
    ["a handler's resource", 'take(c[i++], 0)', 'take(c[0], i++)'],
    ['an interface end', 's[i++].get() -> int r', 's[i].get() -> int r'],
    ['the start of a replicator', '(int k = i++; k < 2; k++) c[k] :> int _', '(int k = i; k < 2; k++) c[k] :> int _'],
  ],
);
rule(
  "aliased-global 'i.set'",
  `int g, h; interface i { void f(void); };
  extends client interface i : { void set(client interface i self, int &r) { g = 1; } } void f(client interface i c) { $ }`,
  [['an extension goes by its whole name', 'c.set(g);', 'c.set(h);']],
);
