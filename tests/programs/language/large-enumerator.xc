// out: 1 1
#include <stdio.h>
enum flags { LOW = 1, HIGH = 0x80000000 } flag = HIGH;
int main(void) { printf("%d %d\n", flag > LOW, flag >> 31); return 0; }
