// flags: parts/receive.xc
// out: 3 1
#include <stdio.h>
#include <stdbool.h>
interface turns {
  [[guarded]] void even(void);
  [[guarded]] void odd(void);
};
select receive(chanend c, int &v);
inline int next(int n) { return n + 1; }

[[combinable]] void listen(chanend c, int &v) {
  timer t;
  while (1) select { case receive(c, v); case v => t :> void: return; }
}
[[combinable]] void count(server interface turns t[n], unsigned n, int &calls) {
  while (1) select {
    case (unsigned i = 0; i < n; i++) calls % 2 == 0 => t[i].even(): calls = next(calls); if (calls == 3) return; break;
    case (unsigned i = 0; i < n; i++) calls % 2 == 1 => t[i].odd(): calls = next(calls); break;
  }
}

int main(void) {
  chan c;
  interface turns t[2];
  int v = 0, calls = 0;
  par {
    [[combine]] par { listen(c, v); count(t, 2, calls); }
    { t[0].odd(); c <: 256; }
    { t[1].even(); t[1].even(); }
  }
  printf("%d %d\n", calls, (bool)v);
  return 0;
}
