#include <stdio.h>
#include <stdlib.h>

struct __attribute__((packed)) record { char tag; int value; } records[2];
volatile int chosen = 1;

static int compare(const void *left, const void *right) { return *(const int *)left - *(const int *)right; }
static void first(void) { puts("registered first"); }
static void second(void) { puts("registered second"); }

void fromC(void) {
  int values[] = {5, -3, 9, 0, 7}, key = 7;
  qsort(values, 5, sizeof(int), compare);
  for (int i = 0; i < 5; i++) printf("%d ", values[i]);
  printf("at %d\n", (int)((int *)bsearch(&key, values, 5, sizeof(int), compare) - values));
  records[chosen].value = 0x12345678;
  printf("%x %.3f\n", records[chosen].value, chosen / 3.0);
  atexit(first);
  atexit(second);
}
