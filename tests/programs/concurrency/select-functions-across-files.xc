// flags: parts/selects.xc parts/nested-selects.xc
// out: 40 500 9 1
// out: 1011 8 101 5
#include <stdio.h>
select add(chanend c, int &sum, int a, int b, int k, const int weights[]);
select timeout(timer t, unsigned at, int &count);
select otherwise(chanend c, int &count);
select both(chanend c, chanend d, int &sum, int &own);
select local(chanend c, int &x) { case c :> x: if (x) return; x = -1; break; }

void serve(chanend c[2], chanend d) {
  const int weights[2] = {10, 100};
  int sums[2] = {0}, own = 0, count = 0, sum = 0, direct = 0;
  timer t;
  unsigned now;
  for (int turn = 0; turn < 4; turn++)
    select {
    case (int i = 0; i < 2; i++) add(c[i], sums[i], 1, 2, i, weights);
    case local(d, own);
    }
  t :> now;
  select { case timeout(t, now + 100, count); case d :> own: break; }
  printf("%d %d %d %d\n", sums[0], sums[1], own, count);
  select { case otherwise(d, count); }
  select { case add(c[0], sum, 0, 0, 0, weights); default: d <: 0; break; }
  for (int turn = 0; turn < 2; turn++) select { case both(c[0], d, sum, own); }
  local(d, direct);
  printf("%d %d %d %d\n", sum, own, count, direct);
}

int main(void) {
  chan c[2], d;
  par {
    serve(c, d);
    { c[1] <: 2; d <: 9; c[0] <: -1; c[0] <: 1; d :> int _; c[0] <: 4; d <: 8; c[0] <: 7; d <: 5; }
  }
  return 0;
}
