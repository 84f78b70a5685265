// A transaction's channel end may have a variable index, and a replicated case may use its index as a constant.
// out: 10 21
// out: 4 8
#include <stdio.h>

void serve(chanend c[2]) {
  for (int i = 0; i < 2; i++)
    slave {
      int x;
      c[i] :> x;
      c[i] <: x + i;
    }
  for (int turn = 0; turn < 2; turn++)
    select {
    case (int i = 0; i < 2; i++) c[i] :> int _:
      int sized[i + 1];
      c[i] <: sizeof sized;
      break;
    }
}
void ask(chanend c, int x, int &answer, int &size) {
  master {
    c <: x;
    c :> answer;
  }
  c <: 0;
  c :> size;
}

int main(void) {
  chan c[2];
  int answers[2], sizes[2];
  par {
    serve(c);
    par (int i = 0; i < 2; i++) ask(c[i], 10 * (i + 1), answers[i], sizes[i]);
  }
  printf("%d %d\n%d %d\n", answers[0], answers[1], sizes[0], sizes[1]);
  return 0;
}
