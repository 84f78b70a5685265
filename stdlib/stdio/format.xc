// The formatter's output, its padding, and the conversion of integers.
#include <syscall.h>
#include "../system/system.h"
#include "format.h"

unsafe void __xc_flush(Sink *unsafe sink) {
  if (sink->used && _write(sink->descriptor, sink->buffer, sink->used) != (int)sink->used) sink->failed = 1;
  sink->used = 0;
}

unsafe void __xc_put(Sink *unsafe sink, unsigned c) {
  sink->total++;
  if (sink->used == sink->size) {
    if (sink->descriptor == NO_DESCRIPTOR) return;
    __xc_flush(sink);
  }
  sink->buffer[sink->used] = c;
  sink->used++;
}

unsafe void __xc_repeat(Sink *unsafe sink, unsigned c, int count) {
  for (; count > 0; count--) __xc_put(sink, c);
}

unsafe int __xc_open_field(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned prefix, int length) {
  int padding = conversion->width - length - (39 - __builtin_clz(prefix)) / 8;
  if (!(conversion->flags & (LEFT | ZEROS))) __xc_repeat(sink, ' ', padding);
  for (; prefix; prefix >>= 8) __xc_put(sink, prefix & 0xff);
  if (conversion->flags & LEFT) return padding;
  if (conversion->flags & ZEROS) __xc_repeat(sink, '0', padding);
  return 0;
}

unsafe void __xc_format_text(Sink *unsafe sink, const Conversion *unsafe conversion, unsigned prefix,
                             const char *unsafe text, int length) {
  int zeros = conversion->precision > length ? conversion->precision - length : 0;
  int padding = __xc_open_field(sink, conversion, prefix, zeros + length);
  __xc_repeat(sink, '0', zeros);
  for (int i = 0; i < length; i++) __xc_put(sink, text[i]);
  __xc_repeat(sink, ' ', padding);
}

unsafe void __xc_format_integer(Sink *unsafe sink, Conversion *unsafe conversion, unsigned long long value) {
  char digits[24];
  char *unsafe end = digits;
  end += sizeof(digits);
  unsigned letter = conversion->letter, prefix = 0, base = 10;
  if (letter == 'd') {
    int negative = value >> 63;
    prefix = signPrefix(conversion->flags, negative);
    if (negative) value = -value;
  } else if (letter == 'o') {
    base = 8;
  } else if (letter != 'u') {
    base = 16;
    if (letter == 'p') prefix = '0' | 'x' << 8;
    else if (conversion->flags & ALTERNATE && value) prefix = '0' | letter << 8;
  }
  int length = value ? __xc_digits(end, value, base, letter == 'X' ? 'A' : 'a') : 0;
  if (conversion->precision < 0) conversion->precision = 1;
  else conversion->flags &= ~ZEROS;
  if (base == 8 && conversion->flags & ALTERNATE && conversion->precision <= length) conversion->precision = length + 1;
  __xc_format_text(sink, conversion, prefix, end - length, length);
}
