// Words pass from a source through four stages to a sink, spread over TILES tiles. STREAMING is empty or `streaming`.
#include <platform.h>
#include <print.h>

#ifndef TILES
#define TILES 1
#endif

#define WORDS (TURNS * 1000)
#define STAGES 4

static void source(STREAMING chanend next) {
  for (unsigned i = 0; i < WORDS; i++) next <: i;
}

static void stage(STREAMING chanend previous, STREAMING chanend next) {
  for (unsigned i = 0; i < WORDS; i++) {
    unsigned x;
    previous :> x;
    next <: x * 3 + 1;
  }
}

static void sink(STREAMING chanend previous) {
  unsigned sum = 0;
  for (unsigned i = 0; i < WORDS; i++) {
    unsigned x;
    previous :> x;
    sum += x;
  }
  printuintln(sum);
}

int main(void) {
  STREAMING chan c[STAGES + 1];
  par {
    on tile[0]: source(c[0]);
    par (int i = 0; i < STAGES; i++) on tile[(i + 1) % TILES]: stage(c[i], c[i + 1]);
    on tile[(STAGES + 1) % TILES]: sink(c[STAGES]);
  }
  return 0;
}
