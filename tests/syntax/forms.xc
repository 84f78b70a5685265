// Every form of the grammar, a whole file to a line. Only the syntax need be right.
; extern "C" { int a; ; } extern "C" void b(void); unsafe { int c; } asm("nop");
extends client interface i : { inline void f(client interface i self) { self.g(); } }
on tile[0]: out buffered port:8 p = 1, q = on tile[1]: { 2, }; main() { } static t[2] = { };
typedef int T, U[sizeof(T)]; T const a, *unsafe b, (&restrict c)[2]; static {T, char} f(T, clock ?k, ...);
struct s { int a : 1, : 2; union { char b; }; ; } __attribute__((packed, aligned(4))) v asm("w"); enum e { A, B = 2, };
typedef interface i { [[notification]] slave void f(void); [[guarded, b]] {int, int} g(int a[n]); } [[sametile]] i;
void f(server interface i a[], interface i client ?b, interface i server (&?c)[2], unsafe chanend d, void port, int (*)[2]);
select f(chanend c) { case c :> int _: break; } transaction g(chanend c) { master { c <: 1; } slave h(c); }
int a[2] = { [1] = 2, .b.c = { 3 } }; typeof(a) b; typeof(int) c; int client, &alias, &?server;
void f() { if (a) b; else if (c) d; else { } while (a) break; do continue; while (a, b); return; return {a, b}; return a; }
void f() { for (;;) ; for (int i = 0, j; i; i++, c :> j) ; for (a = 1, {b, void} = g(); ; ) ; goto l; l: a, b; }
void f() { switch (a) { int x; case 1: case 2 ... 3: { case 4: ; } default: break; } unsafe { a; } }
void f() { par { on tile[0].core[1]: g(); [[distribute]] h(); } par (int i = 0; i < 2; i++) [[combine]] par { } }
void f() { p @ t when e(1) :> >> a[0] @ int s; p :> void; p @ t <: >> a; *p <: a + 1 @ s; c :> int *unsafe q; }
void f() { select { case (int i = 0; i < 2; i++) a[i] => c[i] :> b: break; case g(c); case h(c): return; a => default: break; } }
void f() { select { [[x]] case e[int k].g(int a) -> int r: break; case e.h() -> {int a, int b}: case slave { }: case slave t(c): case *p :> a: case a => default: ; } }
void f() { asm volatile("a" "b" : "=r"(a), [n] "=r"(b) : "r"(c) : "memory", "r11"); asm("" ::: ); asm(""); }
int a = b ? c, d : e = f <<= g || h && i | j ^ k & l != m <= n >> o - p % q < r > s / t;
int a = (int) -b + (char[]){ 1 } + sizeof a + sizeof(int *) + __alignof__(int) + !~*&++c-- + (d, short[2])[0]->e.f(1, 'g', "h", 1.5f, null);
int a = isnull(b) + __builtin_va_arg(c, long long) + __builtin_offsetof(struct s, d.e[1]);
unsafe {int *unsafe, int} f(void); static unsafe {int, int} g(void) { } unsafe { } unsafe { void h(void) { } }
