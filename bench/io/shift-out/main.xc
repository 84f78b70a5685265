#include "../timed.h"
void serialise(streaming chanend c, unsigned turns);

out port pins = XS1_PORT_8A;

void produce(streaming chanend c) {
  for (int i = 0; i < TURNS; i++)
    c <: i;
}

int main(void) {
  streaming chan c;
  TIMED(par { produce(c); serialise(c, TURNS); }, 0);
  return 0;
}
