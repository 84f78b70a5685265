// A thread within a transaction carries it on, in either direction.
// out: 3 30 7
#include <stdio.h>
transaction reply(chanend c, int x) { c <: x; }
int main(void) {
  chan c;
  int product, other, last;
  int sum = 0;
  par {
    master {
      par { c <: 1; other = 7; }
      par { {} { c <: 2; c :> product; } }
      c <: 3;
    }
    slave {
      for (int i = 0; i < 2; i++) par { { int x; c :> x; sum += x; } {} }
      par { reply(c, 10 * sum); {} }
      c :> last;
    }
  }
  printf("%d %d %d\n", last, product, other);
  return 0;
}
