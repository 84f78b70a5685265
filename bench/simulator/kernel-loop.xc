// Calls the kernel in the file KERNEL, TURNS times. RESET undoes what a call leaves behind, where that matters.
#include <print.h>
#include KERNEL

int main(void) {
  unsigned sum = 0;
  for (int turn = 0; turn < TURNS; turn++) {
    RESET;
    sum += kernel(turn);
  }
  printuintln(sum);
  return 0;
}
