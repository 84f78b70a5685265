// A jump to a later case skips a declaration, but stays in its scope.
// out: 2 1 1
#include <stdio.h>
int choose(int k) {
  int v = 1, seen = 1;
  switch (k) {
  case 0: int *movable m = &v; *m = 2; seen = *m; break;
  case 1: int *p = &seen; *p = 5; seen = 1; break;
  case 2: seen = p == null; break;
  }
  return seen;
}
int main(void) { printf("%d %d %d\n", choose(0), choose(2), choose(3)); return 0; }
