// out: 0 bytes damaged in this thread
// out: 0 bytes damaged in this thread
// out: 0 bytes damaged in this thread
// out: 0 bytes damaged in this thread
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// A block that two threads were both given would lose its mark.
static void churn(int mark) {
  int damaged = 0;
  for (int size = 1; size < 60; size++) {
    unsafe {
      char *unsafe block = (char *unsafe)malloc(size);
      memset(block, mark, size);
      block = (char *unsafe)realloc(block, size + 20);
      for (int i = 0; i < size; i++) damaged += block[i] != mark;
      free(block);
    }
  }
  printf("%d bytes damaged in %s\n", damaged, "this thread");
}

int main(void) {
  par {
    churn(1);
    churn(2);
    churn(3);
    churn(4);
  }
  return 0;
}
