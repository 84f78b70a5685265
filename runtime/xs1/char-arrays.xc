// Blocks of bytes over a channel.
#include <xs1.h>

transaction out_char_array(chanend c, const char from[], unsigned size) {
  for (unsigned i = 0; i < size; i++) c <: from[i];
}

transaction in_char_array(chanend c, char to[], unsigned size) {
  for (unsigned i = 0; i < size; i++) c :> to[i];
}
