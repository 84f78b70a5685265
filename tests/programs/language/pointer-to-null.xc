// Arithmetic on an unsafe pointer can reach null.
// out: null
#include <stdio.h>

static unsafe char *unsafe before(char *unsafe p) { return p - 4; }

int main(void) {
  unsafe {
    if (before((char *unsafe)4)) printf("not ");
  }
  printf("null\n");
  return 0;
}
