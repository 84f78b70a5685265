// out: before
// exit: fails
// stderr: assert\.xc:11: assertion failed: total == 3
#include <assert.h>
#include <print.h>

int main(void) {
  int total = 2;
  assert(total == 2);
  printstrln("before");
  assert(total == 3);
  return 0;
}
