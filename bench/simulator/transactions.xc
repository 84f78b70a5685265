// Blocks of eight words pass from a source through three stages to a sink, one transaction each.
#include <print.h>

#define BLOCKS (TURNS * 125)
#define SIZE 8
#define STAGES 3

static void send(chanend next, const unsigned block[SIZE]) {
  master {
    for (int i = 0; i < SIZE; i++) next <: block[i];
  }
}

static void receive(chanend previous, unsigned block[SIZE]) {
  slave {
    for (int i = 0; i < SIZE; i++) previous :> block[i];
  }
}

static void source(chanend next) {
  unsigned block[SIZE] = {0};
  for (unsigned n = 0; n < BLOCKS; n++) {
    block[n % SIZE] = n;
    send(next, block);
  }
}

static void stage(chanend previous, chanend next) {
  unsigned block[SIZE];
  for (unsigned n = 0; n < BLOCKS; n++) {
    receive(previous, block);
    for (int i = 0; i < SIZE; i++) block[i] = block[i] * 3 + i;
    send(next, block);
  }
}

static void sink(chanend previous) {
  unsigned block[SIZE], sum = 0;
  for (unsigned n = 0; n < BLOCKS; n++) {
    receive(previous, block);
    for (int i = 0; i < SIZE; i++) sum += block[i];
  }
  printuintln(sum);
}

int main(void) {
  chan c[STAGES + 1];
  par {
    source(c[0]);
    par (int i = 0; i < STAGES; i++) stage(c[i], c[i + 1]);
    sink(c[STAGES]);
  }
  return 0;
}
