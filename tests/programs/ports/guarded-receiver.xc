// A receiver waits for a start bit only while it is idle, so a low data bit must not take that case.
// sim: --loopback XS1_PORT_1A XS1_PORT_1B
// out: 35 0 a6
#include <stdio.h>
#include <xs1.h>

#define BIT 200
out port tx = XS1_PORT_1A;
in port rx = XS1_PORT_1B;

static void send(streaming chanend ready) {
  const unsigned char bytes[3] = {0x35, 0, 0xa6};
  timer t;
  unsigned time;
  tx <: 1;
  t :> time;
  time += BIT;
  t when timerafter(time) :> void;
  ready <: 0;
  for (int i = 0; i < 3; i++) {
    unsigned frame = 0x401 | bytes[i] << 2;
    for (int bit = 0; bit < 11; bit++) {
      tx <: >> frame;
      time += BIT;
      t when timerafter(time) :> void;
    }
  }
}

static void receive(streaming chanend ready) {
  timer t;
  unsigned time = 0, data = 0, left = 0, count = 0, seen[3];
  ready :> int;
  while (count < 3) {
    select {
      case !left => rx when pinseq(0) :> void:
        t :> time;
        time += BIT + BIT / 2;
        left = 9;
        break;
      case left => t when timerafter(time) :> void:
        rx :> >> data;
        time += BIT;
        if (!--left) seen[count++] = data >> 23 & 0xff;
        break;
    }
  }
  printf("%x %x %x\n", seen[0], seen[1], seen[2]);
}

int main(void) {
  streaming chan ready;
  par {
    send(ready);
    receive(ready);
  }
  return 0;
}
