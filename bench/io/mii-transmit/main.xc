#include "../timed.h"
unsigned transmit(out buffered port:32 data, const unsigned words[count], unsigned count);

// A wide port takes a word every other cycle, so that the loop's speed is what is measured.
out buffered port:32 data = XS1_PORT_16A;
unsigned words[TURNS] = {1, 2, 3};

int main(void) {
  unsigned crc;
  TIMED(crc = transmit(data, words, TURNS), crc);
  return 0;
}
