// Sends words and then their checksum. A turn is one word. The bounds are checked.
#include <xs1.h>

unsigned transmit(out buffered port:32 data, const unsigned words[count], unsigned count) {
  unsigned crc = 0;
  for (unsigned i = 0; i < count; i++) {
    unsigned word = words[i];
    data <: word;
    crc32(crc, word, 0xedb88320);
  }
  data <: crc;
  return crc;
}
