// flags: parts/from-c.c parts/from-assembly.S
// needs: machine
// out: 40500 80000011 10a00
#include <stdio.h>

unsigned led_port(void);
unsigned from_c(void);
unsigned from_assembly(void);

int main(void) {
  printf("%x %x %x\n", led_port(), from_c(), from_assembly());
  return 0;
}
