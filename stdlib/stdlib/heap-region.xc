// The interpreter's version of heap-region.S: it has no linker to leave memory over.
#include "../system/system.h"

static unsigned heap[8192];

void *unsafe __xc_heap_region(unsigned *unsafe size) {
  unsafe {
    *size = sizeof(heap);
    return heap;
  }
}
