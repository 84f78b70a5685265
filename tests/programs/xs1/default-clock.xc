// flags: -default-clkblk XS1_CLKBLK_5
// out: 9
// Block 0 is not started, so configuring a port must not wait for it.
#include <xs1.h>
#include <print.h>

out port p = XS1_PORT_4A;
clock k = XS1_CLKBLK_1;

int main(void) {
  configure_out_port(p, k, 9);
  printintln(peek(p));
  return 0;
}
