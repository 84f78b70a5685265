// Words pass from a source through four stages to a sink. STREAMING is empty or `streaming`.
#include <print.h>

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
    source(c[0]);
    par (int i = 0; i < STAGES; i++) stage(c[i], c[i + 1]);
    sink(c[STAGES]);
  }
  return 0;
}
