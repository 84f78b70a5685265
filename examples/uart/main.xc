// A UART in two threads. The transmitter sends a greeting, and the receiver counts the bytes that come back.
//
//   xcc main.xc -target=XK-1 -O2
//   xsim a.xe --loopback PORT_UART_TX PORT_UART_RX --uart-rx port=tx,bitrate=115200
//
// The build proves that each loop can keep up with the bit rate. Try -DBIT_RATE=50000000.
#include <platform.h>
#include <stdio.h>

#ifndef BIT_RATE
#define BIT_RATE 115200
#endif
#define BIT_TICKS (XS1_TIMER_HZ / BIT_RATE)

#define QUOTE(words) #words
#define PRAGMA(words) _Pragma(QUOTE(words))
#define XTA(words) PRAGMA(xta command QUOTE(words))

XTA(analyze endpoints send_bit send_bit)
XTA(set required - BIT_RATE Hz)
XTA(analyze endpoints sample_bit sample_bit)
XTA(set required - BIT_RATE Hz)

out port tx = PORT_UART_TX;
in port rx = PORT_UART_RX;

// Timed outputs leave the timing to the port, so every edge falls on its exact tick.
void send_byte(out port line, unsigned char byte) {
  unsigned frame = 1 << 9 | byte << 1;
  unsigned due;
  line <: 1 @ due;
  for (int bit = 0; bit < 10; bit++) {
    due += BIT_TICKS;
#pragma xta endpoint "send_bit"
    line @ due <: >> frame;
  }
  sync(line);
}

unsigned char receive_byte(in port line) {
  unsigned due, bits = 0;
  line when pinseq(1) :> void;
  line when pinseq(0) :> void @ due;
  due += BIT_TICKS / 2;
  for (int bit = 0; bit < 8; bit++) {
    due += BIT_TICKS;
#pragma xta endpoint "sample_bit"
    line @ due :> >> bits;
  }
  return bits >> 24;
}

int main(void) {
  static const char greeting[] = "Hello, wire!\n";
  int matched = 0;
  par {
    for (int i = 0; greeting[i]; i++) send_byte(tx, greeting[i]);
    for (int i = 0; greeting[i]; i++) matched += receive_byte(rx) == greeting[i];
  }
  delay_ticks(BIT_TICKS);
  printf("%d of %d bytes came back\n", matched, sizeof greeting - 1);
  return 0;
}
