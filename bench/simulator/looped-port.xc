// Words go out through one 4-bit port and come in through another, at 12.5 MHz. The run wires 4A to 4C, the strobe 1C
// to 1D and the clock 1G to 1H. With STROBED the receiver follows the strobe, and with PIN_CLOCK the clock's pin too.
#include <print.h>
#include <xs1.h>

#define WORDS (TURNS * 100)

out buffered port:32 tx = XS1_PORT_4A;
in buffered port:32 rx = XS1_PORT_4C;
out port validOut = XS1_PORT_1C, clockOut = XS1_PORT_1G;
in port validIn = XS1_PORT_1D, clockIn = XS1_PORT_1H;
clock sending = XS1_CLKBLK_1, receiving = XS1_CLKBLK_2;

static void send(void) {
  unsigned x = 1;
  tx @ 40 <: x;
  for (int i = 0; i < WORDS; i++) {
    x = x * 69069 + 1;
    tx <: x;
  }
}

static void receive(void) {
  unsigned sum = 0, x;
#ifndef STROBED
  rx @ 39 :> void;
#endif
  for (int i = 0; i < WORDS; i++) {
    rx :> x;
    sum += x;
  }
  printuintln(sum);
}

int main(void) {
  configure_clock_rate(sending, 100, 8);
#ifdef STROBED
  configure_out_port_strobed_master(tx, validOut, sending, 0);
#ifdef PIN_CLOCK
  configure_port_clock_output(clockOut, sending);
  configure_clock_src(receiving, clockIn);
  configure_in_port_strobed_slave(rx, validIn, receiving);
  start_clock(receiving);
#else
  configure_in_port_strobed_slave(rx, validIn, sending);
#endif
#else
  configure_out_port(tx, sending, 0);
  configure_in_port(rx, sending);
#endif
  start_clock(sending);
  par {
    send();
    receive();
  }
  return 0;
}
