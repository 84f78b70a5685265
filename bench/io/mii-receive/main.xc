#include "../timed.h"
unsigned receive(in buffered port:32 data, in port valid, unsigned words[], unsigned limit);

// A wide port has a word ready every other cycle, so that the loop's speed is what is measured.
in buffered port:32 data = XS1_PORT_16A;
in port valid = XS1_PORT_1A;
unsigned words[TURNS];

int main(void) {
  unsigned result;
  TIMED(result = receive(data, valid, words, TURNS), result);
  return 0;
}
