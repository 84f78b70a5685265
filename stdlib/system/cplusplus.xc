// What clang's C++ output calls. There are no exceptions, so an operator new that fails ends the program.
#include <stdlib.h>
#include "system.h"

unsigned __dso_handle;

void __cxa_pure_virtual(void) { abort(); }
void __cxa_deleted_virtual(void) { abort(); }

// operator new and operator new[].
void *unsafe _Znwj(size_t size) {
  unsafe {
    void *unsafe memory = malloc(size);
    if (!memory) abort();
    return memory;
  }
}

void *unsafe _Znaj(size_t size) { unsafe { return _Znwj(size); } }

// operator delete and operator delete[], plain and sized.
void _ZdlPv(void *unsafe memory) { unsafe { free(memory); } }
void _ZdaPv(void *unsafe memory) { unsafe { free(memory); } }
void _ZdlPvj(void *unsafe memory, size_t size) { unsafe { free(memory); } }
void _ZdaPvj(void *unsafe memory, size_t size) { unsafe { free(memory); } }

// The bytes of a static local's guard. clang tests the first one itself.
enum { DONE, CLAIMED };

int __cxa_guard_acquire(volatile char *unsafe guard) {
  unsafe {
    __xc_lock();
    int first = !guard[CLAIMED];
    guard[CLAIMED] = 1;
    __xc_unlock();
    while (!first && !guard[DONE]) {}
    return first;
  }
}

void __cxa_guard_release(volatile char *unsafe guard) {
  unsafe { guard[DONE] = 1; }
}
