// sim: --max-cycles 30000000000
// out: 5 70 3000 50000000
#include <xs1.h>
#include <stdio.h>

#define MICROSECONDS(result, statement) t :> before; statement; t :> after; result = (after - before) / 100

int main(void) {
  timer t;
  unsigned before, after, a, b, c, d;
  MICROSECONDS(a, delay_ticks(500));
  MICROSECONDS(b, delay_microseconds(70));
  MICROSECONDS(c, delay_milliseconds(3));
  // Longer than a timer's 32 bits, which come round after 42,949,672.96 microseconds.
  t :> before;
  delay_seconds(50);
  t :> after;
  d = (after - before + 96) / 100 + 42949672;
  printf("%u %u %u %u\n", a, b, c, d);
  return 0;
}
