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
  timer t;
  unsigned now;
  int x, seen[8], count = 0;
  while (count < 8) {
#pragma ordered
    select {
      case first :> x:
        if (x == 1 || x == 2) { done <: x; pause(); }
        break;
      case second :> x:
        done <: x;
        t :> now;
        t when timerafter(now + 100) :> void;
        break;
    }
    seen[count++] = x;
  }
  for (int i = 0; i < 8; i++) printf(i < 7 ? "%d " : "%d\n", seen[i]);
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
