// Every thread fills a large frame, in nested and replicated pars, while the parent's own branch recurses.
// out: 19900 39800 59700 79600 99500 5050 123
#include <stdio.h>
#include <xs1.h>

void fill(int scale, int &sum) {
  int words[200];
  timer t;
  unsigned now;
  for (int i = 0; i < 200; i++)
    words[i] = i * scale;
  t :> now;
  t when timerafter(now + 5000) :> void;
  for (int i = 0; i < 200; i++)
    sum += words[i];
}

void pair(int &first, int &second) {
  par {
    fill(4, first);
    fill(5, second);
  }
}

int triangle(int n) {
  volatile int kept = n;
  return n ? triangle(n - 1) + kept : 0;
}

int main(void) {
  int sums[3] = {0}, fourth = 0, fifth = 0, own;
  volatile int local = 123;
  par {
    par (int i = 0; i < 3; i++)
      fill(i + 1, sums[i]);
    pair(fourth, fifth);
    own = triangle(100);
  }
  printf("%d %d %d %d %d %d %d\n", sums[0], sums[1], sums[2], fourth, fifth, own, local);
  return 0;
}
