// out: 5 -1 3 9 3 7
// out: 5 ab 97
// out: 0101
// out: 2 -2 2 2 1
// exit: 4
// Rare forms: null and two-dimensional channel arguments, structure results on channels, a timer among cases.
#include <xs1.h>
#include <stdio.h>
#include <print.h>
typedef struct { int a[3]; char s[4]; } T;
struct res { timer t; port p; clock c; } R = { XS1_PORT_1A, XS1_CLKBLK_1 };
T mk(int x) { T t = {{x, x+1, x+2}, "ab"}; return t; }
int len(const char s[]) { int n = 0; while (s[n]) n++; return n; }
int cr(const int &x) { return x + 1; }
void pick(chanend ?c, int &n) { timer t; select { case !isnull(c) => c :> int x: n = x; break; case isnull(c) => t :> void: n = -1; break; } }
{T, T} two(T a) { return {a, mk(9)}; }
void arr(chanend c[], int n) { for (int i = 0; i < n; i++) c[i] <: i; }
void grid(chanend c[2][2]) { for (int k = 0; k < 4; k++) select { case (int i = 0; i < 2; i++) c[0][i] :> int x: printint(x); break; case (int i = 0; i < 2; i++) c[1][i] :> int x: printint(x); break; } }
int sw(int x) { switch (x) { case 0: timer t; int y; t :> y; return 1; case 1: t :> void; return 2; } return 3; }
int main(void) {
  chan c, g[2][2], e[3];
  int n, m; T a, b; unsigned char ch = 1; short sh;
  par { pick(c, n); c <: 5; pick(null, m); }
  {a, b} = two(mk(1));
  printf("%d %d %d %d %d %d\n", n, m, a.a[2], b.a[0], len(n ? "abc" : "de"), cr(n + 1));
  par { c <: mk(4); { c :> a; } }
  printf("%d %s %d\n", a.a[1], a.s, (a, char[])[12]);
  par { grid(g); { arr(g[1], 2); arr(g[0], 2); } }
  par { arr(e, 3); par (int i = 0; i < 3; i++) e[i] :> a.a[i]; }
  par { c <: (short)-2; c :> sh; ch++; }
  R.t :> n; R.p <: 1;
  printf("\n%d %d %d %d %d\n", a.a[2], sh, ch, sw(1), sw(0));
  par {}
  par { n = 4; }
  return n;
}
