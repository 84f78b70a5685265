// exit: 3
#include <stdlib.h>

int main(void) {
  chan never;
  par {
    never :> int _;
    {
      exit(3);
      never <: 0;
    }
  }
  return 0;
}
