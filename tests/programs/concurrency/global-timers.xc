// out: 1 1
#include <xs1.h>
#include <stdio.h>
struct clocked { int turns; timer t; } state;
timer others[2];

int main(void) {
  unsigned start, middle, end;
  state.t :> start;
  others[0] when timerafter(start + 500) :> middle;
  others[1] when timerafter(middle + 500) :> end;
  printf("%d %d\n", middle - start > 500, end - start > 1000);
  return state.turns;
}
