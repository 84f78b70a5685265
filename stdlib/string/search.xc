// Comparing, searching and splitting strings.
#include <ctype.h>
#include <stdint.h>
#include <string.h>

int strncmp(const char *unsafe left, const char *unsafe right, size_t limit) {
  unsafe {
    for (size_t i = 0; i < limit; i++) {
      if (left[i] != right[i] || !left[i]) return left[i] - right[i];
    }
  }
  return 0;
}

int strncasecmp(const char *unsafe left, const char *unsafe right, size_t limit) {
  unsafe {
    for (size_t i = 0; i < limit; i++) {
      int difference = tolower(left[i]) - tolower(right[i]);
      if (difference || !left[i]) return difference;
    }
  }
  return 0;
}

int strcmp(const char *unsafe left, const char *unsafe right) {
  unsafe { return strncmp(left, right, SIZE_MAX); }
}

int strcasecmp(const char *unsafe left, const char *unsafe right) {
  unsafe { return strncasecmp(left, right, SIZE_MAX); }
}

char *unsafe strchr(const char *unsafe text, int c) {
  unsafe {
    for (; *text != (char)c; text++) {
      if (!*text) return NULL;
    }
    return (char *unsafe)text;
  }
}

char *unsafe strrchr(const char *unsafe text, int c) {
  unsafe {
    for (int i = strlen(text); i >= 0; i--) {
      if (text[i] == (char)c) return (char *unsafe)text + i;
    }
    return NULL;
  }
}

char *unsafe strstr(const char *unsafe text, const char *unsafe sought) {
  unsafe {
    for (size_t length = strlen(sought); strncmp(text, sought, length); text++) {
      if (!*text) return NULL;
    }
    return (char *unsafe)text;
  }
}

size_t strspn(const char *unsafe text, const char *unsafe set) {
  size_t length = 0;
  unsafe {
    while (text[length] && strchr(set, text[length])) length++;
  }
  return length;
}

size_t strcspn(const char *unsafe text, const char *unsafe set) {
  size_t length = 0;
  unsafe {
    while (!strchr(set, text[length])) length++;
  }
  return length;
}

char *unsafe strpbrk(const char *unsafe text, const char *unsafe set) {
  unsafe {
    char *unsafe found = (char *unsafe)text + strcspn(text, set);
    if (*found) return found;
    return NULL;
  }
}

char *unsafe strtok_r(char *unsafe text, const char *unsafe separators, char *unsafe *unsafe rest) {
  unsafe {
    if (!text) text = *rest;
    if (!text) return NULL;
    char *unsafe token = text + strspn(text, separators);
    char *unsafe end = token + strcspn(token, separators);
    *rest = end + (*end != 0);
    if (end == token) return NULL;
    *end = 0;
    return token;
  }
}

static char *unsafe restOfThread[8];

char *unsafe strtok(char *unsafe text, const char *unsafe separators) {
  unsafe { return strtok_r(text, separators, &restOfThread[__builtin_getid()]); }
}
