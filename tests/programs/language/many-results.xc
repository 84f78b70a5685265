// out: 3 12 9 300 -5 44
// out: 13 24
#include <stdio.h>
struct pair { int a, b; };
{int, struct pair, long long, char, int} all(int a, int b, int c, int d, int e) {
  struct pair p = {a, b};
  p.b += e;
  return {c, p, d * 100LL, 300, -e};
}
{int, int} two(void) { return {10, 2}; }

int main(void) {
  int first, last, small, x = 3, y = 26;
  struct pair p;
  long long wide;
  {first, p, wide, small, last} = all(12, 4, 3, 3, 5);
  printf("%d %d %d %lld %d %d\n", first, p.a, p.b, wide, last, small);
  {x, void} += two();
  {void, y} -= two();
  printf("%d %d\n", x, y);
  return 0;
}
