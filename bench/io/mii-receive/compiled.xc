// Receives words until the data-valid pin changes or the buffer is full. A turn is one word.
#include <xs1.h>

#pragma unsafe arrays
unsigned receive(in buffered port:32 data, in port valid, unsigned words[], unsigned limit) {
  unsigned crc = 0, count = 0, word;
  while (1) {
    select {
    case data :> word:
      crc32(crc, word, 0xedb88320);
      words[count] = word;
      if (++count == limit)
        return crc + count;
      break;
    case valid when pinseq(1) :> void:
      return crc + count;
    }
  }
}
