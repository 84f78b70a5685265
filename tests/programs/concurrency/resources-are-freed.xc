// out: 4950 100
#include <stdio.h>
int turn(int i) {
  streaming chan s[4];
  chan c;
  timer t[5];
  int x, y;
  par { { s[3] <: i; c <: 1; } { s[3] :> x; c :> y; } }
  if (i & 1) return x;
  t[4] :> void;
  return x * y;
}

int main(void) {
  int sum = 0, turns = 0;
  for (int i = 0; ; i++) {
    timer t;
    chan unused;
    if (i == 100) break;
    sum += turn(i);
    turns++;
    if (i > 3) continue;
    t :> void;
  }
  printf("%d %d\n", sum, turns);
  return 0;
}
