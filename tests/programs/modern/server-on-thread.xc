// flags: parts/store.xc
// out: 0 2 7 6 13 store 42 1 0
#include <platform.h>
#include "parts/store.h"

int main(void) {
  interface store s[2];
  par { on tile[0].core[0]: keeper(s, 2); on tile[0]: user(s[0]); on tile[0]: feeder(s[1]); }
  return 0;
}
