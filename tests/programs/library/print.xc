// out: abc
// out: -2147483648
// out: 4294967295
// out: C0FFEE
// out: -5000000000
// out: end
#include <print.h>

int main(void) {
  printstr("a");
  printchar('b');
  printcharln('c');
  printintln(-2147483647 - 1);
  printuintln(4294967295u);
  printhexln(0xc0ffee);
  printllongln(-5000000000LL);
  printstrln("end");
  return 0;
}
