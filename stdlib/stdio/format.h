// The parts of the formatter that the printf and iprintf families share.
#pragma once

// Where characters go. With a descriptor, a full buffer is written out; with NO_DESCRIPTOR, the rest is dropped.
typedef struct {
  char *unsafe buffer;
  unsigned size;
  unsigned used;
  int descriptor;
  int total;
  int failed;
} Sink;

enum { NO_DESCRIPTOR = -1, NO_PRECISION = -1 };

// Bit n stands for the character ' ' + n.
enum Flag { SPACE = 1 << 0, ALTERNATE = 1 << 3, PLUS = 1 << 11, LEFT = 1 << 13, ZEROS = 1 << 16 };

typedef struct {
  unsigned flags;
  int width;
  int precision;
  unsigned letter;
} Conversion;

unsafe void __xc_flush(Sink *unsafe sink);
unsafe void __xc_put(Sink *unsafe sink, unsigned c);
unsafe void __xc_repeat(Sink *unsafe sink, unsigned c, int count);

// Writes the padding and the prefix that come before a body of `length` characters, and gives the number of
// spaces due after it. The prefix is up to three characters packed in a word, the first lowest.
unsafe int __xc_open_field(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned prefix, int length);

unsafe void __xc_format_text(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned prefix,
                             const char *unsafe text, int length);
unsafe void __xc_format_integer(Sink *unsafe sink, Conversion *unsafe conversion, unsigned long long value);
unsafe void __xc_format_floating(Sink *unsafe sink, Conversion *unsafe conversion, unsigned long long bits);

static inline unsigned signPrefix(unsigned flags, int negative) {
  return negative ? '-' : flags & PLUS ? '+' : flags & SPACE ? ' ' : 0;
}
