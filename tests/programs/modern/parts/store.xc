#include <xs1.h>
#include <stdio.h>
#include <string.h>
#include "store.h"

[[distributable]] void keeper(server interface store s[n], unsigned n) {
  int held = 0, changes = 0, running = n;
  while (1)
    select {
    case s[int i].widen(struct span given, long long by) -> {int index, struct span result}:
      given.to += by >> 32;
      result = given;
      index = i;
      break;
    case s[int i].scale(int values[m], unsigned m, int &total):
      for (unsigned k = 0; k < m; k++) { values[k] *= 2; total += values[k]; }
      break;
    case s[int i].name(char text[], const char prefix[2]):
      char own[6] = "..ore";
      own[0] = prefix[0];
      own[1] = prefix[1];
      memcpy(text, own, 6);
      break;
    case held => s[0].take() -> int x: x = held; held = 0; break;
    case s[int i].put(int x):
      held = x;
      changes++;
      s[0].changed();
      s[0].changed();
      break;
    case s[int i].version() -> int v: v = changes; break;
    case s[int i].stop():
      if (--running == 0) return;
      break;
    }
}

void user(client interface store s) {
  struct span given = {1, 2, 3}, result;
  int index, total = 1, values[20] = {1, 2, 3}, again = 0;
  char text[8];
  {index, result} = s.widen(given, 5LL << 32);
  s.scale(values, 20, total);
  s.name(text, "st");
  int taken = s.take();
  select { case s.changed(): break; }
  select { case s.changed(): again++; break; default: break; }
  int version = s.version();
  s.put(1);
  s.version();
  select { case s.changed(): again++; break; default: break; }
  s.put(2);
  select { case s.changed(): break; }
  printf("%d %d %d %d %d %s %d %d %d\n", index, given.to, result.to, values[2], total, text, taken, version, again);
  s.stop();
}

void feeder(client interface store s) {
  timer t;
  unsigned now;
  t :> now;
  t when timerafter(now + 20000) :> void;
  s.put(42);
  s.stop();
}
