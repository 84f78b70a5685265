// A sieve on eight hardware threads. Each filter keeps the first number that reaches it, which is a prime, and
// passes on those that are not its multiples. Zero ends the stream.
#include <stdio.h>

#define FILTERS 6
#define LIMIT 100

void count(chanend next) {
  for (int n = 2; n < LIMIT; n++) next <: n;
  next <: 0;
}

void filter(chanend previous, chanend next) {
  int prime, n;
  previous :> prime;
  printf("%d ", prime);
  do {
    previous :> n;
    if (n % prime || !n) next <: n;
  } while (n);
}

void show(chanend previous) {
  int n;
  for (previous :> n; n; previous :> n) printf("%d ", n);
  printf("\n");
}

int main(void) {
  chan c[FILTERS + 1];
  par {
    count(c[0]);
    par (int i = 0; i < FILTERS; i++) filter(c[i], c[i + 1]);
    show(c[FILTERS]);
  }
  return 0;
}
