// safestring.h: plain XC on arrays, so the compiler's own bounds checks make the guarantee.
#include <limits.h>
#include <safestring.h>

int safestrlen(const char text[]) {
  int length = 0;
  while (text[length]) length++;
  return length;
}

static void copyAt(char to[], unsigned start, const char from[], unsigned limit) {
  unsigned i;
  for (i = 0; i < limit && from[i]; i++) to[start + i] = from[i];
  to[start + i] = 0;
}

void safestrcpy(char to[], const char from[]) { copyAt(to, 0, from, UINT_MAX); }
void safestrcat(char to[], const char from[]) { safestrncat(to, from, UINT_MAX); }

void safestrncat(char to[], const char from[], unsigned limit) {
  unsigned start = safestrlen(to);
  copyAt(to, start, from, limit);
}

void safestrncpy(char to[], const char from[], unsigned size) {
  unsigned i;
  for (i = 0; i < size && from[i]; i++) to[i] = from[i];
  for (; i < size; i++) to[i] = 0;
}

int safestrncmp(const char left[], const char right[], unsigned limit) {
  for (unsigned i = 0; i < limit; i++) {
    if (left[i] != right[i] || !left[i]) return left[i] - right[i];
  }
  return 0;
}

int safestrcmp(const char left[], const char right[]) { return safestrncmp(left, right, UINT_MAX); }

int safestrchr(const char text[], int c) {
  int i;
  for (i = 0; text[i] != (char)c; i++) {
    if (!text[i]) return -1;
  }
  return i;
}

int safestrrchr(const char text[], int c) {
  int i = safestrlen(text);
  while (i >= 0 && text[i] != (char)c) i--;
  return i;
}

int safestrstr(const char text[], const char sought[]) {
  int length = safestrlen(text);
  for (int start = 0; start <= length; start++) {
    int matched = 0;
    while (sought[matched] && sought[matched] == text[start + matched]) matched++;
    if (!sought[matched]) return start;
  }
  return -1;
}

void safememcpy(unsigned char to[], const unsigned char from[], unsigned size) {
  for (unsigned i = 0; i < size; i++) to[i] = from[i];
}

void safememset(unsigned char to[], int value, unsigned size) {
  for (unsigned i = 0; i < size; i++) to[i] = value;
}
