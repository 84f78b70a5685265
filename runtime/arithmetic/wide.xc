// Shifts, multiplication and division of 64-bit integers. Division by zero traps, as it does for words.
#include "words.h"

Wide __ashldi3(Wide value, unsigned count) {
  unsigned high = highWord(value), low = value;
  if (count >= 32) return joinWords(low << (count - 32), 0);
  return joinWords(high << count | low >> 1 >> (31 - count), low << count);
}

Wide __lshrdi3(Wide value, unsigned count) {
  unsigned high = highWord(value), low = value;
  if (count >= 32) return high >> (count - 32);
  return joinWords(high >> count, low >> count | high << 1 << (31 - count));
}

Wide __ashrdi3(Wide value, unsigned count) {
  int high = highWord(value);
  if (count >= 32) return joinWords(high >> 31, high >> (count - 32));
  return joinWords(high >> count, (unsigned)value >> count | (unsigned)high << 1 << (31 - count));
}

Wide __muldi3(Wide left, Wide right) {
  Wide low = multiplyWords(left, right, 0, 0);
  return joinWords(highWord(low) + highWord(left) * (unsigned)right + (unsigned)left * highWord(right), low);
}

Wide __udivdi3(Wide dividend, Wide divisor) {
  unsigned high = highWord(dividend), word = divisor;
  if (!highWord(divisor)) {
    if (high < word) return divideWords(high, dividend, word);
    unsigned upper = high / word;
    return joinWords(upper, divideWords(high - upper * word, dividend, word));
  }
  // Dividing by the divisor's leading 32 bits gives the quotient or one more.
  unsigned shift = __builtin_clz(highWord(divisor));
  Wide half = __lshrdi3(dividend, 1);
  unsigned quotient = divideWords(highWord(half), half, highWord(__ashldi3(divisor, shift))) >> (31 - shift);
  if (quotient) quotient--;
  return quotient + (dividend - __muldi3(quotient, divisor) >= divisor);
}

Wide __umoddi3(Wide dividend, Wide divisor) {
  return dividend - __muldi3(__udivdi3(dividend, divisor), divisor);
}

static inline Wide negatedIfNegative(Wide value, Wide sign) { return (int)highWord(sign) < 0 ? -value : value; }
static inline Wide magnitude(Wide value) { return negatedIfNegative(value, value); }

Wide __divdi3(Wide dividend, Wide divisor) {
  return negatedIfNegative(__udivdi3(magnitude(dividend), magnitude(divisor)), dividend ^ divisor);
}

Wide __moddi3(Wide dividend, Wide divisor) {
  return negatedIfNegative(__umoddi3(magnitude(dividend), magnitude(divisor)), dividend);
}

// For clang's __builtin_mul_overflow.
Wide __mulodi4(Wide left, Wide right, int *unsafe overflows) {
  Wide limit = joinWords(0x7fffffff, 0xffffffff) + ((int)highWord(left ^ right) < 0);
  unsafe { *overflows = right && magnitude(left) > __udivdi3(limit, magnitude(right)); }
  return __muldi3(left, right);
}
