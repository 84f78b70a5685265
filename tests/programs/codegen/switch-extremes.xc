// Tables and searches at the ends of the range of a word.
// out: 1 2 3 4 0 0 5 6 7 8 0 9 9 0
#include <print.h>

int classify(int x) {
  switch (x) {
  case -2147483647 - 1: return 1;
  case -2147483647: return 2;
  case -2147483646: return 3;
  case -2147483645: return 4;
  case 2147483644: return 5;
  case 2147483645: return 6;
  case 2147483646: return 7;
  case 2147483647: return 8;
  case -1: case 0: case 1: return 9;
  default: return 0;
  }
}

volatile int inputs[14] = {-2147483647 - 1, -2147483647, -2147483646, -2147483645, -2147483644, 2147483643, 2147483644,
                           2147483645, 2147483646, 2147483647, -2, -1, 1, 2};

int main(void) {
  for (int i = 0; i < 14; i++) {
    printint(classify(inputs[i]));
    printchar(i < 13 ? ' ' : '\n');
  }
  return 0;
}
