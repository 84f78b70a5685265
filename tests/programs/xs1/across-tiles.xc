// flags: -target=SLICEKIT-L2 -Wno-bidirectional-buffered-port
// sim: --loopback tile[1]:XS1_PORT_1A tile[0]:XS1_PORT_1A --loopback tile[1]:XS1_PORT_4A tile[0]:XS1_PORT_4B
// sim: --loopback tile[1]:XS1_PORT_1B tile[0]:XS1_PORT_1C
// out: 600dcafe
// One tile clocks another through pins.
#include <platform.h>
#include <stdio.h>

struct bus { buffered port:32 data; port valid; port ticks; clock k; };

struct bus sender = on tile[1]: {XS1_PORT_4A, XS1_PORT_1B, XS1_PORT_1A, XS1_CLKBLK_1};
struct bus receiver = on tile[0]: {XS1_PORT_4B, XS1_PORT_1C, XS1_PORT_1A, XS1_CLKBLK_1};

void send(struct bus &b, chanend go) {
  configure_clock_rate(b.k, 10, 1);
  configure_port_clock_output(b.ticks, b.k);
  configure_out_port_strobed_master(b.data, b.valid, b.k, 0);
  start_clock(b.k);
  go :> int;
  b.data <: 0x600dcafe;
  go :> int;
}

void receive(struct bus &b, chanend go) {
  unsigned word;
  configure_clock_src(b.k, b.ticks);
  configure_in_port_strobed_slave(b.data, b.valid, b.k);
  set_pad_delay(b.data, 2);
  set_clock_rise_delay(b.k, 3);
  start_clock(b.k);
  go <: 1;
  b.data :> word;
  go <: 1;
  printf("%x\n", word);
}

int main(void) {
  chan go;
  par {
    on tile[1]: send(sender, go);
    on tile[0]: receive(receiver, go);
  }
  return 0;
}
