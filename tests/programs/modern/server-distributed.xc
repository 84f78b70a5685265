// flags: parts/store.xc
// out: 0 2 7 6 13 store 42 1 0
#include <platform.h>
#include "parts/store.h"

int main(void) {
  interface store s[2];
  par { [[distribute]] keeper(s, 2); user(s[0]); feeder(s[1]); }
  return 0;
}
