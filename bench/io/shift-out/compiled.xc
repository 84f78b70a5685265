// Takes words from a stream and shifts each out through a global port. A turn is one word.
#include <xs1.h>

extern out port pins;

void serialise(streaming chanend c, unsigned turns) {
  for (unsigned i = 0; i < turns; i++) {
    unsigned word;
    c :> word;
    pins <: >> word;
    pins <: >> word;
    pins <: >> word;
    pins <: >> word;
  }
}
