// The printf functions, included once for each family. The includer defines NAME(prefix) as the family's name for
// prefix + "printf", and FORMAT_FLOATING(sink, conversion, bits) as what it does with a double.
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <syscall.h>
#include "file.h"
#include "format.h"
#include "variadic.h"

// Reads a decimal number, which may be empty, and gives the position after it.
static unsafe const char *unsafe readNumber(const char *unsafe at, int *unsafe number) {
  *number = 0;
  for (; (unsigned)(*at - '0') < 10; at++) *number = *number * 10 + *at - '0';
  return at;
}

static unsafe void formatAll(Sink *unsafe sink, const char *unsafe at, va_list arguments) {
  Conversion conversion;
  for (; *at; at++) {
    if (*at != '%') {
      __xc_put(sink, *at);
      continue;
    }

    conversion.flags = 0;
    for (at++; (unsigned)(*at - ' ') <= 16 && (SPACE | ALTERNATE | PLUS | LEFT | ZEROS) >> (*at - ' ') & 1; at++) {
      conversion.flags |= 1 << (*at - ' ');
    }
    at = readNumber(at, &conversion.width);
    if (*at == '*') {
      at++;
      int width = va_arg(arguments, int);
      if (width < 0) conversion.flags |= LEFT;
      conversion.width = width < 0 ? -width : width;
    }
    conversion.precision = NO_PRECISION;
    if (*at == '.') {
      at = readNumber(at + 1, &conversion.precision);
      if (*at == '*') {
        at++;
        conversion.precision = va_arg(arguments, int);
      }
    }
    // Each h halves the argument's width, and the second l doubles it.
    unsigned bits = 32;
    for (; *at == 'h' || (*at | 0x20) == 'l' || *at == 'j' || *at == 'z' || *at == 't'; at++) {
      if (*at == 'h') bits >>= 1;
      else if (*at == 'j' || at[-1] == 'l') bits = 64;
    }

    unsigned letter = *at == 'i' ? 'd' : *at, lower = letter | 0x20;
    conversion.letter = letter;
    if (letter == 'd' || letter == 'u' || letter == 'o' || lower == 'x' || letter == 'p') {
      unsigned long long value;
      if (bits == 64) {
        value = va_arg(arguments, unsigned long long);
      } else {
        unsigned word = va_arg(arguments, unsigned);
        if (letter == 'd') value = (int)__builtin_sext(word, bits);
        else value = __builtin_zext(word, bits);
      }
      __xc_format_integer(sink, &conversion, value);
    } else if (letter == 's') {
      const char *unsafe text = va_arg(arguments, const char *unsafe);
      if (!text) text = "(null)";
      int length = strnlen(text, conversion.precision);
      conversion.precision = 0;
      __xc_format_text(sink, &conversion, 0, text, length);
    } else if (letter == 'c') {
      char c = va_arg(arguments, int);
      __xc_format_text(sink, &conversion, 0, &c, 1);
    } else if (lower == 'a' || lower - 'e' < 3) {
      unsigned long long pattern = va_arg(arguments, unsigned long long);
      FORMAT_FLOATING(sink, &conversion, pattern);
    } else if (letter == 'n') {
      long long total = sink->total;
      char *unsafe to = va_arg(arguments, char *unsafe);
      for (unsigned i = 0; i < bits / 8; i++) to[i] = ((char *unsafe)&total)[i];
    } else {
      if (!letter) return;
      if (letter != '%') __xc_put(sink, '%');
      __xc_put(sink, letter);
    }
  }
}

// Output of up to BUFSIZ characters is one write, which no other thread can divide.
static unsafe int formatToHost(int descriptor, const char *unsafe format, va_list arguments) {
  char buffer[BUFSIZ];
  Sink sink;
  sink.buffer = buffer;
  sink.size = BUFSIZ;
  sink.descriptor = descriptor;
  sink.used = 0;
  sink.total = 0;
  sink.failed = 0;
  formatAll(&sink, format, arguments);
  __xc_flush(&sink);
  return sink.failed ? EOF : sink.total;
}

int NAME(vsn)(char *unsafe to, size_t size, const char *unsafe format, va_list arguments) {
  Sink sink;
  unsafe {
    sink.buffer = to;
    sink.size = size ? size - 1 : 0;
    sink.descriptor = NO_DESCRIPTOR;
    sink.used = 0;
    sink.total = 0;
    formatAll(&sink, format, arguments);
    if (size) to[sink.used] = 0;
  }
  return sink.total;
}

int NAME(vs)(char *unsafe to, const char *unsafe format, va_list arguments) {
  unsafe { return NAME(vsn)(to, SIZE_MAX, format, arguments); }
}

int NAME(v)(const char *unsafe format, va_list arguments) {
  unsafe { return formatToHost(STDOUT_FILENO, format, arguments); }
}

int NAME(vf)(FILE *unsafe stream, const char *unsafe format, va_list arguments) {
  unsafe {
    int total = formatToHost(stream->descriptor, format, arguments);
    if (total < 0) stream->failed = 1;
    return total;
  }
}

int NAME()(const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(formatToHost(STDOUT_FILENO, format, arguments))
}

int NAME(f)(FILE *unsafe stream, const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(NAME(vf)(stream, format, arguments))
}

int NAME(s)(char *unsafe to, const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(NAME(vsn)(to, SIZE_MAX, format, arguments))
}

int NAME(sn)(char *unsafe to, size_t size, const char *unsafe format, ...) {
  RETURN_WITH_ARGUMENTS(NAME(vsn)(to, size, format, arguments))
}
