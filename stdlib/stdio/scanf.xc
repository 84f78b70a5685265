// The scanf family. A number's characters are gathered with one of look-ahead and handed to strtoull or strtod.
#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "../system/system.h"
#include "variadic.h"

enum { FIELD_SIZE = 72 };

// Input comes from `text`, or else from `stream`. `room` is what remains of the current field's width.
typedef struct {
  const char *unsafe text;
  FILE *unsafe stream;
  int consumed;
  int room;
  int length;
  char field[FIELD_SIZE];
} Scanner;

static unsafe int next(Scanner *unsafe scanner) {
  if (!scanner->room) return EOF;
  if (scanner->text) return scanner->text[scanner->consumed] ? scanner->text[scanner->consumed] : EOF;
  int c = fgetc(scanner->stream);
  return ungetc(c, scanner->stream);
}

static unsafe void advance(Scanner *unsafe scanner) {
  if (!scanner->text) fgetc(scanner->stream);
  scanner->consumed++;
  scanner->room--;
}

static unsafe void skipSpace(Scanner *unsafe scanner) {
  while (isspace(next(scanner))) advance(scanner);
}

static unsafe void gather(Scanner *unsafe scanner) {
  char c = next(scanner);
  scanner->field[scanner->length] = c;
  scanner->length++;
  scanner->field[scanner->length] = 0;
  advance(scanner);
}

static unsafe int gatherOneOf(Scanner *unsafe scanner, const char *unsafe set) {
  int c = tolower(next(scanner));
  if (c <= 0 || !strchr(set, c)) return 0;
  gather(scanner);
  return 1;
}

static unsafe int gatherDigits(Scanner *unsafe scanner, unsigned base) {
  int count = 0;
  for (; __xc_digit_value(next(scanner)) < base; count++) gather(scanner);
  return count;
}

static unsafe void beginNumber(Scanner *unsafe scanner) {
  if (scanner->room >= FIELD_SIZE) scanner->room = FIELD_SIZE - 1;
  scanner->length = 0;
  scanner->field[0] = 0;
  gatherOneOf(scanner, "+-");
}

static unsafe int scanInteger(Scanner *unsafe scanner, unsigned letter, void *unsafe to, unsigned size) {
  unsigned base = letter == 'o' ? 8 : letter == 'd' || letter == 'u' || letter == 'i' ? 10 : 16;
  beginNumber(scanner);
  int digits = gatherOneOf(scanner, "0");
  if (digits && letter == 'i') base = 8;
  if (digits && (letter == 'i' || base == 16) && gatherOneOf(scanner, "x")) base = 16;
  digits += gatherDigits(scanner, base);
  if (!digits) return 0;
  unsigned long long value = strtoull(scanner->field, NULL, base);
  if (to) memcpy(to, &value, size);
  return 1;
}

static unsafe int scanFloating(Scanner *unsafe scanner, void *unsafe to, int isDouble) {
  beginNumber(scanner);
  if (gatherOneOf(scanner, "in")) {
    while (gatherOneOf(scanner, "nafity")) {}
  } else {
    int digits = gatherDigits(scanner, 10);
    if (gatherOneOf(scanner, ".")) digits += gatherDigits(scanner, 10);
    if (digits && gatherOneOf(scanner, "e")) {
      gatherOneOf(scanner, "+-");
      gatherDigits(scanner, 10);
    }
  }
  const char *unsafe field = scanner->field;
  char *unsafe end;
  double value = strtod(field, &end);
  if (end == field) return 0;
  if (to && isDouble) *(double *unsafe)to = value;
  else if (to) *(float *unsafe)to = strtof(field, NULL);
  return 1;
}

// The closing bracket of a set, or the end of the format. A bracket that comes first is a member.
static unsafe const char *unsafe endOfSet(const char *unsafe at) {
  at += at[1] == '^' ? 2 : 1;
  if (*at == ']') at++;
  return at + strcspn(at, "]");
}

// Whether a %c, %s or %[ conversion takes the character.
static unsafe int accepts(const char *unsafe conversion, int c) {
  if (c == EOF) return 0;
  if (*conversion != '[') return *conversion == 'c' || !isspace(c);
  int inverted = conversion[1] == '^';
  const char *unsafe end = endOfSet(conversion);
  for (const char *unsafe at = conversion + 1 + inverted; at < end; at++) {
    int first = *at;
    if (at[1] == '-' && at + 2 < end) at += 2;
    if (first <= c && c <= *at) return !inverted;
  }
  return inverted;
}

static unsafe int scanText(Scanner *unsafe scanner, const char *unsafe conversion, char *unsafe to) {
  int length = 0;
  for (int c = next(scanner); accepts(conversion, c); c = next(scanner)) {
    if (to) to[length] = c;
    length++;
    advance(scanner);
  }
  if (to && length && *conversion != 'c') to[length] = 0;
  return length;
}

static unsafe int scanAll(const char *unsafe text, FILE *unsafe stream, const char *unsafe at, va_list arguments) {
  Scanner state;
  Scanner *unsafe scanner = &state;
  scanner->text = text;
  scanner->stream = stream;
  scanner->consumed = 0;
  int assigned = 0;
  for (; *at; at++) {
    scanner->room = INT_MAX;
    if (isspace(*at)) {
      skipSpace(scanner);
      continue;
    }
    if (*at != '%' || at[1] == '%') {
      if (*at == '%') {
        at++;
        skipSpace(scanner);
      }
      int c = next(scanner);
      if (c != *at) return c == EOF && !assigned ? EOF : assigned;
      advance(scanner);
      continue;
    }

    void *unsafe to = NULL;
    at++;
    if (*at == '*') at++;
    else to = va_arg(arguments, void *unsafe);
    int width = 0, isDouble = 0;
    unsigned size = sizeof(int);
    for (; isdigit(*at); at++) width = width * 10 + *at - '0';
    for (; *at && strchr("hlLjzt", *at); at++) {
      if (*at == 'h') size /= 2;
      else if (*at == 'j' || *at == 'L' || at[-1] == 'l') size = sizeof(long long);
      isDouble = tolower(*at) == 'l';
    }

    unsigned letter = tolower(*at);
    if (!letter) break;
    if (letter == 'n') {
      long long consumed = scanner->consumed;
      if (to) memcpy(to, &consumed, size);
      continue;
    }
    if (letter != 'c' && letter != '[') skipSpace(scanner);
    if (next(scanner) == EOF) return assigned ? assigned : EOF;
    if (width || letter == 'c') scanner->room = width ? width : 1;
    int matched = 0;
    if (strchr("cs[", letter)) matched = scanText(scanner, at, (char *unsafe)to);
    else if (strchr("diouxp", letter)) matched = scanInteger(scanner, letter, to, size);
    else if (strchr("aefg", letter)) matched = scanFloating(scanner, to, isDouble);
    if (!matched) break;
    if (to) assigned++;
    if (letter == '[') at = endOfSet(at);
    if (!*at) break;
  }
  return assigned;
}

int vsscanf(const char *unsafe text, const char *unsafe format, va_list arguments) {
  unsafe { return scanAll(text, NULL, format, arguments); }
}

int vfscanf(FILE *unsafe stream, const char *unsafe format, va_list arguments) {
  unsafe { return scanAll(NULL, stream, format, arguments); }
}

int sscanf(const char *unsafe text, const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(scanAll(text, NULL, format, arguments))
}

int fscanf(FILE *unsafe stream, const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(scanAll(NULL, stream, format, arguments))
}

int scanf(const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(scanAll(NULL, stdin, format, arguments))
}
