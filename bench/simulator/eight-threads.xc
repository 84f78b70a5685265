// Eight threads that compute and never talk.
#include <print.h>

static void work(unsigned seed, unsigned &result) {
  unsigned char table[256];
  unsigned x = seed;
  for (int i = 0; i < 256; i++) table[i] = i * i;
  for (int turn = 0; turn < TURNS; turn++) {
    for (unsigned i = 0; i < 1000; i++) x = (x * 69069 + i) ^ table[x >> 24];
  }
  result = x;
}

int main(void) {
  unsigned results[8], sum = 0;
  par (int i = 0; i < 8; i++) work(i, results[i]);
  for (int i = 0; i < 8; i++) sum += results[i];
  printuintln(sum);
  return 0;
}
