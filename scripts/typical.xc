// The build compiles and runs this, so that the commands' code caches hold what most programs need.
#include <platform.h>
#include <stdio.h>

#define COUNT 8
#define SQUARE(x) ((x) * (x))

typedef struct { unsigned total; char tag; } summary;
enum mode { SLOW, FAST };

out port led = PORT_LED;
static const short weights[COUNT] = {1, 2, 3, 4, 5, 6, 7, 8};
unsigned table[COUNT];

static {unsigned, int} weigh(const unsigned values[], int count, summary &result) {
  unsigned largest = 0;
  for (int i = 0; i < count; i++) {
    result.total += values[i] * weights[i] / 3;
    if (values[i] > largest && (i & 1 || !largest)) largest = values[i] >> 1;
    else result.tag ^= i < 4 ? 'a' : sizeof(summary);
  }
  return {largest, count % 5};
}

void produce(chanend c, enum mode mode) {
  int i = 0;
  do {
    switch (mode) {
    case SLOW: c <: SQUARE(i); break;
    default: c <: -i; break;
    }
  } while (++i < COUNT);
}

void consume(chanend c, out port p) {
  timer t;
  unsigned time, count = 0;
  t :> time;
  while (count < COUNT)
    select {
    case c :> table[count]: count++; break;
    case t when timerafter(time) :> void: time += 100; p <: count; break;
    }
}

int main(void) {
  chan c;
  summary result = {0, 0};
  unsigned largest;
  par {
    produce(c, SLOW);
    consume(c, led);
  }
  {largest, void} = weigh(table, COUNT, result);
  printf("%u %u\n", largest, result.total);
  return 0;
}
