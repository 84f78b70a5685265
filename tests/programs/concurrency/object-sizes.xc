// out: -3 -300 123456789a 1 2 3 7 8 9
// out: 11 22 33 44
#include <stdio.h>
struct bytes { char a, b, c; };
struct words { int v[5]; short tail; };

#define SEND(c) { \
  signed char small = -3; short medium = -300; struct bytes b = {1, 2, 3}; struct words w = {{7, 0, 0, 0, 8}, 9}; \
  c <: small; c <: medium; c <: 0x123456789aLL; c <: b; c <: b; c <: w; }
#define RECEIVE(c) { c :> small; c :> medium; c :> wide; c :> struct bytes; c :> b; c :> w; }

int main(void) {
  chan plain;
  streaming chan stream;
  signed char small;
  short medium;
  long long wide;
  struct bytes b;
  struct words w;
  char order[4];
  par { SEND(plain); RECEIVE(plain); }
  par { RECEIVE(stream); SEND(stream); }
  printf("%d %d %llx %d %d %d %d %d %d\n", small, medium, wide, b.a, b.b, b.c, w.v[0], w.v[4], w.tail);
  // The byte at the highest address goes first.
  par { stream <: 0x11223344; for (int i = 0; i < 4; i++) stream :> order[i]; }
  printf("%x %x %x %x\n", order[0], order[1], order[2], order[3]);
  return 0;
}
