// A UART in software: one thread drives each bit at a port time, and another samples it. The run wires 1A to 1B.
#include <print.h>
#include <xs1.h>

#define BYTES (TURNS * 100)
#define BIT_TICKS 100

out port tx = XS1_PORT_1A;
in port rx = XS1_PORT_1B;

static void send(void) {
  unsigned time;
  tx <: 1 @ time;
  time += 10 * BIT_TICKS;
  for (unsigned n = 0; n < BYTES; n++) {
    unsigned frame = (n * 69069 & 0xff) << 1 | 1 << 9;
    for (int i = 0; i < 10; i++) {
      time += BIT_TICKS;
      tx @ time <: >> frame;
    }
  }
}

static void receive(void) {
  unsigned sum = 0, time;
  for (unsigned n = 0; n < BYTES; n++) {
    unsigned bits = 0;
    rx when pinseq(1) :> void;
    rx when pinseq(0) :> void @ time;
    time += BIT_TICKS / 2;
    for (int i = 0; i < 8; i++) {
      time += BIT_TICKS;
      rx @ time :> >> bits;
    }
    sum += bits >> 24;
  }
  printuintln(sum);
}

int main(void) {
  par {
    send();
    receive();
  }
  return 0;
}
