// qsort and bsearch, for C. Heapsort needs neither recursion nor memory.
#include <stddef.h>
#include "../system/system.h"

static unsafe void swap(char *unsafe left, char *unsafe right, size_t size) {
  for (size_t i = 0; i < size; i++) {
    char byte = left[i];
    left[i] = right[i];
    right[i] = byte;
  }
}

static unsafe void siftDown(char *unsafe base, size_t root, size_t count, size_t size, const void *unsafe compare) {
  for (size_t child = 2 * root + 1; child < count; child = 2 * root + 1) {
    if (child + 1 < count && __xc_call(compare, base + child * size, base + (child + 1) * size) < 0) child++;
    if (__xc_call(compare, base + root * size, base + child * size) >= 0) return;
    swap(base + root * size, base + child * size, size);
    root = child;
  }
}

void qsort(char *unsafe base, size_t count, size_t size, const void *unsafe compare) {
  unsafe {
    for (size_t root = count / 2; root; root--) siftDown(base, root - 1, count, size, compare);
    for (; count > 1; count--) {
      swap(base, base + (count - 1) * size, size);
      siftDown(base, 0, count - 1, size, compare);
    }
  }
}

void *unsafe bsearch(const void *unsafe key, char *unsafe base, size_t count, size_t size, const void *unsafe compare) {
  unsafe {
    while (count) {
      char *unsafe middle = base + count / 2 * size;
      int order = __xc_call(compare, key, middle);
      if (!order) return middle;
      if (order > 0) {
        base = middle + size;
        count--;
      }
      count /= 2;
    }
    return NULL;
  }
}
