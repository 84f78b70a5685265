#include "../timed.h"
void fork(unsigned &a, unsigned &b, unsigned &c, unsigned &d, unsigned turns);

void count(unsigned &n) { n++; }

int main(void) {
  unsigned a = 0, b = 1, c = 2, d = 3;
  TIMED(fork(a, b, c, d, TURNS), a + b + c + d);
  return 0;
}
