// out: 9 -6 8 98 3 unit
// out: 2 11 0
// out: 2 0 2 0 0 z 4
// out: 99 3
#include <stdio.h>
struct point { short x; char tag; int y; };
struct shape { struct point corners[2]; char name[5]; };
union word { unsigned whole; unsigned char bytes[4]; };
struct shape origin = {{{1, 'a', 2}, {3, 'b'}}, "unit"};
const int primes[][3] = {2, 3, 5, 7, 11};

struct point moved(struct point p, int by) { p.x += by; p.y -= by; return p; }
int readsOld(struct shape copy) { origin.corners[0].y = 99; return copy.corners[0].y; }

int main(void) {
  struct shape local = origin;
  struct point a = {7}, b;
  int sparse[10] = {1, 2}, dense[9] = {9, 8, 7, 6, 5, 4, 3, 2};
  char text[8] = "abc", exact[3] = "xyz";
  union word w = {0x01020304};
  b = a = moved(local.corners[1], 5);
  a = moved(a, 1);
  printf("%d %d %d %d %d %s\n", a.x, a.y, b.x, b.tag, local.corners[1].x, local.name);
  printf("%d %d %d\n", readsOld(origin), primes[1][1], primes[1][2]);
  printf("%d %d %d %d %d %c %d\n", sparse[1], sparse[9], dense[7], dense[8], text[7], exact[2], w.bytes[0]);
  b = a.x > 100 ? a : origin.corners[0];
  printf("%d %d\n", b.y, moved(b, 2).x);
  return 0;
}
