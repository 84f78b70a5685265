// out: fffffffe 1 ffffffff ffffffff
// out: 6 1 ffffffff fffffffb
// out: cbf43926 123456
// out: -2 126 6 fedcba98
// out: 1e6a2c48 78563412 3 32
#include <xs1.h>
#include <xclib.h>
#include <stdio.h>

#define POLYNOMIAL 0xedb88320

int main(void) {
  unsigned a, b, c, d, sum = 0;
  int high;
  {a, b} = lmul(0xffffffff, 0xffffffff, 0, 0);
  {c, d} = lmul(0xffffffff, 0xffffffff, 0xffffffff, 0xffffffff);
  printf("%x %x %x %x\n", a, b, c, d);
  {a, b} = mac(2, 1, 5, 0xffffffff);
  {high, c} = macs(-3, 2, 0, 1);
  printf("%x %x %x %x\n", a, b, high, c);

  // The check value of CRC-32, for the text 123456789.
  crc32(sum, ~0x34333231, POLYNOMIAL);
  crc32(sum, 0x38373635, POLYNOMIAL);
  a = crc8shr(sum, 0x12345639, POLYNOMIAL);
  crc32(sum, 0, POLYNOMIAL);
  printf("%x %x\n", ~sum, a);

  printf("%d %d %x %x\n", sext(0x7e, 7), sext(0x7e, 8), zext(0x7e, 3), zext(0xfedcba98, 32));
  printf("%x %x %d %d\n", bitrev(0x12345678), byterev(0x12345678), clz(0x12345678), clz(0));
  return 0;
}
