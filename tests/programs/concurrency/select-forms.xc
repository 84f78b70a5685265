// out: 2 1 0 | 0 1 2 | 5 6 1
#include <xs1.h>
#include <stdio.h>
#pragma select handler
void take(streaming chanend c, int &x) { c :> x; }

void fill(streaming chanend c[3]) { for (int i = 0; i < 3; i++) c[i] <: i; }
void pause(void) { timer t; unsigned now; t :> now; t when timerafter(now + 2000) :> void; }
void check(streaming chanend c[3], chanend go) {
  int x, idle = 0, taken = 0;
  pause();
  for (int turn = 0; turn < 3; turn++)
#pragma ordered
    select {
    case (int i = 2; i >= 0; i--) c[i] :> x: printf("%d ", x == i ? i : -1); break;
    }
  printf("| ");
  go <: 0;
  pause();
  for (int turn = 0; turn < 3; turn++)
#pragma ordered
    select {
    case c[0] :> x: printf("%d ", x); break;
    case take(c[1], x): printf("%d ", x); break;
    case c[2] :> int y: printf("%d ", y); break;
    }
  for (int wanted = 1; wanted >= 0; wanted--) {
    if (!wanted) go <: 0;
    select {
    case c[0] :> x: taken = x; break;
    wanted => default: idle++; break;
    }
  }
  select { case !idle => c[0] :> x: break; case idle => c[1] :> x: break; }
  printf("| %d %d %d\n", taken, x, idle);
}

int main(void) {
  streaming chan c[3];
  chan go;
  par {
    check(c, go);
    { fill(c); go :> int _; fill(c); go :> int _; c[0] <: 5; c[1] <: 6; }
  }
  return 0;
}
