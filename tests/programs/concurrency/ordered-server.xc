// Each turn of an ordered select prefers its first case again, also after a case that has used another select.
// out: 1 2 3 10 4 20 5 30
#include <stdio.h>
#include <xs1.h>

static void pause(void) {
  timer t;
  unsigned now;
  t :> now;
  select { case t when timerafter(now + 100) :> void: break; }
}

static void serve(streaming chanend first, streaming chanend second, streaming chanend done) {
  int x, left = 3;
  while (left) {
#pragma ordered
    select {
      case first :> x:
        printf("%d ", x);
        if (x == 1 || x == 2) { done <: x; pause(); }
        break;
      case second :> x:
        printf(--left ? "%d " : "%d\n", x);
        done <: x;
        { timer t; unsigned now; t :> now; t when timerafter(now + 100) :> void; }
        break;
    }
  }
}

int main(void) {
  streaming chan first, second, done;
  par {
    { pause(); serve(first, second, done); }
    {
      first <: 1;
      second <: 10;
      second <: 20;
      for (int next = 2; next <= 5; next++) { done :> int; first <: next; }
      second <: 30;
      done :> int;
    }
  }
  return 0;
}
