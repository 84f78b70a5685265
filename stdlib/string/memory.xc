// Copying, filling and comparing memory. Whole words are moved, four to a turn, wherever alignment allows.
#include <stdint.h>
#include <string.h>

// For blocks that are both word aligned. It copies upwards, which memmove relies on.
void *unsafe __memcpy_4(void *unsafe to, const void *unsafe from, size_t size) {
  unsafe {
    unsigned *unsafe target = (unsigned *unsafe)to;
    const unsigned *unsafe source = (const unsigned *unsafe)from;
    for (unsigned turns = size >> 4; turns; turns--) {
      target[0] = source[0];
      target[1] = source[1];
      target[2] = source[2];
      target[3] = source[3];
      target += 4;
      source += 4;
    }
    for (unsigned words = size >> 2 & 3; words; words--) *target++ = *source++;
    for (unsigned i = 0; i < (size & 3); i++) ((char *unsafe)target)[i] = ((const char *unsafe)source)[i];
    return to;
  }
}

// Builds each word of an aligned target from two words of a source that is not aligned.
static unsafe void copyShifted(unsigned *unsafe target, const char *unsafe from, unsigned words) {
  unsigned offset = (uintptr_t)from & 3;
  const unsigned *unsafe source = (const unsigned *unsafe)(from - offset);
  unsigned down = offset * 8, up = 32 - down, carried = *source++ >> down;
  for (unsigned i = 0; i < words; i++) {
    unsigned word = source[i];
    target[i] = carried | word << up;
    carried = word >> down;
  }
}

void *unsafe memcpy(void *unsafe to, const void *unsafe from, size_t size) {
  unsafe {
    char *unsafe target = (char *unsafe)to;
    const char *unsafe source = (const char *unsafe)from;
    for (; (uintptr_t)target & 3 && size; size--) *target++ = *source++;
    if (((uintptr_t)source & 3) == 0) {
      __memcpy_4(target, source, size);
    } else {
      if (size >= 4) copyShifted((unsigned *unsafe)target, source, size >> 2);
      for (unsigned i = size & ~3u; i < size; i++) target[i] = source[i];
    }
    return to;
  }
}

void *unsafe memmove(void *unsafe to, const void *unsafe from, size_t size) {
  unsafe {
    uintptr_t distance = (uintptr_t)to - (uintptr_t)from;
    if (distance >= size) return memcpy(to, from, size);
    char *unsafe target = (char *unsafe)to;
    const char *unsafe source = (const char *unsafe)from;
    while (size && (distance | (uintptr_t)(target + size)) & 3) {
      size--;
      target[size] = source[size];
    }
    for (; size >= 4; size -= 4) *(unsigned *unsafe)(target + size - 4) = *(const unsigned *unsafe)(source + size - 4);
    for (; size; size--) target[size - 1] = source[size - 1];
    return to;
  }
}

void *unsafe memset(void *unsafe to, int value, size_t size) {
  unsafe {
    char *unsafe head = (char *unsafe)to;
    for (; (uintptr_t)head & 3 && size; size--) *head++ = value;
    unsigned *unsafe target = (unsigned *unsafe)head;
    unsigned word = (value & 0xff) * 0x01010101u;
    for (unsigned turns = size >> 4; turns; turns--) {
      target[0] = word;
      target[1] = word;
      target[2] = word;
      target[3] = word;
      target += 4;
    }
    for (unsigned words = size >> 2 & 3; words; words--) *target++ = word;
    for (unsigned i = 0; i < (size & 3); i++) ((char *unsafe)target)[i] = value;
    return to;
  }
}

int memcmp(const void *unsafe left, const void *unsafe right, size_t size) {
  unsafe {
    for (size_t i = 0; i < size; i++) {
      int difference = ((const char *unsafe)left)[i] - ((const char *unsafe)right)[i];
      if (difference) return difference;
    }
  }
  return 0;
}

void *unsafe memchr(const void *unsafe block, int value, size_t size) {
  unsafe {
    for (char *unsafe at = (char *unsafe)block; size; size--) {
      if (*at == (char)value) return at;
      at++;
    }
    return NULL;
  }
}
