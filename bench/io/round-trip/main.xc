#include "../timed.h"
unsigned ask(chanend c, unsigned turns);
void answer(chanend c, unsigned turns);

int main(void) {
  chan c;
  unsigned last;
  TIMED(par { answer(c, TURNS); last = ask(c, TURNS); }, last);
  return 0;
}
