// A pipeline across the four tiles of an XC-1A: count, square, sum, show. Each tile has its own memory and its own
// image, and the channels between them pass through the switch.
//
//   xcc main.xc -target=XC-1A -O2
//   xsim a.xe --stats
#include <platform.h>
#include <stdio.h>

#define ITEMS 8

out port leds = PORT_CLOCKLED_3;

void count(chanend to) {
  for (int i = 1; i <= ITEMS; i++) to <: i;
}

void square(chanend from, chanend to) {
  for (int i = 0; i < ITEMS; i++) {
    int x;
    from :> x;
    to <: x * x;
  }
}

void sum(chanend from, chanend to) {
  int total = 0;
  for (int i = 0; i < ITEMS; i++) {
    int x;
    from :> x;
    total += x;
    to <: total;
  }
}

void show(chanend from, out port display) {
  for (int i = 0; i < ITEMS; i++) {
    int x;
    from :> x;
    display <: x;
    printf("%d%c", x, i < ITEMS - 1 ? ' ' : '\n');
  }
}

int main(void) {
  chan c[3];
  par {
    on tile[0]: count(c[0]);
    on tile[1]: square(c[0], c[1]);
    on tile[2]: sum(c[1], c[2]);
    on tile[3]: show(c[2], leds);
  }
  return 0;
}
