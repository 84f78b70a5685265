#include <xs1.h>
port p = XS1_PORT_1A;
union forged { int *movable p; int bits; }; // error: union
select idle(void) { default: break; }

int main(void) {
  partout(p, 3, 1); // error: buffered
  partin(p, 3); // error: buffered
  endin(p); // error: buffered
  select { case idle(); default: break; } // error: default
  return 0;
}
