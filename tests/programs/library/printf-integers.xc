// out: -2147483648 7 4294967295 beef BEEF 10 q text %
// out: [   42] [42   ] [-0042] [+42] [ 42] [007] [] [0xff] [010]
// out: [1   ] [ab] [ab    ] [-56] [65535]
// out: -9223372036854775808 18446744073709551615 123456789abcdef 5
// out: 11 12345-6
// out: [                                                                                                                      longer than one buffer]
// out: done
#include <inttypes.h>
#include <stdio.h>

int main(void) {
  char text[8];
  printf("%d %i %u %x %X %o %c %s %%\n", -2147483647 - 1, 7, 4294967295u, 0xbeef, 0xbeef, 8, 'q', "text");
  printf("[%5d] [%-5d] [%05d] [%+d] [% d] [%.3d] [%.0d] [%#x] [%#o]\n", 42, 42, -42, 42, 42, 7, 0, 255, 8);
  printf("[%*d] [%.*s] [%-6s] [%hhd] [%hu]\n", -4, 1, 2, "abc", "ab", 200, -1);
  printf("%lld %llu %llx %" PRIu32 "\n", -9223372036854775807LL - 1, 18446744073709551615ULL, 0x123456789abcdefULL, 5u);
  int length = snprintf(text, sizeof(text), "%d-%d", 12345, 67890);
  printf("%d %s\n", length, text);
  fprintf(stdout, "[%140s]\n", "longer than one buffer");
  puts("done");
  return 0;
}
