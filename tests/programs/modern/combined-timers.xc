// out: 16 tasks, 136 ticks
#include <platform.h>
#include <stdio.h>

[[combinable]] void ticker(int turns, int &ticks) {
  timer t;
  unsigned due;
  t :> due;
  while (1)
    select {
    case t when timerafter(due) :> void:
      due += 300 + 7 * turns;
      if (++ticks == turns) return;
      break;
    }
}
void pair(int first, int &a, int &b) { [[combine]] par { ticker(first, a); ticker(first + 1, b); } }

int main(void) {
  int ticks[16] = {0}, sum = 0;
  par (int i = 0; i < 16; i += 2) pair(i + 1, ticks[i], ticks[i + 1]);
  for (int i = 0; i < 16; i++) sum += ticks[i];
  printf("16 tasks, %d ticks\n", sum);
  return 0;
}
