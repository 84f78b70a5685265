// Serialises words through a 4-bit port on a 25 MHz clock, as an MII transmitter does.
#include <print.h>
#include <xs1.h>

out buffered port:32 data = XS1_PORT_4A;
clock transmit = XS1_CLKBLK_1;

int main(void) {
  unsigned x = 1;
  configure_clock_rate(transmit, 100, 4);
  configure_out_port(data, transmit, 0);
  start_clock(transmit);
  for (int i = 0; i < TURNS * 1000; i++) {
    data <: x;
    x = x * 69069 + 1;
  }
  printuintln(x);
  return 0;
}
