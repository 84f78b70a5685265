// out: 1 2 3 | 3
#include <stdio.h>
interface counter { int next(void); void stop(void); };

int issued(int more) { static int count; return count += more; }

[[combinable]] void source(server interface counter c) {
  while (1)
    select {
    case c.next() -> int x: x = issued(1); break;
    case c.stop(): return;
    }
}
[[combinable]] void relay(server interface counter up, client interface counter down) {
  while (1)
    select {
    case up.next() -> int x: x = down.next(); break;
    case up.stop(): down.stop(); return;
    }
}
[[combinable]] void layered(server interface counter c) {
  interface counter inner;
  [[combine]] par { relay(c, inner); source(inner); }
}
[[combinable]] void reader(client interface counter c, chanend go) {
  printf("%d ", c.next());
  while (1)
    select {
    case go :> int more:
      if (!more) { c.stop(); return; }
      printf("%d ", c.next());
      break;
    }
}

int main(void) {
  interface counter c;
  chan go;
  par {
    [[combine]] par { reader(c, go); layered(c); }
    { go <: 1; go <: 1; go <: 0; }
  }
  printf("| %d\n", issued(0));
  return 0;
}
