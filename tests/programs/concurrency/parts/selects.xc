#include <xs1.h>
select add(chanend c, int &sum, int a, int b, int k, const int weights[]) {
case c :> int x:
  if (x < 0) return;
  sum += (x + a + b) * weights[k];
  break;
}
select timeout(timer t, unsigned at, int &count) {
case t when timerafter(at) :> void: count++; break;
}
select otherwise(chanend c, int &count) {
case c :> int _: break;
default: count += 100; break;
}
