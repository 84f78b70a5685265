// out: 7 1 2
#include <stdio.h>
int store[4];
int *movable owner = store;

void lend(void) {
  int *movable p = move(owner);
  p[0] = 7;
  owner = move(p);
}
void swap(int *movable &a, int *movable &b) {
  int *movable held = move(a);
  a = move(b);
  b = move(held);
}

int main(void) {
  int x = 2, y = 1;
  int *movable p[2] = {&x, &y};
  lend();
  swap(p[0], p[1]);
  printf("%d %d %d\n", owner[0], *p[0], *p[1]);
  swap(p[0], p[1]);
  return 0;
}
