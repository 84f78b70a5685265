// Runs a statement, then prints its result and the thread cycles that each of its turns took, in hundredths.
// With at most four threads running at 400 MHz, a thread cycle is one tick of the reference clock.
#include <print.h>
#include <xs1.h>

#define TURNS 2000

#define TIMED(statement, result) \
  do {                           \
    timer t;                     \
    unsigned before, after;      \
    t :> before;                 \
    statement;                   \
    t :> after;                  \
    printuintln(result);         \
    printuintln((after - before) * 100 / TURNS); \
  } while (0)
