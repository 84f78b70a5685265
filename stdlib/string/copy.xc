// Measuring, copying and joining strings.
#include <stdint.h>
#include <string.h>

size_t strlen(const char *unsafe text) {
  unsafe {
    const char *unsafe end = text;
    for (; (uintptr_t)end & 3; end++) {
      if (!*end) return end - text;
    }
    // Subtracting 1 from each byte turns on a top bit that was off only if some byte is zero.
    const unsigned *unsafe word = (const unsigned *unsafe)end;
    while (!((*word - 0x01010101u) & ~*word & 0x80808080u)) word++;
    end = (const char *unsafe)word;
    while (*end) end++;
    return end - text;
  }
}

size_t strnlen(const char *unsafe text, size_t limit) {
  size_t length = 0;
  unsafe {
    while (length < limit && text[length]) length++;
  }
  return length;
}

char *unsafe stpcpy(char *unsafe to, const char *unsafe from) {
  unsafe {
    while (*from) *to++ = *from++;
    *to = 0;
    return to;
  }
}

char *unsafe strcpy(char *unsafe to, const char *unsafe from) {
  unsafe {
    stpcpy(to, from);
    return to;
  }
}

char *unsafe strncpy(char *unsafe to, const char *unsafe from, size_t size) {
  unsafe {
    for (size_t i = 0; i < size; i++) {
      to[i] = *from;
      if (*from) from++;
    }
    return to;
  }
}

char *unsafe strcat(char *unsafe to, const char *unsafe from) {
  unsafe {
    stpcpy(to + strlen(to), from);
    return to;
  }
}

char *unsafe strncat(char *unsafe to, const char *unsafe from, size_t limit) {
  unsafe {
    char *unsafe end = to + strlen(to);
    for (; limit && *from; limit--) *end++ = *from++;
    *end = 0;
    return to;
  }
}
