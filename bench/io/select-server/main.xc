#include "../timed.h"
unsigned serve(chanend a, chanend b, chanend stop);

void clients(chanend a, chanend b, chanend stop) {
  unsigned x = 1;
  for (int i = 0; i < TURNS / 2; i++) {
    a <: i;
    a :> x;
    b <: 3;
    b :> x;
  }
  stop <: 0;
}

int main(void) {
  chan a, b, stop;
  unsigned total;
  TIMED(par { clients(a, b, stop); total = serve(a, b, stop); }, total);
  return 0;
}
