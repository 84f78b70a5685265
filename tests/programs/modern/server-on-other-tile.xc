// flags: parts/store.xc -target=XC-1A
// out: 0 2 7 6 13 store 42 1 0
#include <platform.h>
#include "parts/store.h"

int main(void) {
  interface store s[2];
  par { on tile[1]: keeper(s, 2); on tile[0]: user(s[0]); on tile[2]: feeder(s[1]); }
  return 0;
}
