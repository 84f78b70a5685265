#include <stdlib.h>
#include "../timed.h"
unsigned merge(streaming chanend a, streaming chanend b);

// Sends faster than the server can take, so that the server's speed is what is measured.
void produce(streaming chanend a, streaming chanend b) {
  for (int i = 0; i < TURNS / 8; i++) {
    b <: 0; b <: 0; a <: 3; a <: 4; a <: 5; a <: 6; a <: 7; a <: 8;
  }
  a <: 0;
}

// The server may stop before it has taken all of b.
int main(void) {
  streaming chan a, b;
  unsigned total;
  TIMED(par { produce(a, b); total = merge(a, b); }, total);
  _Exit(0);
  return 0;
}
