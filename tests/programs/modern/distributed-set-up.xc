// out: 7 4
#include <stdio.h>
interface source { int get(void); };

[[distributable]] void relay(server interface source s, client interface source from) {
  int first = from.get();
  while (1) select { case s.get() -> int v: v = first + 1; break; }
}
[[distributable]] void told(server interface source s, chanend c) {
  int first;
  c :> first;
  while (1) select { case s.get() -> int v: v = first; return; }
}

int main(void) {
  interface source a, b, c, d;
  chan news;
  par {
    relay(a, b);
    relay(b, c);
    select { case c.get() -> int v: v = 5; break; }
    told(d, news);
    { news <: 4; int x = a.get(); printf("%d %d\n", x, d.get()); }
  }
  return 0;
}
