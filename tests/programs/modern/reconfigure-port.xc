// The low four pins of a word come first, and a plain port of four pins would drive only those.
// sim: --plugin LoopbackPort.dll '-port tile[0] XS1_PORT_4A 4 0 -port tile[0] XS1_PORT_4B 4 0'
// needs: machine
// out: 1 8 3
#include <stdio.h>
#include <xs1.h>
out port driver = XS1_PORT_4A;
in port watcher = XS1_PORT_4B;
out port *movable owner = &driver;

int pins(void) { int x; delay_ticks(100); watcher :> x; return x; }

int main(void) {
  *owner <: 0x87654321;
  int plain = pins();
  out buffered port:32 *movable wide = reconfigure_port(move(owner), out buffered port:32);
  *wide <: 0x87654321;
  int serial = pins();
  owner = reconfigure_port(move(wide), out port);
  *owner <: 0x13;
  printf("%d %d %d\n", plain, serial, pins());
  return 0;
}
