// Integers as text, for print.h and printf.
#include "../system/system.h"

// Divides in pieces of 16 bits while the value is wide, so that printing needs no 64-bit division.
unsigned __xc_digits(char *unsafe end, unsigned long long value, unsigned base, unsigned ten) {
  unsigned high = value >> 32, low = value, count = 0;
  do {
    unsigned upper = 0, rest = low;
    if (high) {
      upper = (high % base) << 16 | low >> 16;
      high /= base;
      rest = (upper % base) << 16 | (low & 0xffff);
      upper /= base;
    }
    unsigned quotient = rest / base;
    unsigned digit = rest - quotient * base;
    low = upper << 16 | quotient;
    count++;
    unsafe { *(end - count) = digit < 10 ? '0' + digit : ten + digit - 10; }
  } while (high | low);
  return count;
}
